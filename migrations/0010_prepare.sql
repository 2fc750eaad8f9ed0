-- Gets ready for pinwork.jobs to gain columns while release 1 runs. It is committed before that table changes.

-- Release 1's claim returns whole rows of the table, so a call that waited while a column was added would fail. Its
-- name goes to a function with fixed columns. The old one is renamed, since dropping it would fail the calls under way.
ALTER FUNCTION pinwork.claim_jobs RENAME TO lease_jobs;

CREATE FUNCTION pinwork.claim_jobs(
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
    p_queue, p_kinds, p_versions, p_configs, p_max, p_lease, p_lease_ms, p_remote, p_priority, p_since, p_id
  ) j;
END
$$;

-- An enqueue with keys builds whole rows before it touches the table. This is its first call, so it now waits here.
CREATE OR REPLACE FUNCTION pinwork.hold_application(p_app text) RETURNS integer LANGUAGE plpgsql AS $$
BEGIN
  LOCK pinwork.jobs IN ROW EXCLUSIVE MODE;
  RETURN (SELECT id FROM pinwork.applications WHERE name = p_app FOR KEY SHARE);
END
$$;

-- Limits for each group. A claim reads this table before pinwork.jobs, so the two are not altered in one transaction.
ALTER TABLE pinwork.queues
  ADD concurrency_per_group integer CHECK (concurrency_per_group > 0),
  ADD group_rate_limit integer CHECK (group_rate_limit > 0),
  ADD group_rate_per_ms integer CHECK (group_rate_per_ms > 0),
  ADD CHECK ((group_rate_limit IS NULL) = (group_rate_per_ms IS NULL));

-- A job that waits for other jobs, or for a signal with no deadline. It is in no index, since nothing looks for it there.
ALTER TYPE pinwork.job_stage ADD VALUE 'waiting';

COMMIT;
