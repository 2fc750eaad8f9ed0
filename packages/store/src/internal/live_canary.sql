-- The canary that sends a ref's work to its candidate now, if there is one. One that is overdue, or whose ref release 1
-- has moved, stops doing so at once, though it is `running` until maintenance has seen that.
CREATE OR REPLACE FUNCTION pinwork.live_canary(p_app_id integer, p_ref text) RETURNS TABLE (
  id bigint, step integer, percent integer, salt uuid, stable_id bigint, stable text, candidate_id bigint, candidate text
) LANGUAGE plpgsql STABLE ROWS 1 AS $$
BEGIN
  RETURN QUERY
  SELECT c.id, c.step, (c.steps -> c.step - 1 -> 'percent')::integer, c.salt, c.stable_id, c.stable, c.candidate_id, c.candidate
  FROM pinwork.ref_canaries c
  WHERE c.app_id = p_app_id AND c.ref = p_ref AND c.state = 'running' AND c.deadline_at > statement_timestamp()
    AND c.rollout = (SELECT max(r.number) FROM pinwork.rollouts r WHERE r.app_id = p_app_id AND r.ref = p_ref);
END
$$;
