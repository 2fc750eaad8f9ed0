-- Brings unsuccessful jobs back, each with at least one attempt left and at the back of its line.
-- One whose key has been taken meanwhile, or one of whose dependencies is gone, is passed over.
CREATE OR REPLACE FUNCTION pinwork.requeue_jobs(p_app text, p_actor text, p_ids bigint[], OUT requeued integer, OUT queues text[])
LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_app_id integer := pinwork.hold_application(p_app);
  v_at     timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_logged text;
  v_trials bigint[];
  v_tried  bigint[];
  v_back   bigint[];
BEGIN
  p_ids := pinwork.with_all_dependencies(v_app_id, p_ids);
  WITH chosen AS MATERIALIZED (
    SELECT * FROM pinwork.finished_jobs
    WHERE app_id = v_app_id AND id = ANY (p_ids) AND state <> 'completed'
    ORDER BY id FOR UPDATE
  ), back AS (
    INSERT INTO pinwork.jobs (
      id, run_at, created_at, updated_at, app_id, stage, lane, version, priority, attempt, max_attempts, timeout_ms,
      backoff_base_ms, backoff_max_ms, weight, app, queue, kind, payload, config_id, started_at, key, order_key,
      turn, errors, traceparent, worker, group_key, logs, canary_id, canary_step, on_candidate
    )
    SELECT id, v_at, created_at, v_at, app_id, pinwork.pending_stage(order_key IS NOT NULL, v_at, v_at), 0, version,
           priority, attempt, greatest(max_attempts, attempt + 1), timeout_ms, backoff_base_ms, backoff_max_ms, weight,
           app, queue, kind, payload, config_id, started_at, key, order_key,
           CASE WHEN order_key IS NOT NULL THEN nextval('pinwork.job_numbers') END, errors, traceparent, worker,
           group_key, logs, canary_id, canary_step, on_candidate
    FROM chosen
    ON CONFLICT (app_id, key) WHERE key IS NOT NULL DO NOTHING
    RETURNING id, kind, queue, order_key, canary_id, on_candidate
  ), removed AS (
    DELETE FROM pinwork.finished_jobs WHERE app_id = v_app_id AND id = ANY (ARRAY(SELECT id FROM back))
  ), nudged AS (
    INSERT INTO pinwork.line_nudges (app_id, order_key)
    SELECT DISTINCT v_app_id, order_key FROM back WHERE order_key IS NOT NULL
  )
  SELECT count(*), coalesce(array_agg(DISTINCT queue), '{}'), pinwork.append_events(
    v_app_id, p_app, p_actor, '{job.requeued}', array_agg(id::text),
    array_agg(jsonb_build_object('kind', kind, 'queue', queue))
  ), array_agg(canary_id) FILTER (WHERE on_candidate), array_agg(id) FILTER (WHERE on_candidate), array_agg(id)
  INTO requeued, queues, v_logged, v_trials, v_tried, v_back
  FROM back;
  queues := queues || pinwork.rejoin_workflows(p_actor, v_app_id, v_back);

  IF v_trials IS NOT NULL THEN
    PERFORM pinwork.take_back_jobs(v_trials, v_tried);
  END IF;
END
$$;
