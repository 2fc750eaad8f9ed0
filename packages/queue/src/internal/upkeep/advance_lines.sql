-- The first job that waits in a line, and the transaction that last wrote it. Postgres writes this into its caller.
CREATE OR REPLACE FUNCTION pinwork.next_in_line(p_app_id integer, p_order_key text) RETURNS TABLE (tid tid, writer xid)
LANGUAGE sql STABLE AS $$
  SELECT j.ctid, j.xmin FROM pinwork.jobs j WHERE app_id = p_app_id AND order_key = p_order_key AND stage = 'blocked'
  ORDER BY turn LIMIT 1
$$;

-- Makes these locked jobs the heads of their lines, and gives their queues.
CREATE OR REPLACE FUNCTION pinwork.unblock_jobs(p_tids tid[]) RETURNS text[] LANGUAGE plpgsql AS $$
DECLARE
  v_queues text[];
BEGIN
  IF p_tids IS NOT NULL THEN
    WITH freed AS (
      UPDATE pinwork.jobs SET stage = pinwork.pending_stage(false, run_at, clock_timestamp())
      WHERE ctid = ANY (p_tids) RETURNING queue
    )
    SELECT ARRAY(SELECT DISTINCT queue FROM freed) INTO v_queues;
  END IF;
  RETURN v_queues;
END
$$;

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
    FROM (SELECT DISTINCT app_id, order_key FROM nudged) line, pinwork.next_in_line(line.app_id, line.order_key) next
    WHERE NOT EXISTS (
      SELECT FROM pinwork.jobs WHERE app_id = line.app_id AND order_key = line.order_key AND stage <> 'blocked' OFFSET 0
    )
  ), postponed AS (
    INSERT INTO pinwork.line_nudges (app_id, order_key) SELECT app_id, order_key FROM heads WHERE tid IS NULL
  )
  SELECT array_agg(tid) INTO v_tids FROM heads WHERE tid IS NOT NULL;

  v_queues := pinwork.unblock_jobs(v_tids);
  PERFORM pg_notify('pinwork', 'queue:' || queue) FROM unnest(v_queues) AS queue WHERE queue IS DISTINCT FROM p_queue;
END
$$;
