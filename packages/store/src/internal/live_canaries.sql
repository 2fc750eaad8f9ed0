-- The canaries that send work to their candidates now. One that is overdue, or whose ref release 1 has moved, drops
-- out at once, though it is `running` until maintenance has seen that.
CREATE OR REPLACE VIEW pinwork.live_canaries AS
SELECT id, app_id, ref, rollout, step, (steps -> step - 1 -> 'percent')::integer AS percent, salt,
       stable_id, stable, candidate_id, candidate
FROM pinwork.canaries c
WHERE state = 'running' AND deadline_at > statement_timestamp()
  AND rollout = (SELECT max(number) FROM pinwork.rollouts WHERE app_id = c.app_id AND ref = c.ref);
