-- A queue's settings decide which lane of the index its ready jobs are in: -1 if it limits its groups, the
-- application's id if it limits only applications, and otherwise 0.

CREATE OR REPLACE FUNCTION pinwork.limits_groups(queue pinwork.queues) RETURNS boolean
LANGUAGE sql IMMUTABLE RETURN queue.concurrency_per_group IS NOT NULL OR queue.group_rate_limit IS NOT NULL;

CREATE OR REPLACE FUNCTION pinwork.lane_of(queue pinwork.queues, app_id integer) RETURNS integer
LANGUAGE sql IMMUTABLE RETURN CASE
  WHEN pinwork.limits_groups(queue) THEN -1
  WHEN queue.concurrency_per_app IS NOT NULL THEN app_id
  ELSE 0
END;

-- Moves some of the ready jobs that are in the wrong lane, and returns how many. `p_queue` is null if it has no settings.
CREATE OR REPLACE FUNCTION pinwork.move_to_lanes(p_name text, p_queue pinwork.queues) RETURNS integer
LANGUAGE plpgsql SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
  v_tids tid[] := ARRAY(
    SELECT job.ctid FROM (VALUES (-1, -1), (0, 0), (1, 2147483647)) AS lanes (first, last), LATERAL (
      SELECT ctid FROM pinwork.jobs WHERE stage = 'ready' AND queue = p_name AND lane BETWEEN first AND last
      FOR UPDATE SKIP LOCKED
    ) job
    WHERE first <> pinwork.lane_of(p_queue, 1) LIMIT 5000
  );
BEGIN
  IF cardinality(v_tids) > 0 THEN
    UPDATE pinwork.jobs SET lane = pinwork.lane_of(p_queue, app_id) WHERE ctid = ANY (v_tids);
  END IF;
  RETURN cardinality(v_tids);
END
$$;

-- The same by the queue's name. Release 1 says in `p_capped` what it has just set, which is not all that counts.
CREATE OR REPLACE FUNCTION pinwork.sort_lanes(p_queue text, p_capped boolean DEFAULT NULL) RETURNS integer
LANGUAGE plpgsql SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
  v_queue pinwork.queues;
BEGIN
  SELECT * INTO v_queue FROM pinwork.queues WHERE name = p_queue;
  RETURN pinwork.move_to_lanes(p_queue, v_queue);
END
$$;
