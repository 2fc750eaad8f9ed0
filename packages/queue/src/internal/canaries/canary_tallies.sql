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
          WHERE canary_id = ANY (ARRAY(SELECT id FROM pinwork.ref_canaries WHERE state = 'running'))
        ) tallies WHERE count > 1
      ))
      RETURNING *
    )
    INSERT INTO pinwork.canary_tallies (canary_id, step, on_candidate, succeeded, failed)
    SELECT canary_id, step, on_candidate, sum(succeeded), sum(failed) FROM folded GROUP BY canary_id, step, on_candidate;
  END IF;
END
$$;
