-- How long until time alone could give a queue's workers something to claim; null if it cannot.
CREATE OR REPLACE FUNCTION pinwork.next_due_ms(p_queue text) RETURNS double precision
LANGUAGE plpgsql SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
  v_queue  pinwork.queues;
  v_groups interval;
  v_at     timestamptz := clock_timestamp();
BEGIN
  SELECT * INTO v_queue FROM pinwork.queues WHERE name = p_queue;
  IF v_queue.paused THEN
    RETURN NULL;
  END IF;
  IF v_queue.group_rate_limit IS NOT NULL THEN
    v_groups := pinwork.group_rate_wait(v_queue);
  END IF;
  RETURN 1000 * extract(epoch FROM least(
    (SELECT min(run_at) FROM pinwork.jobs WHERE stage = 'scheduled' AND queue = p_queue),
    (SELECT min(started_at) FROM pinwork.queue_starts WHERE queue = p_queue) + pinwork.milliseconds(v_queue.rate_per_ms + 1.0),
    v_at + v_groups,
    (SELECT v_at FROM pinwork.line_nudges LIMIT 1),
    (SELECT v_at FROM pinwork.dependency_nudges LIMIT 1)
  ) - v_at);
END
$$;
