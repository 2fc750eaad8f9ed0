-- Locks up to `p_max` jobs within all of the queue's limits, and gives them in the order taken: the highest priority
-- first, and within it the groups in turn, from where the last claim stopped. It hops from group to group in the index,
-- so a group at its limit costs one hop, however many jobs wait in it. An application's jobs that have no group take
-- their turn together, with no limit.
--
-- Turn keys are compared as bytes. A ':' comes after every digit, and since no text holds U+0000, a key followed by
-- U+0001 is the very next key.
CREATE OR REPLACE FUNCTION pinwork.take_turns(
  p_queue text, p_kinds text[], p_versions integer[], p_max integer,
  p_configs jsonb, p_max_suspicion integer, p_app_id integer, p_workflows boolean
) RETURNS tid[] LANGUAGE plpgsql SET enable_sort = off AS $$
DECLARE
  v_room   integer;
  v_queue  pinwork.queues;
  v_before timestamptz;
  v_rank   integer := 999;
  v_busy   jsonb;
  v_taken  jsonb;
  v_range  record;
  v_found  tid[];
  v_tids   tid[];
BEGIN
  -- From here on this claim has the queue's row, and sees the last one's work.
  SELECT room INTO v_room FROM pinwork.admit_jobs(p_queue, p_max);
  SELECT * INTO v_queue FROM pinwork.queues WHERE name = p_queue;
  v_before := date_trunc('milliseconds', clock_timestamp()) - pinwork.milliseconds(v_queue.group_rate_per_ms);
  IF v_room > 0 AND coalesce(v_queue.concurrency_per_group, v_queue.concurrency_per_app) IS NOT NULL THEN
    v_busy := pinwork.count_groups(p_queue, NULL);
  END IF;

  WHILE v_room > 0 LOOP
    -- The shapes that wait at the next priority, each in two ranges: the groups after its last turn, then the rest.
    FOR v_range IN
      SELECT rank, base, pass.*
      FROM (
        SELECT kind, version, rank, prefix || rank::text AS base
        FROM unnest(p_kinds, p_versions) AS shape (kind, version), pinwork.shape_prefix(p_queue, kind, version) AS prefix, LATERAL (
          SELECT 2000 - priority AS rank FROM pinwork.jobs j
          WHERE pinwork.awaits_turn(j) AND pinwork.turn_key(j) COLLATE "C" BETWEEN prefix || (v_rank + 1)::text AND prefix || ':'
          ORDER BY pinwork.turn_key(j) COLLATE "C" LIMIT 1
        ) first
        ORDER BY rank FETCH FIRST ROW WITH TIES
      ) next LEFT JOIN pinwork.group_turns last ON (
        (last.queue, last.only_app, last.kind, last.version, last.priority)
          = (p_queue, coalesce(p_app_id, 0), next.kind, next.version, 2000 - rank)
      ), LATERAL (
        SELECT base || coalesce(pinwork.app_digits(p_app_id), '') AS first_key,
               base || pinwork.app_digits(last.app_id) || last.group_key || chr(1) AS next_key,
               base || coalesce(pinwork.app_digits(p_app_id + 1), ':') AS end_key
      ) keys, LATERAL (VALUES (1, next_key, end_key), (2, first_key, coalesce(next_key, end_key))) AS pass (number, from_key, to_key)
      WHERE from_key IS NOT NULL
      ORDER BY last.served_at NULLS FIRST, next.kind, next.version, number
    LOOP
      v_rank := v_range.rank;

      -- Each row is a group's turn, with the room that is left after it: in the claim, and in its application.
      WITH RECURSIVE turns (app_id, tids, room, app_room, from_key) AS (
        SELECT NULL::integer, NULL::tid[], v_room, NULL::integer, v_range.from_key COLLATE "C"
        UNION ALL
        SELECT g.app_id, taken.tids, t.room - cardinality(taken.tids), g.app_room - cardinality(taken.tids), CASE
          WHEN g.app_room <= cardinality(taken.tids) THEN v_range.base || pinwork.app_digits(g.app_id + 1)
          ELSE g.turn_key || chr(1)
        END COLLATE "C"
        FROM turns t, LATERAL (
          SELECT pinwork.turn_key(j) COLLATE "C" AS turn_key, j.app_id, group_key AS key, CASE j.app_id
            WHEN t.app_id THEN t.app_room
            ELSE v_queue.concurrency_per_app - pinwork.count_in(v_busy, j.app_id, '') - pinwork.count_in(v_taken, j.app_id, '')
          END AS app_room
          FROM pinwork.jobs j WHERE pinwork.awaits_turn(j) AND pinwork.turn_key(j) COLLATE "C" >= t.from_key
          ORDER BY 1 LIMIT 1
        ) g, LATERAL (
          SELECT ARRAY(
            SELECT j.ctid FROM pinwork.jobs j, pinwork.if_readable(p_configs, j.config_id)
            WHERE pinwork.awaits_turn(j) AND pinwork.turn_key(j) COLLATE "C" = g.turn_key
              AND pinwork.may_take(j, p_max_suspicion, NULL, p_workflows)
            ORDER BY run_at, id
            LIMIT greatest(0, least(t.room, g.app_room, CASE WHEN g.key IS NOT NULL THEN least(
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
            FOR UPDATE OF j SKIP LOCKED
          ) AS tids
          WHERE g.turn_key < v_range.to_key COLLATE "C"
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
