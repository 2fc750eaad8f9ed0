-- Cancels an unfinished job, or a quarantined one, which would otherwise be kept for ever.
CREATE OR REPLACE FUNCTION pinwork.cancel_job(p_app text, p_actor text, p_id bigint, OUT was_running boolean, OUT woken text[])
LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_app_id integer := pinwork.hold_application(p_app);
  v_job    record;
BEGIN
  SELECT lease INTO v_job FROM pinwork.jobs WHERE app_id = v_app_id AND id = p_id FOR UPDATE;
  IF FOUND THEN
    was_running := v_job.lease IS NOT NULL;
    SELECT s.woken INTO woken
    FROM pinwork.settle_jobs(p_actor, ARRAY[v_app_id], ARRAY[p_id], ARRAY[v_job.lease], '{cancel}', NULL, NULL, NULL) s;
    RETURN;
  END IF;

  was_running := false;
  woken := '{}';
  UPDATE pinwork.finished_jobs SET state = 'cancelled', finished_at = clock_timestamp()
  WHERE app_id = v_app_id AND id = p_id AND state = 'quarantined'
  RETURNING kind, queue, attempt INTO v_job;
  IF FOUND THEN
    PERFORM pinwork.append_events(v_app_id, p_app, p_actor, '{job.cancelled}', ARRAY[p_id::text], ARRAY[to_jsonb(v_job)]);
  END IF;
END
$$;
