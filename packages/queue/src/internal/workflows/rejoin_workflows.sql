-- Those of these jobs that can be retried as far as their dependencies go: none of those has been pruned or erased.
CREATE OR REPLACE FUNCTION pinwork.with_all_dependencies(p_app_id integer, p_ids bigint[]) RETURNS bigint[]
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
BEGIN
  RETURN ARRAY(
    SELECT unnest(p_ids) EXCEPT
    SELECT job_id FROM pinwork.job_dependencies WHERE app_id = p_app_id AND job_id = ANY (p_ids) AND ending = 'gone'
  );
END
$$;

-- Puts jobs that were retried by hand back where they were: their dependents wait for them again, they wait for their
-- dependencies again, and a sleep is slept to its end. It gives the queues to wake.
CREATE OR REPLACE FUNCTION pinwork.rejoin_workflows(p_actor text, p_app_id integer, p_ids bigint[]) RETURNS text[]
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
  v_at      timestamptz := clock_timestamp();
  v_waiting bigint[];
BEGIN
  UPDATE pinwork.job_dependencies SET ending = NULL WHERE dependency_id = ANY (p_ids);

  WITH rejoined AS (
    UPDATE pinwork.jobs j
    SET workflow = true, run_at = greatest(run_at, wakes_at),
        stage = CASE WHEN waits THEN 'waiting' ELSE pinwork.pending_stage(stage = 'blocked', wakes_at, v_at) END
    FROM unnest(p_ids) AS back (id), LATERAL (
      SELECT count(*) > 0 AS saved, max(deadline) FILTER (WHERE NOT is_signal AND ended_at IS NULL) AS wakes_at,
             EXISTS (SELECT FROM pinwork.job_dependencies WHERE app_id = p_app_id AND job_id = back.id) AS waits
      FROM pinwork.job_steps WHERE app_id = p_app_id AND job_id = back.id
    ) flow
    WHERE j.app_id = p_app_id AND j.id = ANY (ARRAY[back.id]) AND (saved OR waits)
    RETURNING j.id, waits
  )
  SELECT array_agg(id) INTO v_waiting FROM rejoined WHERE waits;
  IF v_waiting IS NULL THEN
    RETURN '{}';
  END IF;

  -- One of these may be on its way out, pruned by a transaction that saw no job waiting for it.
  PERFORM pinwork.nudge_jobs(p_app_id, ARRAY(
    SELECT DISTINCT dependency_id FROM pinwork.job_dependencies
    WHERE app_id = p_app_id AND job_id = ANY (v_waiting) AND ending IS NOT NULL
  ), NULL);
  RETURN pinwork.advance_dependents(p_actor, p_app_id, v_waiting, array_fill(NULL::text, ARRAY[cardinality(v_waiting)]));
END
$$;
