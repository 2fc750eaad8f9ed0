-- How many jobs a limited queue may start now, and the `cap` on each application's running jobs, if it has one.
-- Claims take turns on the queue's row, and the statements after the lock see the last one's work.
CREATE OR REPLACE FUNCTION pinwork.admit_jobs(p_queue text, p_max integer, OUT room integer, OUT cap integer)
LANGUAGE plpgsql AS $$
DECLARE
  v_queue  pinwork.queues;
  v_before timestamptz;
BEGIN
  SELECT * INTO v_queue FROM pinwork.queues WHERE name = p_queue FOR NO KEY UPDATE;
  room := CASE WHEN v_queue.paused THEN 0 ELSE p_max END;
  cap := v_queue.concurrency_per_app;

  IF v_queue.concurrency IS NOT NULL THEN
    room := least(room, v_queue.concurrency - (SELECT count(*) FROM pinwork.jobs WHERE stage = 'running' AND queue = p_queue));
  END IF;

  IF v_queue.rate_limit IS NOT NULL THEN
    v_before := date_trunc('milliseconds', clock_timestamp()) - pinwork.milliseconds(v_queue.rate_per_ms);
    DELETE FROM pinwork.queue_starts WHERE queue = p_queue AND started_at < v_before;
    room := least(room, v_queue.rate_limit - coalesce(
      (SELECT total FROM pinwork.queue_starts WHERE queue = p_queue ORDER BY started_at DESC, total DESC LIMIT 1)
      - (SELECT total - jobs FROM pinwork.queue_starts WHERE queue = p_queue ORDER BY started_at, total LIMIT 1), 0));
  END IF;
END
$$;
