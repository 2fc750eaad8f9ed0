-- The jobs of one page, newest first, up to `p_limit` or about 4 MiB. `more` says that another follows, and a null
-- `p_app` means every application. Each call is planned for its own filters, so a rare state uses its own index.
CREATE OR REPLACE FUNCTION pinwork.list_jobs(p_app text, p_state text, p_kind text, p_queue text, p_before bigint, p_limit integer)
RETURNS TABLE (app_id integer, id bigint, more boolean)
LANGUAGE plpgsql STABLE SET plan_cache_mode = force_custom_plan SET jit = off AS $$
DECLARE
  v_ending pinwork.job_ending := CASE WHEN p_state NOT IN ('pending', 'running') THEN p_state END;
BEGIN
  RETURN QUERY
  SELECT page.app_id, page.id, page.more FROM (
    SELECT newest.app_id, newest.id, lead(newest.id) OVER by_id IS NOT NULL AS more,
           sum(newest.weight + octet_length(concat(newest.errors, newest.result)))
             OVER (by_id ROWS UNBOUNDED PRECEDING EXCLUDE CURRENT ROW) AS bytes_before
    FROM (
      SELECT a.id AS app_id, job.* FROM pinwork.applications a, LATERAL (
        (SELECT j.id, j.weight, j.errors, NULL::jsonb AS result FROM pinwork.jobs j
         WHERE j.app_id = a.id AND (p_before IS NULL OR j.id < p_before)
           AND (p_state IS NULL OR p_state = 'running' AND j.stage = 'running' OR p_state = 'pending' AND j.stage <> 'running')
           AND (p_kind IS NULL OR j.kind = p_kind) AND (p_queue IS NULL OR j.queue = p_queue)
         ORDER BY j.id DESC LIMIT p_limit + 1)
        UNION ALL
        (SELECT f.id, f.weight, f.errors, f.result FROM pinwork.finished_jobs f
         WHERE f.app_id = a.id AND (p_before IS NULL OR f.id < p_before) AND (p_state IS NULL OR f.state = v_ending)
           AND (p_kind IS NULL OR f.kind = p_kind) AND (p_queue IS NULL OR f.queue = p_queue)
         ORDER BY f.id DESC LIMIT p_limit + 1)
      ) job
      WHERE p_app IS NULL OR a.name = p_app
      ORDER BY job.id DESC LIMIT p_limit + 1
    ) newest
    WINDOW by_id AS (ORDER BY newest.id DESC)
  ) page
  WHERE coalesce(page.bytes_before, 0) < 4 * 1024 * 1024
  ORDER BY page.id DESC LIMIT p_limit;
END
$$;
