-- How many jobs each group has, of those that run in a queue and those at some places; under the group '', each
-- application. A heartbeat moves a running job's row, so those must be found and counted in one statement.
CREATE OR REPLACE FUNCTION pinwork.count_groups(p_running_in text, p_tids tid[]) RETURNS jsonb LANGUAGE plpgsql AS $$
BEGIN
  RETURN (
    WITH groups AS (
      SELECT app_id, group_key, count(*) FROM (
        SELECT app_id, group_key FROM pinwork.jobs WHERE stage = 'running' AND queue = p_running_in
        UNION ALL
        SELECT app_id, group_key FROM pinwork.jobs WHERE ctid = ANY (p_tids)
      ) jobs GROUP BY app_id, group_key
    )
    SELECT jsonb_object_agg(app_id::text || ' ' || group_key, count) FROM (
      SELECT * FROM groups WHERE group_key IS NOT NULL
      UNION ALL
      SELECT app_id, '', sum(count) FROM groups GROUP BY app_id
    ) counts
  );
END
$$;

-- One count out of what count_groups gave.
CREATE OR REPLACE FUNCTION pinwork.count_in(counts jsonb, app_id integer, group_key text) RETURNS integer
LANGUAGE sql IMMUTABLE
RETURN CASE WHEN counts IS NULL THEN 0 ELSE coalesce((counts -> (app_id::text || ' ' || group_key))::integer, 0) END;
