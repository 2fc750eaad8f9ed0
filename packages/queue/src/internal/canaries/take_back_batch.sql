-- Takes back up to a thousand of a withdrawn canary's waiting jobs, and as many of those in quarantine. It passes over
-- what others hold. `more` says that a batch was full.
CREATE OR REPLACE FUNCTION pinwork.take_back_batch(p_id bigint, OUT more boolean, OUT queues text[])
LANGUAGE plpgsql SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off SET lock_timeout = '200ms' AS $$
DECLARE
  c_batch CONSTANT integer := 1000;
  v_canary pinwork.ref_canaries;
  v_ids    bigint[];
  v_moved  record;
BEGIN
  more := false;
  queues := '{}';
  SELECT * INTO v_canary FROM pinwork.ref_canaries WHERE id = p_id AND pinwork.is_withdrawn(state);
  PERFORM FROM pinwork.applications WHERE id = v_canary.app_id FOR KEY SHARE SKIP LOCKED;
  IF NOT FOUND THEN
    RETURN;
  END IF;

  v_ids := ARRAY(
    SELECT id FROM pinwork.jobs WHERE canary_id = p_id AND on_candidate AND stage <> 'running'
    LIMIT c_batch FOR UPDATE SKIP LOCKED
  );
  queues := pinwork.take_back_jobs(ARRAY[p_id], v_ids);
  more := cardinality(v_ids) = c_batch;

  BEGIN
    WITH moved AS (
      UPDATE pinwork.finished_jobs
      SET config_id = v_canary.stable_id, canary_id = NULL, canary_step = NULL, on_candidate = NULL,
          weight = weight - pinwork.size_of(v_canary.candidate) + pinwork.size_of(v_canary.stable)
      WHERE ctid = ANY (ARRAY(
        SELECT ctid FROM pinwork.finished_jobs WHERE canary_id = p_id AND on_candidate AND state = 'quarantined'
        LIMIT c_batch FOR UPDATE SKIP LOCKED
      ))
      RETURNING id, kind, queue, errors
    )
    SELECT array_agg(id::text) AS ids, array_agg(kind) AS kinds, array_agg(queue) AS queues,
           array_agg(id) FILTER (WHERE pinwork.blames_config(errors, v_canary.candidate)) AS curable
    INTO v_moved FROM moved;
    PERFORM pinwork.log_taken_back(v_canary, v_moved.ids, v_moved.kinds, v_moved.queues);
    IF v_moved.curable IS NOT NULL THEN
      queues := queues || (pinwork.requeue_jobs(v_canary.app, NULL, v_moved.curable)).queues;
    END IF;
    more := more OR coalesce(cardinality(v_moved.ids), 0) = c_batch;
  EXCEPTION WHEN lock_not_available THEN
    -- An open transaction holds the key of a job that is to be queued again. Maintenance will come back to it.
    NULL;
  END;
END
$$;

-- Whether a job is in quarantine for its config, and not for its payload. The message is that of `claim/unpack.ts`.
CREATE OR REPLACE FUNCTION pinwork.blames_config(errors jsonb, address text) RETURNS boolean
LANGUAGE sql IMMUTABLE RETURN starts_with(errors -> -1 ->> 'message', 'The pinned config ' || address);

-- The withdrawn canaries that have jobs on their candidates. It hops through the indexes from one canary to the next,
-- so it costs nothing for those that are done with, however many there have been.
CREATE OR REPLACE FUNCTION pinwork.canaries_to_take_back() RETURNS SETOF bigint
LANGUAGE plpgsql STABLE SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_id bigint := 0;
BEGIN
  LOOP
    SELECT least(
      (SELECT min(canary_id) FROM pinwork.jobs WHERE on_candidate AND canary_id > v_id),
      (SELECT min(canary_id) FROM pinwork.finished_jobs WHERE on_candidate AND state = 'quarantined' AND canary_id > v_id)
    ) INTO v_id;
    EXIT WHEN v_id IS NULL;
    RETURN QUERY SELECT id FROM pinwork.ref_canaries WHERE id = v_id AND pinwork.is_withdrawn(state);
  END LOOP;
END
$$;
