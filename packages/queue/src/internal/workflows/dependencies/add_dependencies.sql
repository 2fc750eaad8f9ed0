-- The first id in these runs' `after_ids` that names no job of the application. Asked before the new jobs are written,
-- so that none can name itself or one after it.
CREATE OR REPLACE FUNCTION pinwork.unknown_dependency(p_app_id integer, p_runs jsonb) RETURNS bigint
LANGUAGE plpgsql STABLE SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_ids bigint[] := ARRAY(SELECT DISTINCT unnest(after_ids) FROM pinwork.job_runs(p_runs));
BEGIN
  RETURN (
    SELECT min(named) FROM unnest(v_ids) AS named
    WHERE NOT EXISTS (SELECT FROM pinwork.jobs WHERE app_id = p_app_id AND id = named OFFSET 0)
      AND NOT EXISTS (SELECT FROM pinwork.finished_jobs WHERE app_id = p_app_id AND id = named OFFSET 0)
  );
END
$$;

-- Makes the jobs of an enqueue wait. `p_ids` has the job that each place got, which is the one in `p_new` unless it met
-- a twin. It locks no unfinished job, so an open transaction holds up neither their claims nor their settlements: one
-- that ends meanwhile is found by the nudge. The finished ones are locked against pruning.
CREATE OR REPLACE FUNCTION pinwork.add_dependencies(
  p_actor text, p_app_id integer, p_runs jsonb, p_ids bigint[], p_new bigint[]
) RETURNS void
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_runs    pinwork.job_run[] := ARRAY(SELECT r FROM pinwork.job_runs(p_runs) r WHERE after_ids IS NOT NULL);
  v_ids     bigint[];
  v_reasons text[];
  v_open    bigint[];
BEGIN
  WITH waiting AS MATERIALIZED (
    SELECT p_new[place] AS job_id, coalesce(on_dependency_failure, 'wait') AS on_failure,
           after_ids || ARRAY(SELECT p_ids[earlier] FROM unnest(after_places) AS earlier) AS dependency_ids
    FROM unnest(v_runs), generate_series(first, last) AS place
    -- Not one that met a twin, nor one that a later item has already replaced.
    WHERE (SELECT stage FROM pinwork.jobs WHERE app_id = p_app_id AND id = p_new[place]) = 'waiting'
  ), added AS (
    INSERT INTO pinwork.job_dependencies (job_id, dependency_id, app_id, on_failure, ending)
    SELECT job_id, dependency_id, p_app_id, on_failure,
           (SELECT state::text FROM pinwork.finished_jobs WHERE app_id = p_app_id AND id = dependency_id FOR KEY SHARE)
    FROM waiting, LATERAL (SELECT DISTINCT unnest(dependency_ids) AS dependency_id ORDER BY 1) each
    RETURNING job_id, dependency_id, ending, met, pinwork.cancel_reason(dependency_id, ending, on_failure) AS reason
  )
  SELECT array_agg(job_id), array_agg(reason),
         ARRAY(SELECT dependency_id FROM added WHERE ending IS NULL EXCEPT SELECT unnest(p_new))
  INTO v_ids, v_reasons, v_open
  FROM (
    SELECT job_id, min(reason) AS reason FROM added GROUP BY job_id HAVING bool_and(met) OR min(reason) IS NOT NULL
  ) decided;

  PERFORM pinwork.nudge_jobs(p_app_id, v_open, NULL);
  PERFORM pinwork.advance_dependents(p_actor, p_app_id, v_ids, v_reasons);
END
$$;
