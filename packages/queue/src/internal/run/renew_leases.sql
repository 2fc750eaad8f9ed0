CREATE OR REPLACE FUNCTION pinwork.lease_expiry(
  at timestamptz, lease_ms integer, remote boolean, started_at timestamptz, timeout_ms integer
) RETURNS timestamptz LANGUAGE sql STABLE RETURN least(
  at + pinwork.milliseconds(lease_ms),
  CASE WHEN remote THEN started_at + pinwork.milliseconds(timeout_ms) END
);

-- Extends leases, and returns those that still hold their job. A row that someone has locked is
-- left as it is rather than waited for, so one job cannot cost the others their leases.
CREATE OR REPLACE FUNCTION pinwork.renew_leases(p_app_ids integer[], p_ids bigint[], p_leases uuid[])
RETURNS TABLE (place integer, expires_at timestamptz)
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_at   timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_tids tid[] := ARRAY(
    SELECT job.ctid
    FROM unnest(p_app_ids, p_ids, p_leases) AS held (app_id, id, lease), LATERAL (
      SELECT ctid FROM pinwork.jobs WHERE app_id = held.app_id AND id = held.id AND lease = held.lease
      FOR UPDATE SKIP LOCKED
    ) job
  );
BEGIN
  UPDATE pinwork.jobs SET lease_expires_at = pinwork.lease_expiry(v_at, lease_ms, remote, started_at, timeout_ms)
  WHERE ctid = ANY (v_tids);

  RETURN QUERY
  SELECT held.place::integer, job.lease_expires_at
  FROM unnest(p_app_ids, p_ids, p_leases) WITH ORDINALITY AS held (app_id, id, lease, place), LATERAL (
    SELECT lease_expires_at FROM pinwork.jobs
    WHERE app_id = held.app_id AND id = held.id AND lease = held.lease AND (lease_expires_at > v_at OR NOT remote)
    LIMIT 1
  ) job;
END
$$;
