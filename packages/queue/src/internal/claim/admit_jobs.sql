-- How many jobs a limited queue may start now: in all, and in each lane, or in that of `p_app_id` alone.
-- Claims take turns on the queue's row, and the statements after the lock see the last one's work.
CREATE OR REPLACE FUNCTION pinwork.admit_jobs(
  p_queue text, p_max integer, p_app_id integer, OUT room integer, OUT lanes integer[], OUT rooms integer[]
) LANGUAGE plpgsql AS $$
DECLARE
  v_queue  pinwork.queues;
  v_before timestamptz;
BEGIN
  SELECT * INTO v_queue FROM pinwork.queues WHERE name = p_queue FOR NO KEY UPDATE;
  room := CASE WHEN v_queue.paused THEN 0 ELSE p_max END;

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

  IF v_queue.concurrency_per_app IS NULL THEN
    lanes := '{0}';
    rooms := ARRAY[room];
    RETURN;
  END IF;

  -- Hops from lane to lane in the index, however many jobs wait in each.
  WITH RECURSIVE waiting (lane) AS (
    SELECT 0
    UNION ALL
    SELECT (SELECT min(j.lane) FROM pinwork.jobs j WHERE j.stage = 'ready' AND j.queue = p_queue AND j.lane > w.lane)
    FROM waiting w WHERE w.lane IS NOT NULL
  ), running AS (
    SELECT app_id AS lane, count(*) FROM pinwork.jobs WHERE stage = 'running' AND queue = p_queue GROUP BY app_id
  )
  SELECT array_agg(lane), array_agg(least(room, v_queue.concurrency_per_app - coalesce(count, 0))) INTO lanes, rooms
  FROM waiting LEFT JOIN running USING (lane)
  WHERE lane > 0 AND lane = coalesce(p_app_id, lane) AND coalesce(count, 0) < v_queue.concurrency_per_app;
END
$$;
