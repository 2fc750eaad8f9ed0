-- The jobs of one page, newest first, up to `p_limit` or about 4 MiB. `more` says that another follows, and a null
-- `p_app` means every application. Each call is planned for its own filters, so a rare state uses its own index.
--
-- No index orders the jobs of all applications, so each gives its newest. That is one pass only through an index that
-- starts with the application: with any other, or a scan of the table, each application would read everyone's jobs.
CREATE OR REPLACE FUNCTION pinwork.list_jobs(p_app text, p_state text, p_kind text, p_queue text, p_before bigint, p_limit integer)
RETURNS TABLE (app_id integer, id bigint, more boolean)
LANGUAGE plpgsql STABLE SET plan_cache_mode = force_custom_plan SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_ending pinwork.job_ending := CASE WHEN p_state NOT IN ('pending', 'running') THEN p_state END;
  v_app_id integer := (SELECT a.id FROM pinwork.applications a WHERE a.name = p_app);
  v_job    record;
  v_bytes  bigint := 0;
BEGIN
  FOR v_job IN
    SELECT newest.*, lead(newest.id) OVER (ORDER BY newest.id DESC) IS NOT NULL AS more
    FROM (
      SELECT job.* FROM pinwork.applications a, LATERAL (
        (SELECT j.app_id, j.id, j.weight, j.errors, NULL::jsonb AS result FROM pinwork.jobs j
         WHERE j.app_id = a.id AND (p_before IS NULL OR j.id < p_before)
           AND (p_state IS NULL OR p_state = 'pending' AND j.stage <> 'running')
           AND (p_kind IS NULL OR j.kind = p_kind) AND (p_queue IS NULL OR j.queue = p_queue)
         ORDER BY j.id DESC LIMIT p_limit + 1)
        UNION ALL
        (SELECT f.app_id, f.id, f.weight, f.errors, f.result FROM pinwork.finished_jobs f
         WHERE f.app_id = a.id AND (p_before IS NULL OR f.id < p_before)
           -- As text, the state cannot lead to the index of all applications' jobs by age.
           AND (p_state IS NULL OR CASE v_ending WHEN 'completed' THEN f.state::text = p_state ELSE f.state = v_ending END)
           AND (p_kind IS NULL OR f.kind = p_kind) AND (p_queue IS NULL OR f.queue = p_queue)
         ORDER BY f.id DESC LIMIT p_limit + 1)
      ) job
      WHERE p_app IS NULL OR a.name = p_app
      UNION ALL
      -- Running jobs are few, and have one index for all applications.
      SELECT j.app_id, j.id, j.weight, j.errors, NULL FROM pinwork.jobs j
      WHERE p_state = 'running' AND j.stage = 'running' AND (p_app IS NULL OR j.app_id = v_app_id)
        AND (p_before IS NULL OR j.id < p_before)
        AND (p_kind IS NULL OR j.kind = p_kind) AND (p_queue IS NULL OR j.queue = p_queue)
      ORDER BY 2 DESC LIMIT p_limit + 1
    ) newest
    ORDER BY newest.id DESC LIMIT p_limit
  LOOP
    app_id := v_job.app_id;
    id := v_job.id;
    more := v_job.more;
    RETURN NEXT;
    -- Row by row, so that no result beyond the page is written out to be measured.
    v_bytes := v_bytes + v_job.weight + octet_length(concat(v_job.errors, v_job.result));
    EXIT WHEN v_bytes >= 4 * 1024 * 1024;
  END LOOP;
END
$$;
