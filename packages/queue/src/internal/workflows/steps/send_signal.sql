-- Gives a job a signal. `outcome` is 'accepted', 'duplicate', 'late', a refusal of check_room, or null when there is no
-- such unfinished job. `woken` is the job's queue, if it was waiting for this.
CREATE OR REPLACE FUNCTION pinwork.send_signal(
  p_app text, p_actor text, p_id bigint, p_name text, p_data text, OUT outcome text, OUT bytes integer, OUT woken text
) LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
  v_app_id integer := pinwork.hold_application(p_app);
  v_size   integer := octet_length(p_data);
  v_job    record;
  v_wait   record;
  v_at     timestamptz;
  v_ms     timestamptz;
BEGIN
  SELECT id, kind, queue, awaited_signal INTO v_job FROM pinwork.jobs WHERE app_id = v_app_id AND id = p_id FOR NO KEY UPDATE;
  SELECT name, value IS NOT NULL AS came, ended_at, deadline INTO v_wait FROM pinwork.job_steps
  WHERE app_id = v_app_id AND job_id = p_id AND is_signal AND name = p_name FOR UPDATE;
  v_at := clock_timestamp();
  v_ms := date_trunc('milliseconds', v_at);

  outcome := CASE WHEN v_wait.came THEN 'duplicate' WHEN v_wait.ended_at IS NOT NULL OR v_wait.deadline <= v_at THEN 'late' END;
  IF outcome IS NOT NULL OR v_job.id IS NULL THEN
    RETURN;
  END IF;
  SELECT * INTO outcome, bytes FROM pinwork.check_room(v_app_id, p_id, (v_wait.name IS NULL)::integer, v_size);
  IF outcome IS NOT NULL THEN
    RETURN;
  END IF;

  outcome := 'accepted';
  INSERT INTO pinwork.job_steps (job_id, ended_at, app_id, size, is_signal, name, value)
  VALUES (p_id, v_at, v_app_id, v_size, true, p_name, p_data::json)
  ON CONFLICT (app_id, job_id, is_signal, name) DO UPDATE SET ended_at = v_at, size = v_size, value = excluded.value;

  IF v_job.awaited_signal = p_name THEN
    woken := v_job.queue;
    UPDATE pinwork.jobs SET weight = weight + v_size, awaited_signal = NULL, stage = 'ready', run_at = v_ms, updated_at = v_ms
    WHERE app_id = v_app_id AND id = p_id;
  ELSE
    UPDATE pinwork.jobs SET weight = weight + v_size, workflow = true WHERE app_id = v_app_id AND id = p_id;
  END IF;
  PERFORM pinwork.append_events(v_app_id, p_app, p_actor, '{job.signalled}', ARRAY[p_id::text], ARRAY[
    jsonb_build_object('kind', v_job.kind, 'queue', v_job.queue, 'signal', p_name)
  ]);
END
$$;
