-- Ends a worker's leases in a queue at once, as its death would: each job has used an attempt and been through a crash.
CREATE OR REPLACE FUNCTION pinwork.abandon_jobs(p_worker uuid, p_queue text) RETURNS void
LANGUAGE plpgsql SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
  v_at timestamptz := date_trunc('milliseconds', clock_timestamp());
BEGIN
  UPDATE pinwork.jobs SET lease_expires_at = v_at WHERE ctid = ANY (ARRAY(
    SELECT ctid FROM pinwork.jobs WHERE stage = 'running' AND queue = p_queue AND worker = p_worker FOR UPDATE SKIP LOCKED
  ));
  PERFORM pinwork.advance_queue(p_queue);
END
$$;
