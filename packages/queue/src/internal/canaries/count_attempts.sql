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
  ) a, LATERAL (SELECT step, state FROM pinwork.canaries WHERE id = a.canary_id LIMIT 1) c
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

-- Counts what subjects report, and says how many of the reports that was.
CREATE OR REPLACE FUNCTION pinwork.count_subjects(
  p_app_id integer, p_ref text, p_subjects text[], p_addresses text[], p_oks boolean[], OUT counted integer
) LANGUAGE plpgsql SET jit = off AS $$
DECLARE
  v_canary record;
BEGIN
  counted := 0;
  SELECT * INTO v_canary FROM pinwork.live_canaries WHERE app_id = p_app_id AND ref = p_ref;
  IF NOT FOUND THEN
    RETURN;
  END IF;

  WITH firsts AS (
    INSERT INTO pinwork.canary_subjects (canary_id, step, subject)
    SELECT v_canary.id, CASE WHEN ok THEN v_canary.step ELSE 0 END AS step, hash
    FROM unnest(p_subjects, p_addresses, p_oks) AS reported (subject, address, ok),
         pinwork.subject_hash(v_canary.salt, subject) AS hash
    WHERE address = CASE WHEN pinwork.is_on_candidate(hash, v_canary.percent) THEN v_canary.candidate ELSE v_canary.stable END
    -- In one order, so that two reports wait for each other instead of deadlocking.
    ORDER BY step, hash
    ON CONFLICT DO NOTHING
    RETURNING step > 0 AS ok, pinwork.is_on_candidate(subject, v_canary.percent) AS on_candidate
  ), tallied AS (
    INSERT INTO pinwork.canary_tallies (canary_id, step, on_candidate, succeeded, failed)
    SELECT v_canary.id, v_canary.step, on_candidate, count(*) FILTER (WHERE ok), count(*) FILTER (WHERE NOT ok)
    FROM firsts GROUP BY on_candidate
  )
  SELECT count(*) INTO counted FROM firsts;
END
$$;

-- A canary's counts for each step and side.
CREATE OR REPLACE FUNCTION pinwork.sum_canary_tallies(p_id bigint) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN (
    SELECT coalesce(jsonb_agg(sums), '[]') FROM (
      SELECT step, on_candidate AS "onCandidate", sum(succeeded) AS succeeded, sum(failed) AS failed
      FROM pinwork.canary_tallies WHERE canary_id = p_id GROUP BY step, on_candidate
    ) sums
  );
END
$$;

-- Replaces the rows of each running canary's counts with their sum.
CREATE OR REPLACE FUNCTION pinwork.fold_canary_tallies() RETURNS void LANGUAGE plpgsql SET jit = off AS $$
BEGIN
  IF pg_try_advisory_xact_lock('pinwork.canary_tallies'::regclass::oid::integer, 0) THEN
    WITH folded AS (
      DELETE FROM pinwork.canary_tallies WHERE ctid = ANY (ARRAY(
        SELECT ctid FROM (
          SELECT ctid, count(*) OVER (PARTITION BY canary_id, step, on_candidate) FROM pinwork.canary_tallies
          WHERE canary_id = ANY (ARRAY(SELECT id FROM pinwork.canaries WHERE state = 'running'))
        ) tallies WHERE count > 1
      ))
      RETURNING *
    )
    INSERT INTO pinwork.canary_tallies (canary_id, step, on_candidate, succeeded, failed)
    SELECT canary_id, step, on_candidate, sum(succeeded), sum(failed) FROM folded GROUP BY canary_id, step, on_candidate;
  END IF;
END
$$;
