-- When the longest-waiting job of each kind and version fell due, in one application or in all.
-- It hops to the first ready job of each lane, shape and priority in the index, and reads no other.
CREATE OR REPLACE FUNCTION pinwork.oldest_due_jobs(p_queue text, p_app_id integer)
RETURNS TABLE (kind text, version integer, run_at timestamptz)
LANGUAGE sql STABLE SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
  WITH RECURSIVE firsts AS (
    SELECT -2 AS lane, '' COLLATE "C" AS kind, 0 AS version, 0 AS rank, NULL::timestamptz AS run_at
    UNION ALL
    SELECT next.* FROM firsts f, LATERAL (
      SELECT j.lane, j.kind, j.version, -j.priority, j.run_at FROM pinwork.jobs j
      WHERE j.stage = 'ready' AND j.queue = p_queue
        AND (j.lane, j.kind, j.version, -j.priority) >= (f.lane, f.kind, f.version, f.rank + 1)
        AND (p_app_id IS NULL OR j.app_id = p_app_id)
      ORDER BY j.lane, j.kind, j.version, -j.priority, j.run_at LIMIT 1
    ) next
  )
  SELECT kind, version, min(run_at) FROM (
    SELECT kind, version, run_at FROM firsts WHERE lane > -2
    UNION ALL
    (SELECT kind, version, run_at FROM pinwork.jobs
     WHERE stage = 'scheduled' AND queue = p_queue AND run_at <= now() AND (p_app_id IS NULL OR app_id = p_app_id)
     ORDER BY run_at LIMIT 100)
  ) due
  GROUP BY kind, version
$$;
