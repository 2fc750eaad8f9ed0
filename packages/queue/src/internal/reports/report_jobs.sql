-- Adds an attempt's lines to a job's, and keeps the newest 200.
CREATE OR REPLACE FUNCTION pinwork.with_lines(logs jsonb, attempt integer, lines jsonb) RETURNS jsonb
LANGUAGE sql IMMUTABLE RETURN CASE WHEN lines = '[]' THEN logs ELSE jsonb_path_query_array(
  coalesce(logs, '[]') || (SELECT jsonb_agg(line || jsonb_build_object('attempt', attempt)) FROM jsonb_array_elements(lines) line),
  '$[last - 199 to last]'
) END;

-- Keeps what handlers report, if their leases still hold. A null progress leaves the job's as it is.
-- Given the attempt's number it also reaches a job that this attempt has ended, since a handler that completes its job
-- in a transaction has not stopped yet.
CREATE OR REPLACE FUNCTION pinwork.report_jobs(p_reports jsonb) RETURNS integer
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_at timestamptz := date_trunc('milliseconds', clock_timestamp());
  r    record;
BEGIN
  FOR r IN
    SELECT * FROM jsonb_to_recordset(p_reports) AS (app_id integer, id bigint, lease uuid, attempt integer, progress text, lines jsonb)
  LOOP
    -- A heartbeat passes over a row that is locked, so this has to renew the lease in its place.
    UPDATE pinwork.jobs
    SET progress = coalesce(r.progress::jsonb, progress), logs = pinwork.with_lines(logs, attempt, r.lines),
        lease_expires_at = pinwork.lease_expiry(v_at, lease_ms, remote, started_at, timeout_ms)
    WHERE app_id = r.app_id AND id = r.id AND lease = r.lease;

    IF NOT FOUND AND r.attempt IS NOT NULL THEN
      UPDATE pinwork.finished_jobs
      SET progress = coalesce(r.progress::jsonb, progress), logs = pinwork.with_lines(logs, attempt, r.lines)
      WHERE app_id = r.app_id AND id = r.id AND attempt = r.attempt;
    END IF;
  END LOOP;
  RETURN jsonb_array_length(p_reports);
END
$$;
