-- Whether a job has room for one more step or signal of this size: null if so, or else the limit that it would pass.
-- These are `Limits.steps` and `Limits.savedBytes`. The caller holds the job's row.
CREATE OR REPLACE FUNCTION pinwork.check_room(
  p_app_id integer, p_id bigint, p_rows integer, p_size integer, OUT refusal text, OUT bytes integer
) LANGUAGE plpgsql AS $$
BEGIN
  SELECT CASE WHEN count(*) + p_rows > 1000 THEN 'too-many' WHEN sum(size) + p_size > 4 * 1024 * 1024 THEN 'too-large' END,
         sum(size) + p_size
  INTO refusal, bytes FROM pinwork.job_steps WHERE app_id = p_app_id AND job_id = p_id;
END
$$;

-- Saves steps' results, each only while its lease holds its job. There is one row for each, in order. `outcome` is
-- 'saved', 'lost', a refusal of check_room, or 'kept', when the step has a result already, which is then in `kept`.
CREATE OR REPLACE FUNCTION pinwork.save_steps(
  p_app_ids integer[], p_ids bigint[], p_leases uuid[], p_names text[], p_values text[], p_durations_ms integer[]
) RETURNS TABLE (outcome text, kept text, bytes integer)
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
  v_step  record;
  v_begun boolean;
  v_at    timestamptz;
BEGIN
  FOR v_step IN
    SELECT *, octet_length(value) AS size
    FROM unnest(p_app_ids, p_ids, p_leases, p_names, p_values, p_durations_ms) AS given (app_id, id, lease, name, value, ms)
  LOOP
    -- The lock keeps the lease from being taken before this commits, so the next attempt is sure to see the step.
    SELECT workflow INTO v_begun FROM pinwork.jobs
    WHERE app_id = v_step.app_id AND id = v_step.id AND lease = v_step.lease FOR NO KEY UPDATE;
    outcome := CASE WHEN NOT FOUND THEN 'lost' END;
    kept := NULL;

    IF v_begun THEN
      SELECT coalesce(value::text, 'null') INTO kept FROM pinwork.job_steps
      WHERE app_id = v_step.app_id AND job_id = v_step.id AND NOT is_signal AND name = v_step.name;
      IF FOUND THEN
        outcome := 'kept';
      ELSE
        SELECT * INTO outcome, bytes FROM pinwork.check_room(v_step.app_id, v_step.id, 1, v_step.size);
      END IF;
    END IF;

    IF outcome IS NULL THEN
      outcome := 'saved';
      v_at := clock_timestamp();
      INSERT INTO pinwork.job_steps (job_id, started_at, ended_at, app_id, size, is_signal, name, value)
      VALUES (v_step.id, v_at - pinwork.milliseconds(v_step.ms), v_at, v_step.app_id, v_step.size, false, v_step.name, v_step.value::json);
      UPDATE pinwork.jobs SET workflow = true, weight = weight + v_step.size WHERE app_id = v_step.app_id AND id = v_step.id;
    END IF;
    RETURN NEXT;
  END LOOP;
END
$$;

-- What these newly leased jobs have saved, by their places from 1. A job that is running has slept its sleep, and a wait
-- whose deadline has passed is recorded as timed out, so that every later attempt finds the same.
CREATE OR REPLACE FUNCTION pinwork.resume_jobs(p_app_ids integer[], p_ids bigint[], p_leases uuid[])
RETURNS TABLE (place integer, is_signal boolean, name text, value text)
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
  v_at timestamptz := clock_timestamp();
BEGIN
  UPDATE pinwork.job_steps s SET ended_at = least(deadline, v_at)
  FROM unnest(p_app_ids, p_ids, p_leases) AS held (app_id, id, lease)
  WHERE s.app_id = ANY (ARRAY[held.app_id]) AND s.job_id = held.id AND ended_at IS NULL AND (NOT s.is_signal OR deadline <= v_at)
    AND held.lease = (SELECT lease FROM pinwork.jobs WHERE app_id = held.app_id AND id = held.id);

  RETURN QUERY
  SELECT held.place::integer, s.is_signal, s.name::text COLLATE "default", s.value::text
  FROM unnest(p_app_ids, p_ids) WITH ORDINALITY AS held (app_id, id, place), LATERAL (
    SELECT * FROM pinwork.job_steps WHERE app_id = held.app_id AND job_id = held.id AND ended_at IS NOT NULL ORDER BY ended_at
  ) s;
END
$$;
