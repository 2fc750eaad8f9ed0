-- In a queue that limits its groups, every ready job is in lane -1, which has an index by group. A claim hops from
-- group to group there, so a group at its limit costs it one hop, however many jobs wait in that group.
-- An application's jobs that have no group take their turn as the group '', which has no limit.

-- The condition of the index jobs_by_group. It does not imply `stage = 'ready'`, so no plan can use jobs_ready instead.
CREATE OR REPLACE FUNCTION pinwork.awaits_turn(job pinwork.jobs) RETURNS boolean
LANGUAGE sql IMMUTABLE RETURN CASE WHEN job.lane < 0 THEN job.stage END = 'ready';

-- Locks up to `p_max` jobs within all of the queue's limits, and gives them in the order taken: the highest priority
-- first, and within it the groups in turn, from where the last claim stopped.
CREATE OR REPLACE FUNCTION pinwork.take_turns(
  p_queue text, p_kinds text[], p_versions integer[], p_max integer,
  p_configs jsonb, p_max_suspicion integer, p_app_id integer, p_workflows boolean
) RETURNS tid[] LANGUAGE plpgsql SET enable_sort = off AS $$
DECLARE
  c_last_app CONSTANT integer := coalesce(p_app_id + 1, 2147483647);
  v_room   integer;
  v_queue  pinwork.queues;
  v_before timestamptz;
  v_rank   integer := -2147483647;
  v_busy   jsonb;
  v_taken  jsonb;
  v_range  record;
  v_found  tid[];
  v_tids   tid[];
BEGIN
  -- From here on this claim has the queue's row, and sees the last one's work.
  SELECT room INTO v_room FROM pinwork.admit_jobs(p_queue, p_max, p_app_id);
  SELECT * INTO v_queue FROM pinwork.queues WHERE name = p_queue;
  v_before := date_trunc('milliseconds', clock_timestamp()) - pinwork.milliseconds(v_queue.group_rate_per_ms);
  IF v_room > 0 AND coalesce(v_queue.concurrency_per_group, v_queue.concurrency_per_app) IS NOT NULL THEN
    v_busy := pinwork.count_groups(p_queue, NULL);
  END IF;

  WHILE v_room > 0 LOOP
    -- The shapes that wait at the next priority, each in two ranges: the groups after its last turn, then the rest.
    -- No text holds U+0000, so a key followed by U+0001 is the very next key.
    FOR v_range IN
      SELECT next.*, pass.*
      FROM (
        SELECT kind, version, rank FROM unnest(p_kinds, p_versions) AS shape (kind, version), LATERAL (
          SELECT -priority AS rank FROM pinwork.jobs j
          WHERE pinwork.awaits_turn(j) AND queue = p_queue AND j.kind = shape.kind AND j.version = shape.version
            AND -priority > v_rank
          ORDER BY -priority LIMIT 1
        ) first
        ORDER BY rank FETCH FIRST ROW WITH TIES
      ) next LEFT JOIN pinwork.group_turns last ON (
        (last.queue, last.only_app, last.kind, last.version, last.priority)
          = (p_queue, coalesce(p_app_id, 0), next.kind, next.version, -next.rank)
      ), LATERAL (VALUES
        (1, last.app_id, last.group_key || chr(1), c_last_app, ''),
        (2, coalesce(p_app_id, 0), '', coalesce(last.app_id, c_last_app), coalesce(last.group_key || chr(1), ''))
      ) AS pass (number, from_app, from_key, to_app, to_key)
      WHERE from_app IS NOT NULL
      ORDER BY last.served_at NULLS FIRST, next.kind, next.version, number
    LOOP
      v_rank := v_range.rank;

      -- Each row is a group's turn, with the room that is left after it: in the claim, and in its application.
      WITH RECURSIVE turns (app_id, tids, room, app_room, from_app, from_key) AS (
        SELECT NULL::integer, NULL::tid[], v_room, NULL::integer, v_range.from_app, v_range.from_key COLLATE "C"
        UNION ALL
        SELECT g.app_id, taken.tids, t.room - cardinality(taken.tids), g.app_room - cardinality(taken.tids),
               g.app_id + CASE WHEN g.app_room <= cardinality(taken.tids) THEN 1 ELSE 0 END,
               CASE WHEN g.app_room <= cardinality(taken.tids) THEN '' ELSE g.key || chr(1) END
        FROM turns t, LATERAL (
          SELECT j.app_id, coalesce(group_key, '') AS key, CASE j.app_id
            WHEN t.app_id THEN t.app_room
            ELSE v_queue.concurrency_per_app - pinwork.count_in(v_busy, j.app_id, '') - pinwork.count_in(v_taken, j.app_id, '')
          END AS app_room
          FROM pinwork.jobs j
          WHERE pinwork.awaits_turn(j) AND queue = p_queue AND kind = v_range.kind AND version = v_range.version
            AND -priority = v_rank AND (j.app_id, coalesce(group_key, '')) >= (t.from_app, t.from_key)
          ORDER BY j.app_id, coalesce(group_key, '') LIMIT 1
        ) g, LATERAL (
          SELECT ARRAY(
            SELECT ctid FROM pinwork.jobs j
            WHERE pinwork.awaits_turn(j) AND queue = p_queue AND kind = v_range.kind AND version = v_range.version
              AND -priority = v_rank AND j.app_id = g.app_id AND coalesce(group_key, '') = g.key
              AND pinwork.may_take(j, p_configs, p_max_suspicion, NULL, p_workflows)
            ORDER BY run_at, id
            LIMIT greatest(0, least(t.room, g.app_room, CASE WHEN g.key <> '' THEN least(
              v_queue.concurrency_per_group - pinwork.count_in(v_busy, g.app_id, g.key),
              CASE WHEN v_before IS NOT NULL THEN v_queue.group_rate_limit - coalesce((
                SELECT jobs - total + (
                  SELECT total FROM pinwork.group_starts WHERE (group_key, app_id, queue) = (g.key, g.app_id, p_queue)
                  ORDER BY started_at DESC, total DESC LIMIT 1
                )
                FROM pinwork.group_starts WHERE (group_key, app_id, queue) = (g.key, g.app_id, p_queue) AND started_at >= v_before
                ORDER BY started_at, total LIMIT 1
              ), 0) END
            ) - pinwork.count_in(v_taken, g.app_id, g.key) END))
            FOR UPDATE SKIP LOCKED
          ) AS tids
          WHERE (g.app_id, g.key) < (v_range.to_app, v_range.to_key)
          OFFSET 0
        ) taken
        WHERE t.room > 0
      )
      SELECT array_agg(tid) INTO v_found FROM (SELECT unnest(tids) AS tid FROM turns) found;
      CONTINUE WHEN v_found IS NULL;

      v_tids := v_tids || v_found;
      v_room := v_room - cardinality(v_found);
      EXIT WHEN v_room = 0;
      v_taken := pinwork.count_groups(NULL, v_tids);
    END LOOP;
    EXIT WHEN NOT FOUND;
  END LOOP;
  RETURN v_tids;
END
$$;
