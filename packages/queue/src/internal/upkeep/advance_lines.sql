-- Lets the first job of each nudged line go, unless the line already has a head. One caller at a
-- time, so that no two choose different heads. `p_queue` is the caller's own, and needs no hint.
CREATE OR REPLACE FUNCTION pinwork.advance_lines(p_queue text) RETURNS void
LANGUAGE plpgsql SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
  v_tids   tid[];
  v_queues text[];
BEGIN
  PERFORM pg_advisory_xact_lock('pinwork.line_nudges'::regclass::oid::integer, 0);

  WITH nudged AS (
    DELETE FROM pinwork.line_nudges WHERE ctid = ANY (ARRAY(SELECT ctid FROM pinwork.line_nudges ORDER BY id LIMIT 5000))
    RETURNING app_id, order_key
  ), heads AS MATERIALIZED (
    SELECT line.*, (
      SELECT j.ctid FROM pinwork.jobs j WHERE j.ctid = next.tid AND j.xmin = next.writer FOR UPDATE SKIP LOCKED
    ) AS tid
    FROM (SELECT DISTINCT app_id, order_key FROM nudged) line, LATERAL (
      SELECT ctid AS tid, xmin AS writer FROM pinwork.jobs
      WHERE app_id = line.app_id AND order_key = line.order_key AND stage = 'blocked'
      ORDER BY turn LIMIT 1
    ) next
    WHERE NOT EXISTS (
      SELECT FROM pinwork.jobs WHERE app_id = line.app_id AND order_key = line.order_key AND stage <> 'blocked' OFFSET 0
    )
  ), postponed AS (
    INSERT INTO pinwork.line_nudges (app_id, order_key) SELECT app_id, order_key FROM heads WHERE tid IS NULL
  )
  SELECT array_agg(tid) INTO v_tids FROM heads WHERE tid IS NOT NULL;

  WITH freed AS (
    UPDATE pinwork.jobs SET stage = pinwork.pending_stage(false, run_at, clock_timestamp())
    WHERE ctid = ANY (v_tids) RETURNING queue
  )
  SELECT array_agg(DISTINCT queue) INTO v_queues FROM freed WHERE queue IS DISTINCT FROM p_queue;

  PERFORM pg_notify('pinwork', 'queue:' || queue) FROM unnest(v_queues) AS queue;
END
$$;
