-- Cancels unfinished jobs, and quarantined ones, which would otherwise be kept for ever.
-- Given several, the caller must have locked them: to wait for one while holding others could deadlock with a settlement.
CREATE OR REPLACE FUNCTION pinwork.cancel_jobs(p_app text, p_actor text, p_ids bigint[], OUT was_running boolean, OUT woken text[])
LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_app_id integer := pinwork.hold_application(p_app);
  v_jobs   record;
BEGIN
  SELECT array_agg(v_app_id) AS app_ids, array_agg(id) AS ids, array_agg(lease) AS leases,
         array_agg('cancel'::text) AS outcomes, count(lease) > 0 AS running
  INTO v_jobs FROM (SELECT id, lease FROM pinwork.jobs WHERE app_id = v_app_id AND id = ANY (p_ids) FOR UPDATE) locked;
  was_running := v_jobs.running;
  woken := '{}';
  IF v_jobs.ids IS NOT NULL THEN
    SELECT s.woken INTO woken
    FROM pinwork.settle_jobs(p_actor, v_jobs.app_ids, v_jobs.ids, v_jobs.leases, v_jobs.outcomes, NULL, NULL, NULL) s;
  END IF;

  WITH cancelled AS (
    UPDATE pinwork.finished_jobs SET state = 'cancelled', finished_at = (SELECT clock_timestamp())
    WHERE app_id = v_app_id AND id = ANY (p_ids) AND (state = 'quarantined') IS TRUE
    RETURNING id, kind, queue, attempt
  )
  SELECT array_agg(id::text) AS ids, array_agg(to_jsonb(cancelled) - 'id') AS data INTO v_jobs FROM cancelled;
  PERFORM pinwork.append_events(v_app_id, p_app, p_actor, '{job.cancelled}', v_jobs.ids, v_jobs.data);
END
$$;
