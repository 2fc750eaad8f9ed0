-- The lanes in which a worker could start a job, in the order of those jobs, and the room that each has under the cap.
-- It hops through the index from one lane and shape to the next, however many jobs wait in each, and over a full lane.
CREATE OR REPLACE FUNCTION pinwork.open_lanes(
  p_queue text, p_kinds text[], p_versions integer[], p_cap integer,
  p_configs jsonb, p_max_suspicion integer, p_app_id integer, p_workflows boolean,
  OUT lanes integer[], OUT rooms integer[]
) LANGUAGE plpgsql AS $$
DECLARE
  v_running jsonb := pinwork.count_groups(p_queue, NULL);
BEGIN
  WITH RECURSIVE heads (lane, kind, version, rank, run_at, id, room, wanted) AS (
    SELECT coalesce(p_app_id, 1) - 1, '' COLLATE "C", 0, 0, NULL::timestamptz, NULL::bigint, 0, false
    UNION ALL
    SELECT head.* FROM heads last, LATERAL (
      SELECT j.lane, j.kind, j.version, -j.priority, j.run_at, j.id, l.room, r.wanted
      FROM pinwork.jobs j, LATERAL (SELECT p_cap - pinwork.count_in(v_running, j.lane, '') AS room) l, LATERAL (
        SELECT l.room > 0 AND j.lane = coalesce(p_app_id, j.lane)
           AND (j.kind, j.version) IN (SELECT * FROM unnest(p_kinds, p_versions)) AS wanted
      ) r
      WHERE stage = 'ready' AND queue = p_queue
        AND (j.lane, j.kind, j.version) > (last.lane + (last.room <= 0)::integer, CASE WHEN last.room > 0 THEN last.kind ELSE '' END, last.version)
        AND (
          pinwork.may_take(j, p_max_suspicion, p_app_id, p_workflows)
          AND EXISTS (SELECT FROM pinwork.if_readable(p_configs, j.config_id))
          OR NOT r.wanted
        )
      ORDER BY j.lane, j.kind, j.version, -j.priority, j.run_at, j.id LIMIT 1
    ) head
    WHERE last.lane <= coalesce(p_app_id, last.lane)
  )
  SELECT array_agg(lane), array_agg(room) INTO lanes, rooms FROM (
    SELECT lane, room FROM (
      SELECT DISTINCT ON (lane) * FROM heads WHERE wanted ORDER BY lane, rank, run_at, id
    ) firsts ORDER BY rank, run_at, id
  ) ordered;
END
$$;

-- What share_room gives over all of a capped queue's lanes. Each lane that it reads costs as much as two jobs do, so it
-- tries the first few. If the room is filled before the last of those gives a job, no later lane could give one either.
CREATE OR REPLACE FUNCTION pinwork.share_lanes(
  p_queue text, p_kinds text[], p_versions integer[], p_room integer, p_cap integer,
  p_configs jsonb, p_max_suspicion integer, p_app_id integer, p_workflows boolean,
  OUT lanes integer[], OUT shapes integer[], OUT rooms integer[]
) LANGUAGE plpgsql AS $$
DECLARE
  v_open  record := pinwork.open_lanes(p_queue, p_kinds, p_versions, p_cap, p_configs, p_max_suspicion, p_app_id, p_workflows);
  v_count integer;
BEGIN
  FOREACH v_count IN ARRAY ARRAY[least(p_room / 4 + 2, p_room), p_room] LOOP
    SELECT * INTO lanes, shapes, rooms FROM pinwork.share_room(
      p_queue, p_kinds, p_versions, p_room, v_open.lanes[:v_count], v_open.rooms[:v_count], -2147483647, '-infinity', 0,
      p_configs, p_max_suspicion, p_app_id, p_workflows
    );
    EXIT WHEN v_count = p_room OR v_open.lanes[v_count + 1] IS NULL
      OR v_open.lanes[v_count] <> ALL (lanes) AND (SELECT sum(room) FROM unnest(rooms) AS room) = p_room;
  END LOOP;
END
$$;
