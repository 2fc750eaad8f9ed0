-- What only release 1 calls. Delete this file, and drop its functions, when `Release.oldest` passes 1.

-- A claim that began before the upgrade may still call this.
CREATE OR REPLACE FUNCTION pinwork.knows_config(known jsonb, config_id bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN EXISTS (SELECT FROM pinwork.if_readable(known, config_id));
END
$$;

CREATE OR REPLACE FUNCTION pinwork.claim_jobs(
  p_queue text, p_kinds text[], p_versions integer[], p_configs jsonb, p_max integer,
  p_lease uuid, p_lease_ms integer, p_remote boolean, p_priority integer, p_since timestamptz, p_id bigint
) RETURNS TABLE (
  id bigint, app_id integer, app text, queue text, kind text, version integer, payload jsonb, config_id bigint,
  priority integer, attempt integer, max_attempts integer, timeout_ms integer, key text, order_key text,
  run_at timestamptz, created_at timestamptz, updated_at timestamptz, started_at timestamptz,
  lease_expires_at timestamptz, errors jsonb, traceparent text
) LANGUAGE plpgsql AS $$
BEGIN
  -- Waits for a migration here, and not after the statement below has been planned for the table's old shape.
  LOCK pinwork.jobs IN ROW EXCLUSIVE MODE;
  RETURN QUERY
  SELECT j.id, j.app_id, j.app, j.queue, j.kind, j.version, j.payload, j.config_id,
         j.priority, j.attempt, j.max_attempts, j.timeout_ms, j.key, j.order_key,
         j.run_at, j.created_at, j.updated_at, j.started_at, j.lease_expires_at, j.errors, j.traceparent
  FROM pinwork.lease_jobs(
    p_queue, p_kinds, p_versions, p_configs, p_max, p_lease, p_lease_ms, p_remote, p_priority, p_since, p_id,
    p_workflows => false
  ) j;
END
$$;

-- Release 1 prunes with a DELETE of its own, and knows nothing of workflows. This spares the jobs that an unfinished
-- one depends on, and takes the others' steps along. Pinwork's own deletions are inside functions, and do not pay for it.
CREATE OR REPLACE FUNCTION pinwork.keep_needed_job() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (
    SELECT FROM pinwork.job_dependencies d
    WHERE dependency_id = OLD.id AND EXISTS (SELECT FROM pinwork.jobs WHERE app_id = d.app_id AND id = d.job_id OFFSET 0)
  ) THEN
    RETURN NULL;
  END IF;
  PERFORM pinwork.forget_jobs(NULL, OLD.app_id, ARRAY[OLD.id], 'pruned');
  RETURN OLD;
END
$$;

CREATE OR REPLACE TRIGGER keep_needed_jobs BEFORE DELETE ON pinwork.finished_jobs
FOR EACH ROW WHEN (current_query() LIKE '%DELETE FROM %.finished_jobs%') EXECUTE FUNCTION pinwork.keep_needed_job();

CREATE OR REPLACE FUNCTION pinwork.list_jobs(p_app text, p_state text, p_kind text, p_queue text, p_before bigint, p_limit integer)
RETURNS TABLE (app_id integer, id bigint, more boolean) LANGUAGE plpgsql STABLE AS $$
DECLARE
  v_filter pinwork.job_filter;
BEGIN
  v_filter.state := p_state;
  v_filter.kind := p_kind;
  v_filter.queue := p_queue;
  RETURN QUERY
  SELECT unnest(page.app_ids), unnest(page.ids), page.next IS NOT NULL
  FROM pinwork.page_of_jobs(p_app, v_filter, p_before, p_limit, false) page;
END
$$;

CREATE OR REPLACE FUNCTION pinwork.cancel_job(p_app text, p_actor text, p_id bigint, OUT was_running boolean, OUT woken text[])
LANGUAGE plpgsql AS $$
BEGIN
  SELECT * INTO was_running, woken FROM pinwork.cancel_jobs(p_app, p_actor, ARRAY[p_id]);
END
$$;

CREATE OR REPLACE FUNCTION pinwork.settle_remote_jobs(
  p_actor text, p_app_ids integer[], p_ids bigint[], p_leases uuid[],
  p_outcomes text[], p_results text[], p_messages text[], p_delays_ms bigint[],
  OUT settled integer[], OUT woken text[], OUT attempts jsonb
) LANGUAGE plpgsql AS $$
BEGIN
  SELECT r.settled, r.woken, to_jsonb(ARRAY(
    SELECT jsonb_build_object('kind', kinds[place], 'outcome', p_outcomes[place], 'last', lasts[place], 'seconds', seconds[place])
    FROM unnest(ended) AS place
  )) INTO settled, woken, attempts
  FROM pinwork.settle_reported_jobs(p_actor, p_app_ids, p_ids, p_leases, p_outcomes, p_results, p_messages, p_delays_ms) r;
END
$$;
