-- jobs_ready has a range for each lane and shape, so that a claim never steps over jobs that it cannot take. But merging
-- forty ranges costs more than the rest of a claim. Most often a worker can take nearly everything at the front of its
-- queue, so a claim over many ranges first tries jobs_in_order, which has the whole queue in one.

-- That index's condition. It does not imply `stage = 'ready'`, so no plan can use one index in place of the other.
CREATE OR REPLACE FUNCTION pinwork.is_in_order(job pinwork.jobs) RETURNS boolean
LANGUAGE sql IMMUTABLE RETURN CASE WHEN job.lane >= 0 THEN job.stage END = 'ready';

-- Whether any job of a higher priority than `-p_rank` is ready, whoever could take it.
CREATE OR REPLACE FUNCTION pinwork.has_more_urgent(p_queue text, p_rank integer) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
  RETURN EXISTS (SELECT FROM pinwork.jobs j WHERE pinwork.is_in_order(j) AND queue = p_queue AND -priority < p_rank);
END
$$;

-- The next `p_count` ready jobs, and whether a worker may take each. Postgres writes this into its caller.
CREATE OR REPLACE FUNCTION pinwork.jobs_ahead(
  p_count integer, p_queue text, p_kinds text[], p_versions integer[], p_rank integer, p_since timestamptz, p_id bigint,
  p_configs jsonb, p_max_suspicion integer, p_app_id integer
) RETURNS TABLE (tid tid, writer xid, app_id integer, rank integer, run_at timestamptz, id bigint, wanted boolean)
LANGUAGE sql STABLE AS $$
  SELECT j.ctid, j.xmin, app_id, -priority, run_at, id,
         (kind, version) IN (SELECT * FROM unnest(p_kinds, p_versions))
           AND pinwork.may_take(j, p_max_suspicion, p_app_id, true)
           AND EXISTS (SELECT FROM pinwork.if_readable(p_configs, j.config_id))
  FROM pinwork.jobs j
  WHERE pinwork.is_in_order(j) AND queue = p_queue AND (-priority, run_at, id) > (p_rank, p_since, p_id)
  ORDER BY -priority, run_at, id LIMIT p_count
$$;

-- Locks the `p_room` most urgent jobs that a worker may take, within the `p_cap` on each application if there is one.
-- It gives null if too much else is in their way. Whatever it has locked by then is among them.
CREATE OR REPLACE FUNCTION pinwork.lock_in_order(
  p_queue text, p_kinds text[], p_versions integer[], p_room integer, p_cap integer,
  p_rank integer, p_since timestamptz, p_id bigint, p_configs jsonb, p_max_suspicion integer, p_app_id integer
) RETURNS tid[] LANGUAGE plpgsql AS $$
DECLARE
  v_reach   integer := 2 * p_room + 20;
  v_running jsonb := CASE WHEN p_cap IS NOT NULL THEN pinwork.count_groups(p_queue, NULL) END;
BEGIN
  -- Jobs that cannot start gather at the front, so the first ten tell whether it is worth reading on.
  PERFORM FROM (
    SELECT count(*) - least(count(*) FILTER (WHERE wanted), p_cap - pinwork.count_in(v_running, app_id, '')) AS stuck
    FROM pinwork.jobs_ahead(10, p_queue, p_kinds, p_versions, p_rank, p_since, p_id, p_configs, p_max_suspicion, p_app_id)
    GROUP BY app_id
  ) apps HAVING sum(stuck) > 5;
  IF FOUND THEN
    RETURN NULL;
  END IF;

  RETURN (
    WITH ahead AS MATERIALIZED (
      SELECT * FROM pinwork.jobs_ahead(
        v_reach, p_queue, p_kinds, p_versions, p_rank, p_since, p_id, p_configs, p_max_suspicion, p_app_id
      )
    ), allowed AS (
      SELECT tid, writer FROM ahead WHERE wanted AND p_cap IS NULL
      UNION ALL (
        SELECT tid, writer FROM (
          SELECT *, row_number() OVER (PARTITION BY app_id ORDER BY rank, run_at, id ROWS UNBOUNDED PRECEDING) AS in_app
          FROM ahead WHERE wanted AND p_cap IS NOT NULL
        ) numbered
        WHERE in_app <= p_cap - pinwork.count_in(v_running, app_id, '') ORDER BY rank, run_at, id
      )
    ), locked AS (
      -- A job that has been written since it was read is passed over, like one that is locked.
      SELECT job.tid FROM allowed, LATERAL (
        SELECT j.ctid AS tid FROM pinwork.jobs j WHERE j.ctid = allowed.tid AND j.xmin = allowed.writer FOR UPDATE SKIP LOCKED
      ) job
      LIMIT p_room
    )
    SELECT CASE WHEN count(*) = p_room OR (SELECT count(*) FROM ahead) < v_reach THEN coalesce(array_agg(tid), '{}') END
    FROM locked
  );
END
$$;
