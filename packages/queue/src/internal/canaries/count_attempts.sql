-- Counts the attempts that a settlement has ended. A job counts once, so it then loses its `canary_step`.
CREATE OR REPLACE FUNCTION pinwork.count_attempts(p_attempts pinwork.drawn_attempt[]) RETURNS void
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_waiting pinwork.drawn_attempt[] := ARRAY(SELECT a FROM unnest(p_attempts) a WHERE waits);
BEGIN
  INSERT INTO pinwork.canary_tallies (canary_id, step, on_candidate, succeeded, failed)
  SELECT canary_id, CASE WHEN ok THEN c.step ELSE canary_step END, on_candidate,
         CASE WHEN ok THEN jobs ELSE 0 END, CASE WHEN ok THEN 0 ELSE jobs END
  FROM (
    SELECT canary_id, canary_step, on_candidate, ok, count(*) AS jobs FROM unnest(p_attempts)
    WHERE canary_step IS NOT NULL AND ok IS NOT NULL GROUP BY canary_id, canary_step, on_candidate, ok
  ) a, LATERAL (SELECT step, state FROM pinwork.ref_canaries WHERE id = a.canary_id LIMIT 1) c
  WHERE c.state = 'running';

  IF cardinality(v_waiting) > 0 THEN
    UPDATE pinwork.jobs SET canary_step = NULL WHERE ctid = ANY (ARRAY(
      SELECT (SELECT ctid FROM pinwork.jobs WHERE app_id = a.app_id AND id = a.id)
      FROM unnest(v_waiting) a WHERE a.canary_step IS NOT NULL AND NOT a.ok
    ));
    PERFORM pinwork.take_back_jobs(array_agg(canary_id), array_agg(id)) FROM unnest(v_waiting) WHERE on_candidate;
  END IF;
END
$$;
