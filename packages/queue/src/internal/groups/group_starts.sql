-- Notes that these jobs start: the last one's group has had its turn, and each counts against its group's rate.
CREATE OR REPLACE FUNCTION pinwork.note_group_starts(p_queue pinwork.queues, p_app_id integer, p_tids tid[], p_at timestamptz)
RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO pinwork.group_turns (queue, only_app, kind, version, priority, app_id, group_key, served_at)
  SELECT queue, coalesce(p_app_id, 0), kind, version, priority, app_id, coalesce(group_key, ''), clock_timestamp()
  FROM pinwork.jobs WHERE ctid = p_tids[cardinality(p_tids)]
  ON CONFLICT (queue, only_app, kind, version, priority) DO UPDATE
  SET app_id = excluded.app_id, group_key = excluded.group_key, served_at = excluded.served_at;

  IF p_queue.group_rate_limit IS NOT NULL THEN
    INSERT INTO pinwork.group_starts (queue, app_id, group_key, started_at, jobs, total)
    SELECT p_queue.name, app_id, group_key, p_at, count(*), count(*) + coalesce((
      SELECT total FROM pinwork.group_starts s
      WHERE s.group_key = j.group_key AND s.app_id = j.app_id AND queue = p_queue.name
      ORDER BY started_at DESC, total DESC LIMIT 1
    ), 0)
    FROM pinwork.jobs j WHERE ctid = ANY (p_tids) AND group_key IS NOT NULL GROUP BY app_id, group_key;
  END IF;
END
$$;

-- A queue's groups regain room at as many times as there are groups. So while jobs wait, and some have started lately,
-- idle workers look twenty times in a window, and not at each of those times.
CREATE OR REPLACE FUNCTION pinwork.group_rate_wait(p_queue pinwork.queues) RETURNS interval LANGUAGE plpgsql AS $$
DECLARE
  v_window interval := pinwork.milliseconds(p_queue.group_rate_per_ms);
BEGIN
  RETURN (
    SELECT v_window / 20 FROM pinwork.group_turns
    WHERE queue = p_queue.name AND served_at > clock_timestamp() - 2 * v_window
      AND EXISTS (
        SELECT FROM pinwork.jobs j
        WHERE pinwork.awaits_turn(j) AND pinwork.turn_key(j) COLLATE "C" BETWEEN p_queue.name || ' ' AND p_queue.name || ' :'
      )
    LIMIT 1
  );
END
$$;

-- Removes the starts that have left their window, and turns that are older than any window. The starts have no index
-- by age, which every claim would pay for, so this is one pass by one caller at a time.
CREATE OR REPLACE FUNCTION pinwork.prune_groups() RETURNS void LANGUAGE plpgsql SET jit = off AS $$
BEGIN
  IF pg_try_advisory_xact_lock('pinwork.group_starts'::regclass::oid::integer, 0) THEN
    DELETE FROM pinwork.group_starts s USING pinwork.queues q
    WHERE q.name = s.queue AND started_at < now() - (coalesce(group_rate_per_ms, 0) + 1000.0) * interval '1 millisecond';
    DELETE FROM pinwork.group_turns WHERE served_at < now() - interval '30 days';
  END IF;
END
$$;
