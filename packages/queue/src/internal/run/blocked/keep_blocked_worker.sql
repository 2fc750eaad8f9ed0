-- Extends the leases of a worker whose event loop is blocked, and returns its jobs. Nothing can interrupt their
-- handlers, so each lease ends with its job's timeout.
CREATE OR REPLACE FUNCTION pinwork.keep_blocked_worker(p_worker uuid) RETURNS TABLE (id text, kind text, timed_out boolean)
LANGUAGE plpgsql SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
  v_at     timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_queues text[];
BEGIN
  UPDATE pinwork.seen_workers w SET last_seen_at = v_at WHERE w.id = p_worker RETURNING queues INTO v_queues;

  RETURN QUERY
  UPDATE pinwork.jobs j
  SET lease_expires_at = greatest(lease_expires_at, pinwork.lease_expiry(v_at, lease_ms, true, started_at, timeout_ms))
  WHERE ctid = ANY (ARRAY(
    SELECT ctid FROM pinwork.jobs WHERE stage = 'running' AND queue = ANY (v_queues) AND worker = p_worker
    FOR UPDATE SKIP LOCKED
  ))
  RETURNING j.id::text, j.kind::text, v_at + pinwork.milliseconds(lease_ms) > started_at + pinwork.milliseconds(timeout_ms);
END
$$;
