-- Whether a row of either table fits a filter, its state apart. Postgres writes this into the query that calls it,
-- where IS TRUE keeps the planner from trading that query's index for one that does not bound its work.
CREATE OR REPLACE FUNCTION pinwork.fits_filter(job anyelement, f pinwork.job_filter) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
  SELECT (
    (f.kind IS NULL OR job.kind = f.kind) AND (f.queue IS NULL OR job.queue = f.queue)
    AND (f.key IS NULL OR job.key = f.key) AND (f.order_key IS NULL OR job.order_key = f.order_key)
    AND (f.group_key IS NULL OR job.group_key = f.group_key) AND (f.config_ids IS NULL OR job.config_id = ANY (f.config_ids))
    AND (f.created_after IS NULL OR job.created_at > f.created_after)
    AND (f.created_before IS NULL OR job.created_at < f.created_before)
    AND (f.data IS NULL OR job.payload @> f.data)
  ) IS TRUE
$$;

-- Whether an unfinished job is in a filter's state.
CREATE OR REPLACE FUNCTION pinwork.in_state(job pinwork.jobs, state text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN state IS NULL OR state = 'pending' AND job.stage <> 'running' OR state = 'running' AND job.stage = 'running';

-- The same for a finished one. Unsuccessful jobs have an index by application. Completed ones are asked for so that
-- the state cannot lead to the index of all applications' jobs by age.
CREATE OR REPLACE FUNCTION pinwork.ended_in_state(job pinwork.finished_jobs, state text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN state IS NULL OR CASE state
  WHEN 'completed' THEN (job.state = 'completed') IS TRUE
  WHEN 'failed' THEN job.state = 'failed'
  WHEN 'cancelled' THEN job.state = 'cancelled'
  WHEN 'quarantined' THEN job.state = 'quarantined'
  ELSE false
END;

-- About how much is read to look into a payload.
CREATE OR REPLACE FUNCTION pinwork.payload_bytes(payload jsonb, weight integer) RETURNS integer LANGUAGE sql STABLE
RETURN CASE WHEN pg_column_compression(payload) IS NULL THEN pg_column_size(payload) ELSE weight END;

-- The newest jobs that fit a filter, with ids from `p_from` and below `p_before`, leaving out the finished unless
-- `p_finished`. A null `p_app` means every application. Each call is planned for its own filter.
--
-- No index orders the jobs of all applications, so each gives its newest. That is one pass only through an index that
-- starts with the application: with any other, or a scan of the table, each application would read everyone's jobs.
CREATE OR REPLACE FUNCTION pinwork.find_jobs(
  p_app text, p_filter pinwork.job_filter, p_from bigint, p_before bigint, p_limit integer, p_finished boolean
) RETURNS TABLE (app_id integer, id bigint, bytes integer) LANGUAGE plpgsql STABLE
SET plan_cache_mode = force_custom_plan SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off SET jit = off AS $$
DECLARE
  v_app_id  integer := (SELECT a.id FROM pinwork.applications a WHERE a.name = p_app);
  v_running boolean := p_filter.state IS NOT DISTINCT FROM 'running';
BEGIN
  RETURN QUERY
  SELECT job.* FROM pinwork.applications a, LATERAL (
    (SELECT j.app_id, j.id, pinwork.payload_bytes(j.payload, j.weight) FROM pinwork.jobs j
     WHERE NOT v_running AND p_filter.key IS NULL AND j.app_id = a.id AND j.id >= p_from AND j.id < p_before
       AND pinwork.in_state(j, p_filter.state) AND pinwork.fits_filter(j, p_filter)
     ORDER BY j.id DESC LIMIT p_limit)
    UNION ALL
    -- One unfinished job at most has a key.
    (SELECT j.app_id, j.id, 0 FROM pinwork.jobs j
     WHERE NOT v_running AND j.app_id = a.id AND j.key = p_filter.key AND (j.id >= p_from AND j.id < p_before) IS TRUE
       AND pinwork.in_state(j, p_filter.state) AND pinwork.fits_filter(j, p_filter)
     LIMIT 1)
    UNION ALL
    (SELECT f.app_id, f.id, pinwork.payload_bytes(f.payload, f.weight) FROM pinwork.finished_jobs f
     WHERE p_finished AND f.app_id = a.id AND f.id >= p_from AND f.id < p_before
       AND pinwork.ended_in_state(f, p_filter.state) AND pinwork.fits_filter(f, p_filter)
     ORDER BY f.id DESC LIMIT p_limit)
  ) job
  WHERE p_app IS NULL OR a.name = p_app
  UNION ALL
  -- Running jobs are few, and have one index for all applications.
  SELECT j.app_id, j.id, 0 FROM pinwork.jobs j
  WHERE v_running AND j.stage = 'running' AND pinwork.fits_filter(j, p_filter)
    AND ((p_app IS NULL OR j.app_id = v_app_id) AND j.id >= p_from AND j.id < p_before) IS TRUE
  ORDER BY 2 DESC LIMIT p_limit;
END
$$;
