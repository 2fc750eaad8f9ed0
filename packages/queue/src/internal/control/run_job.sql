-- Makes a pending job due now. It still waits for whatever else it waits for, such as the job before it in its line.
CREATE OR REPLACE FUNCTION pinwork.run_job(p_app text, p_actor text, p_id bigint) RETURNS void
LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_app_id integer := pinwork.hold_application(p_app);
  v_at     timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_job    record;
BEGIN
  UPDATE pinwork.jobs SET run_at = v_at, updated_at = v_at, stage = CASE stage WHEN 'scheduled' THEN 'ready' ELSE stage END
  WHERE app_id = v_app_id AND id = p_id AND stage <> 'running' AND run_at > v_at
  RETURNING kind, queue INTO v_job;
  IF FOUND THEN
    PERFORM pinwork.append_events(v_app_id, p_app, p_actor, '{job.rescheduled}', ARRAY[p_id::text], ARRAY[to_jsonb(v_job)]);
  END IF;
END
$$;
