-- How many of the `p_room` most urgent jobs lie in each range of the index, which is a lane and a shape. A lane gives at
-- most its own room. Only jobs count that come after `p_rank`, `p_since` and `p_id`, and that the worker may take.
--
-- Reading `p_room` jobs of every range would be simplest, and forty times too much with forty kinds. So it reads twice
-- a fair share of each, and reads on only where all of those are among the most urgent. The result is the same.
CREATE OR REPLACE FUNCTION pinwork.share_room(
  p_queue text, p_kinds text[], p_versions integer[], p_room integer, p_lanes integer[], p_rooms integer[],
  p_rank integer, p_since timestamptz, p_id bigint,
  p_configs jsonb, p_max_suspicion integer, p_app_id integer, p_workflows boolean,
  OUT lanes integer[], OUT shapes integer[], OUT rooms integer[]
) LANGUAGE plpgsql AS $$
DECLARE
  v_depth integer := 2 * p_room / greatest(cardinality(p_lanes) * cardinality(p_kinds), 1) + 1;
BEGIN
  WITH leading_jobs AS MATERIALIZED (
    SELECT *, row_number() OVER (ORDER BY rank, run_at, id ROWS UNBOUNDED PRECEDING) AS place
    FROM (
      SELECT l.lane, l.room, first_in_lane.*
      FROM unnest(p_lanes, p_rooms) AS l (lane, room), LATERAL (
        SELECT shape, job.* FROM generate_subscripts(p_kinds, 1) AS shape, LATERAL (
          SELECT -priority AS rank, run_at, id FROM pinwork.jobs j, pinwork.if_readable(p_configs, j.config_id)
          WHERE stage = 'ready' AND queue = p_queue AND j.lane = l.lane
            AND kind = p_kinds[shape] AND version = p_versions[shape] AND (-priority, run_at, id) > (p_rank, p_since, p_id)
            AND pinwork.may_take(j, p_max_suspicion, p_app_id, p_workflows)
          ORDER BY -priority, run_at, id LIMIT least(l.room, v_depth)
        ) job
        ORDER BY rank, run_at, id LIMIT l.room
      ) first_in_lane
      ORDER BY rank, run_at, id LIMIT p_room
    ) first_of_all
  ), read_out AS (
    SELECT lane, room, shape, max(place) AS place FROM leading_jobs
    GROUP BY lane, room, shape HAVING count(*) = v_depth AND room > v_depth
  ), candidates AS (
    SELECT lane, room, shape, rank, run_at, id FROM leading_jobs
    UNION ALL
    SELECT r.lane, r.room, r.shape, job.* FROM read_out r, LATERAL (
      SELECT -priority, run_at, id FROM pinwork.jobs j, pinwork.if_readable(p_configs, j.config_id)
      WHERE stage = 'ready' AND queue = p_queue AND j.lane = r.lane
        AND kind = p_kinds[r.shape] AND version = p_versions[r.shape] AND (-priority, run_at, id) > (p_rank, p_since, p_id)
        AND pinwork.may_take(j, p_max_suspicion, p_app_id, p_workflows)
      ORDER BY -priority, run_at, id OFFSET v_depth LIMIT least(r.room - v_depth, p_room - r.place)
    ) job
  )
  SELECT array_agg(lane), array_agg(shape), array_agg(count) INTO lanes, shapes, rooms
  FROM (
    SELECT lane, shape, count(*) FROM (
      SELECT lane, shape FROM (
        SELECT *, row_number() OVER (PARTITION BY lane ORDER BY rank, run_at, id ROWS UNBOUNDED PRECEDING) AS in_lane
        FROM candidates
      ) numbered
      WHERE in_lane <= room ORDER BY rank, run_at, id LIMIT p_room
    ) chosen
    GROUP BY lane, shape
  ) shares;
END
$$;
