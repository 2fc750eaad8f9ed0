-- Why a dependency's ending cancels the job that waits for it; null if it does not.
CREATE OR REPLACE FUNCTION pinwork.cancel_reason(dependency_id bigint, ending text, on_failure text) RETURNS text
LANGUAGE sql IMMUTABLE RETURN CASE
  WHEN ending IN ('pruned', 'erased', 'removed') OR ending <> 'completed' AND on_failure = 'cancel'
  THEN 'Cancelled, since its dependency, job ' || dependency_id::text || CASE ending WHEN 'failed' THEN ', ' ELSE ', was ' END || ending
END;

-- Records how these jobs ended, or that they were 'pruned', 'erased' or 'removed', for the jobs that depend on them.
-- It gives those of them that may now go or must be cancelled. The caller holds the rows of `p_ids`.
CREATE OR REPLACE FUNCTION pinwork.note_endings(p_ids bigint[], p_endings text[], OUT ids bigint[], OUT reasons text[])
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
BEGIN
  WITH noted AS (
    UPDATE pinwork.job_dependencies d SET ending = CASE WHEN e.gone THEN 'gone' ELSE e.ending END
    FROM (SELECT *, ending IN ('pruned', 'erased', 'removed') AS gone FROM unnest(p_ids, p_endings) AS given (id, ending)) e
    WHERE d.dependency_id = ANY (ARRAY[e.id]) AND (d.ending IS NULL OR e.gone)
    RETURNING d.job_id, d.met, pinwork.cancel_reason(e.id, e.ending, d.on_failure) AS reason
  )
  SELECT array_agg(job_id), array_agg(reason) INTO ids, reasons
  FROM (SELECT job_id, min(reason) AS reason FROM noted WHERE met OR reason IS NOT NULL GROUP BY job_id ORDER BY job_id) each;
END
$$;

-- Tells the dependents of the jobs that a settlement has just ended, at these places, and gives the queues to wake.
CREATE OR REPLACE FUNCTION pinwork.pass_on_endings(p_actor text, p_app_ids integer[], p_ids bigint[], p_places integer[])
RETURNS text[]
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_ended record;
  v_noted record;
  v_woken text[] := '{}';
BEGIN
  FOR v_ended IN
    SELECT app_id, array_agg(id) AS ids, array_agg(state::text) AS endings, array_agg(DISTINCT queue) AS queues
    FROM unnest(p_places) AS place, LATERAL (
      SELECT app_id, id, state, queue FROM pinwork.finished_jobs WHERE app_id = p_app_ids[place] AND id = p_ids[place] LIMIT 1
    ) job
    GROUP BY app_id
  LOOP
    -- A transaction with one snapshot cannot see the dependents that were added since it began.
    IF current_setting('transaction_isolation') <> 'read committed' THEN
      PERFORM pinwork.nudge_jobs(v_ended.app_id, v_ended.ids, NULL);
    END IF;
    v_noted := pinwork.note_endings(v_ended.ids, v_ended.endings);
    CONTINUE WHEN v_noted.ids IS NULL;
    -- Any claim reads the nudges, and these jobs' own queues are sure to have workers.
    v_woken := v_woken || v_ended.queues || pinwork.advance_dependents(p_actor, v_ended.app_id, v_noted.ids, v_noted.reasons);
  END LOOP;
  RETURN v_woken;
END
$$;
