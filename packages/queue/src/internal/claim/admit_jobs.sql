-- Moves some ready jobs into lanes by application, or back out of them, and returns how many.
CREATE OR REPLACE FUNCTION pinwork.sort_lanes(p_queue text, p_capped boolean) RETURNS integer
LANGUAGE plpgsql SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
  v_tids tid[] := ARRAY(
    SELECT ctid FROM pinwork.jobs
    WHERE stage = 'ready' AND queue = p_queue
      AND lane BETWEEN CASE WHEN p_capped THEN 0 ELSE 1 END AND CASE WHEN p_capped THEN 0 ELSE 2147483647 END
    LIMIT 5000 FOR UPDATE SKIP LOCKED
  );
BEGIN
  IF cardinality(v_tids) > 0 THEN
    UPDATE pinwork.jobs SET lane = CASE WHEN p_capped THEN app_id ELSE 0 END WHERE ctid = ANY (v_tids);
  END IF;
  RETURN cardinality(v_tids);
END
$$;

-- How many jobs a limited queue may start now: in all, and in each lane.
-- Claims take turns on the queue's row, and the statements after the lock see the last one's work.
CREATE OR REPLACE FUNCTION pinwork.admit_jobs(p_queue text, p_max integer, OUT room integer, OUT lanes integer[], OUT rooms integer[])
LANGUAGE plpgsql AS $$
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
  WHERE lane > 0 AND coalesce(count, 0) < v_queue.concurrency_per_app;
END
$$;
