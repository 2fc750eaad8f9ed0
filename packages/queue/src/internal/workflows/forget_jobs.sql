-- Removes the steps and signals of these jobs, and their links to the jobs that they waited for.
CREATE OR REPLACE FUNCTION pinwork.clear_workflows(p_app_id integer, p_ids bigint[]) RETURNS void
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
BEGIN
  DELETE FROM pinwork.job_steps WHERE app_id = p_app_id AND job_id = ANY (p_ids);
  DELETE FROM pinwork.job_dependencies WHERE app_id = p_app_id AND job_id = ANY (p_ids);
END
$$;

-- What goes with finished jobs that the caller has locked and is deleting. `p_how` is 'pruned' or 'erased', and is
-- told to the jobs that this cancels.
CREATE OR REPLACE FUNCTION pinwork.forget_jobs(p_actor text, p_app_id integer, p_ids bigint[], p_how text) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
  v_noted record;
BEGIN
  PERFORM pinwork.clear_workflows(p_app_id, p_ids);
  v_noted := pinwork.note_endings(p_ids, array_fill(p_how, ARRAY[coalesce(cardinality(p_ids), 0)]));
  PERFORM pinwork.advance_dependents(p_actor, p_app_id, v_noted.ids, v_noted.reasons);
END
$$;

-- Those of these finished jobs that an unfinished one may yet read. One whose ending has not been noted counts too.
CREATE OR REPLACE FUNCTION pinwork.needed_jobs(p_ids bigint[]) RETURNS bigint[]
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
BEGIN
  RETURN ARRAY(
    SELECT DISTINCT dependency_id FROM pinwork.job_dependencies d
    WHERE dependency_id = ANY (p_ids) AND (met OR ending IS NULL)
      AND EXISTS (SELECT FROM pinwork.jobs WHERE app_id = d.app_id AND id = d.job_id OFFSET 0)
  );
END
$$;
