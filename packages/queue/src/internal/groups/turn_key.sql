-- In a queue that limits its groups, every ready job is in lane -1, which has the index jobs_by_group.

-- That index's condition. It does not imply `stage = 'ready'`, so no plan can use jobs_ready instead.
CREATE OR REPLACE FUNCTION pinwork.awaits_turn(job pinwork.jobs) RETURNS boolean
LANGUAGE sql IMMUTABLE RETURN CASE WHEN job.lane < 0 THEN job.stage END = 'ready';

-- An application's part of a turn key: always eleven digits.
CREATE OR REPLACE FUNCTION pinwork.app_digits(app_id integer) RETURNS text
LANGUAGE sql IMMUTABLE RETURN (app_id + 10000000000)::text;

-- That index's first column: the job's queue and shape, four digits that fall as its priority rises, its application
-- and its group. They are one text because a hop to the next group tests every entry up to the end of the index's
-- page, which with six columns takes several times as long.
CREATE OR REPLACE FUNCTION pinwork.turn_key(job pinwork.jobs) RETURNS text LANGUAGE sql IMMUTABLE
RETURN job.queue || ' ' || length(job.kind)::text || ' ' || job.kind || ' ' || job.version::text || ' '
  || (2000 - job.priority)::text || pinwork.app_digits(job.app_id) || coalesce(job.group_key, '');

-- What the turn keys of one shape begin with.
CREATE OR REPLACE FUNCTION pinwork.shape_prefix(queue text, kind text, version integer) RETURNS text
LANGUAGE sql IMMUTABLE RETURN queue || ' ' || length(kind)::text || ' ' || kind || ' ' || version::text || ' ';
