-- Sets a consumer's position, and gives its row unless it is not at `p_expect`. One that does not exist is at 0.
CREATE OR REPLACE FUNCTION pinwork.save_checkpoint(p_name text, p_app_id integer, p_position bigint, p_expect bigint)
RETURNS SETOF pinwork.consumers LANGUAGE plpgsql AS $$
BEGIN
  RETURN QUERY
  INSERT INTO pinwork.consumers AS c (name, app_id, position)
  SELECT p_name, p_app_id, p_position
  WHERE coalesce(p_expect, 0) = 0
     OR EXISTS (SELECT FROM pinwork.consumers WHERE name = p_name AND app_id IS NOT DISTINCT FROM p_app_id)
  ON CONFLICT (name, app_id) DO UPDATE SET position = excluded.position, updated_at = excluded.updated_at
  WHERE c.position = coalesce(p_expect, c.position)
  RETURNING c.*;
END
$$;
