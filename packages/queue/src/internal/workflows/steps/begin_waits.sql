-- Turns the snoozes that a settlement has just made, at these places, into sleeps and waits. Such a snooze has for its
-- result `{ name, signal, timed }`, and its delay is the sleep or the timeout. The settlement holds the job's row, as
-- does whoever sends a signal, so either this sees the signal or the signal sees the wait.
CREATE OR REPLACE FUNCTION pinwork.begin_waits(
  p_actor text, p_app_ids integer[], p_ids bigint[], p_outcomes text[], p_results text[], p_places integer[]
) RETURNS void
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
  v_wait record;
  v_job  record;
  v_step record;
  v_open boolean;
BEGIN
  FOR v_wait IN
    SELECT p_app_ids[place] AS app_id, p_ids[place] AS id, wait.*
    FROM (SELECT place FROM unnest(p_places) AS place WHERE p_outcomes[place] = 'snooze' AND p_results[place] IS NOT NULL OFFSET 0) snoozed,
         jsonb_to_record(p_results[place]::jsonb) AS wait (name text, signal boolean, timed boolean)
  LOOP
    SELECT run_at, updated_at AS at INTO v_job FROM pinwork.jobs WHERE app_id = v_wait.app_id AND id = v_wait.id;
    SELECT deadline, ended_at INTO v_step FROM pinwork.job_steps
    WHERE app_id = v_wait.app_id AND job_id = v_wait.id AND is_signal = v_wait.signal AND name = v_wait.name;

    IF NOT FOUND THEN
      IF (pinwork.check_room(v_wait.app_id, v_wait.id, 1, 0)).refusal IS NOT NULL THEN
        PERFORM pinwork.settle_jobs(
          p_actor, ARRAY[v_wait.app_id], ARRAY[v_wait.id], NULL, '{fail}', NULL,
          ARRAY[format('There is no room for %s: a job may have 1000 steps, sleeps and signals', to_json(v_wait.name))], NULL
        );
        CONTINUE;
      END IF;
      INSERT INTO pinwork.job_steps (job_id, started_at, deadline, app_id, is_signal, name)
      VALUES (v_wait.id, clock_timestamp(), CASE WHEN v_wait.timed THEN v_job.run_at END, v_wait.app_id, v_wait.signal, v_wait.name)
      RETURNING deadline, ended_at INTO v_step;
    END IF;

    v_open := v_step.ended_at IS NULL;
    UPDATE pinwork.jobs
    SET workflow = true, awaited_signal = CASE WHEN v_wait.signal AND v_open THEN v_wait.name END,
        run_at = CASE WHEN v_open THEN greatest(v_step.deadline, v_job.at) ELSE v_job.at END,
        stage = CASE WHEN NOT v_open THEN 'ready' WHEN v_step.deadline IS NULL THEN 'waiting'
                     ELSE pinwork.pending_stage(false, v_step.deadline, v_job.at) END
    WHERE app_id = v_wait.app_id AND id = v_wait.id;
  END LOOP;
END
$$;
