-- Inserts a job that has a key, or deals with its twin. `event` is null when the twin was kept.
-- It loops because a twin can finish, or give up its key, between any two statements.
CREATE OR REPLACE FUNCTION pinwork.insert_keyed_job(job pinwork.jobs, replace boolean, OUT job_id bigint, OUT event text)
LANGUAGE plpgsql AS $$
DECLARE
  twin      record;
  same_line boolean;
BEGIN
  LOOP
    INSERT INTO pinwork.jobs SELECT job.* ON CONFLICT (app_id, key) WHERE key IS NOT NULL DO NOTHING;
    IF FOUND THEN
      job_id := job.id;
      event := 'job.enqueued';
      RETURN;
    END IF;

    IF NOT replace THEN
      SELECT id INTO job_id FROM pinwork.jobs WHERE app_id = job.app_id AND key = job.key;
      EXIT WHEN FOUND;
      CONTINUE;
    END IF;

    SELECT ctid, id, stage, order_key, workflow INTO twin
    FROM pinwork.jobs WHERE app_id = job.app_id AND key = job.key FOR UPDATE;
    CONTINUE WHEN NOT FOUND;

    IF twin.stage = 'running' THEN
      UPDATE pinwork.jobs SET key = NULL WHERE ctid = twin.ctid;
      CONTINUE;
    END IF;

    -- The job keeps its place in a line that it stays in.
    same_line := coalesce(twin.order_key = job.order_key, false);
    UPDATE pinwork.jobs
    SET queue = job.queue, lane = job.lane, kind = job.kind, version = job.version, payload = job.payload,
        weight = job.weight, config_id = job.config_id, priority = job.priority, run_at = job.run_at,
        attempt = 0, crashes = NULL, max_attempts = job.max_attempts, timeout_ms = job.timeout_ms,
        backoff_base_ms = job.backoff_base_ms, backoff_max_ms = job.backoff_max_ms,
        order_key = job.order_key, traceparent = job.traceparent, updated_at = job.updated_at,
        group_key = job.group_key, progress = NULL, logs = NULL, workflow = NULL, awaited_signal = NULL,
        canary_id = job.canary_id, canary_step = job.canary_step, on_candidate = job.on_candidate,
        turn = CASE WHEN same_line THEN turn ELSE job.turn END,
        stage = CASE WHEN same_line THEN pinwork.pending_stage(stage = 'blocked', job.run_at, job.updated_at)
                     ELSE job.stage END
    WHERE ctid = twin.ctid;

    -- Its steps, signals and dependencies were those of the old payload.
    IF twin.workflow THEN
      PERFORM pinwork.clear_workflows(job.app_id, ARRAY[twin.id]);
    END IF;
    IF twin.order_key IS NOT NULL AND NOT same_line THEN
      INSERT INTO pinwork.line_nudges (app_id, order_key) VALUES (job.app_id, twin.order_key);
    END IF;
    job_id := twin.id;
    event := 'job.replaced';
    RETURN;
  END LOOP;
END
$$;
