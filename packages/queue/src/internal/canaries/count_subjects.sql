-- Counts what subjects report, and says how many of the reports that was.
CREATE OR REPLACE FUNCTION pinwork.count_subjects(
  p_app_id integer, p_ref text, p_subjects text[], p_addresses text[], p_oks boolean[], OUT counted integer
) LANGUAGE plpgsql SET jit = off AS $$
DECLARE
  v_canary record;
BEGIN
  counted := 0;
  SELECT * INTO v_canary FROM pinwork.live_canary(p_app_id, p_ref);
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
