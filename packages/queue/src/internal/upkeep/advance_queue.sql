-- Why a lease ran out. A worker that was seen late in the lease is alive, and so let it go at the job's timeout.
CREATE OR REPLACE FUNCTION pinwork.expiry_message(job pinwork.jobs) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
  IF job.lease_expires_at >= job.started_at + pinwork.milliseconds(job.timeout_ms) THEN
    IF job.remote THEN
      RETURN format('Timed out after %s ms', job.timeout_ms);
    ELSIF EXISTS (
      SELECT FROM pinwork.seen_workers
      WHERE id = job.worker AND last_seen_at > job.lease_expires_at - pinwork.milliseconds(job.lease_ms * 0.6)
    ) THEN
      RETURN format('Timed out after %s ms, while a handler blocked its worker''s event loop', job.timeout_ms);
    END IF;
  END IF;
  RETURN 'The lease expired: its worker died, or lost the database' || CASE WHEN job.crashes > 0 THEN format(
    '. That has now happened %s times while this job ran, so it may be what kills its worker', job.crashes + 1
  ) ELSE '' END;
END
$$;

-- Does what time alone brings about: jobs fall due, and leases run out.
CREATE OR REPLACE FUNCTION pinwork.advance_queue(p_queue text) RETURNS void
LANGUAGE plpgsql SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
  v_at      timestamptz := clock_timestamp();
  v_expired record;
  v_tids    tid[] := ARRAY(
    SELECT ctid FROM pinwork.jobs WHERE stage = 'scheduled' AND queue = p_queue AND run_at <= v_at
    ORDER BY run_at LIMIT 5000 FOR UPDATE SKIP LOCKED
  );
BEGIN
  IF cardinality(v_tids) > 0 THEN
    UPDATE pinwork.jobs SET stage = 'ready' WHERE ctid = ANY (v_tids);
  END IF;

  -- A dead worker's jobs run again at once. A remote one that timed out backs off like any other failure.
  SELECT array_agg(app_id) AS app_ids, array_agg(id) AS ids, array_agg(lease) AS leases,
         array_agg('retry'::text) AS outcomes, array_agg(message) AS messages,
         array_agg(CASE WHEN crashed THEN 0::bigint END) AS delays_ms, array_agg(ctid) FILTER (WHERE crashed) AS crashed
  INTO v_expired
  FROM (
    SELECT ctid, app_id, id, lease, pinwork.expiry_message(j) AS message,
           NOT remote OR lease_expires_at < started_at + pinwork.milliseconds(timeout_ms) AS crashed
    FROM pinwork.jobs j WHERE stage = 'running' AND queue = p_queue AND lease_expires_at <= v_at
    LIMIT 5000 FOR UPDATE SKIP LOCKED
  ) expired;

  IF v_expired.ids IS NOT NULL THEN
    UPDATE pinwork.jobs SET crashes = coalesce(crashes, 0) + 1 WHERE ctid = ANY (v_expired.crashed);
    PERFORM pinwork.settle_jobs(
      NULL, v_expired.app_ids, v_expired.ids, v_expired.leases, v_expired.outcomes, NULL, v_expired.messages,
      v_expired.delays_ms
    );
  END IF;
END
$$;
