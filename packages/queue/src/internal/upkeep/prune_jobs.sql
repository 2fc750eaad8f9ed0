-- Removes up to `p_limit` jobs that ended in a state before `p_before`, but none that another job still needs. Those
-- stay at the front, so the next call is given `reached` as `p_after`, and `kept` as `p_skipped`. `reached` is null at the end.
CREATE OR REPLACE FUNCTION pinwork.prune_jobs(
  p_state pinwork.job_ending, p_before timestamptz, p_limit integer, p_after timestamptz, p_skipped bigint[],
  OUT reached text, OUT kept text[]
) LANGUAGE plpgsql SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
  v_app_ids integer[];
  v_ids     bigint[];
  v_times   timestamptz[];
  v_needed  bigint[];
  v_last    timestamptz;
  v_app     record;
BEGIN
  SELECT array_agg(app_id), array_agg(id), array_agg(finished_at), max(finished_at) INTO v_app_ids, v_ids, v_times, v_last
  FROM (
    SELECT app_id, id, finished_at FROM pinwork.finished_jobs
    WHERE state = p_state AND finished_at >= p_after AND finished_at < p_before AND id <> ALL (p_skipped)
    ORDER BY finished_at LIMIT p_limit FOR UPDATE SKIP LOCKED
  ) old;
  -- After the locks, so that it sees every enqueue that held one of these.
  v_needed := pinwork.needed_jobs(v_ids);

  FOR v_app IN
    SELECT app_id, array_agg(id) AS ids FROM unnest(v_app_ids, v_ids) AS old (app_id, id)
    WHERE id NOT IN (SELECT unnest(v_needed)) GROUP BY app_id
  LOOP
    DELETE FROM pinwork.finished_jobs WHERE app_id = v_app.app_id AND id = ANY (v_app.ids);
    PERFORM pinwork.forget_jobs(NULL, v_app.app_id, v_app.ids, 'pruned');
  END LOOP;

  reached := CASE WHEN cardinality(v_ids) = p_limit THEN to_json(v_last) #>> '{}' END;
  -- Many jobs can share one time, so those that were kept at the last are named.
  kept := CASE WHEN v_last = p_after THEN p_skipped ELSE '{}' END || ARRAY(
    SELECT id FROM unnest(v_ids, v_times) AS old (id, at) WHERE at = v_last AND id IN (SELECT unnest(v_needed))
  );
END
$$;
