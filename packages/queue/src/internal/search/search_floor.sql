-- The lowest id that one step of a search looks at, or 0 if it can look at all that are left. Above it there are
-- 40,000 jobs at most, and about 64 MiB of payloads if the filter looks into those.
CREATE OR REPLACE FUNCTION pinwork.search_floor(p_app text, p_filter pinwork.job_filter, p_before bigint, p_finished boolean)
RETURNS bigint LANGUAGE plpgsql STABLE
SET plan_cache_mode = force_custom_plan SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off SET jit = off AS $$
DECLARE
  c_jobs  CONSTANT integer := 13000;
  c_bytes CONSTANT integer := 64 * 1024 * 1024;
  v_each  integer := c_jobs / greatest(1, (SELECT count(*) FROM pinwork.applications WHERE p_app IS NULL OR name = p_app));
  v_any   pinwork.job_filter := p_filter;
  v_floor bigint;
  v_span  record;
BEGIN
  -- Counting each application's jobs gets over gaps in the ids, and going lower by a number of ids gets through one
  -- application that has most of the jobs. The state is tested only where an index has it.
  SELECT greatest(0, max(job.id) - c_jobs) INTO v_floor FROM pinwork.applications a, LATERAL (
    (SELECT j.id FROM pinwork.jobs j
     WHERE coalesce(p_filter.state, 'pending') = 'pending' AND p_filter.key IS NULL AND j.app_id = a.id AND j.id < p_before
     ORDER BY j.id DESC OFFSET v_each LIMIT 1)
    UNION ALL
    (SELECT f.id FROM pinwork.finished_jobs f
     WHERE p_finished AND pinwork.ended_in_state(f, nullif(p_filter.state, 'completed')) AND f.app_id = a.id AND f.id < p_before
     ORDER BY f.id DESC OFFSET v_each LIMIT 1)
  ) job
  WHERE p_app IS NULL OR a.name = p_app;

  v_any.data := NULL;
  WHILE p_filter.data IS NOT NULL LOOP
    SELECT sum(bytes) AS bytes, min(id) AS first, max(id) AS last INTO v_span
    FROM pinwork.find_jobs(p_app, v_any, v_floor, p_before, NULL, p_finished);
    EXIT WHEN coalesce(v_span.bytes, 0) <= c_bytes OR v_span.first = v_span.last;
    v_floor := v_span.last - (v_span.last - v_span.first) / 2;
  END LOOP;
  RETURN v_floor;
END
$$;
