-- Lets the next job go in each line whose head has just ended, and gives the queues of those jobs. `p_lines` holds lists
-- of [application, order key, whether the job was the head]. Until this commits, everyone else still sees the old head,
-- so nobody chooses another. That takes the work off the claim, for which a worker's free slots wait.
--
-- Every other line gets a nudge. So does the first, since a nudge also sends the next claim back to the queue's start.
CREATE OR REPLACE FUNCTION pinwork.pass_on_turns(p_lines jsonb) RETURNS text[] LANGUAGE plpgsql AS $$
DECLARE
  -- Under an older snapshot, locking a job that has changed since would fail the transaction.
  v_current boolean := current_setting('transaction_isolation') = 'read committed';
  v_tids    tid[];
BEGIN
  WITH heads AS MATERIALIZED (
    SELECT place, line.app_id, line.order_key, CASE WHEN v_current AND (ended -> 2)::boolean THEN (
      SELECT job.tid FROM pinwork.next_in_line(line.app_id, line.order_key) next, LATERAL (
        SELECT j.ctid AS tid FROM pinwork.jobs j WHERE j.ctid = next.tid AND j.xmin = next.writer FOR UPDATE SKIP LOCKED
      ) job
    ) END AS tid
    FROM jsonb_path_query(p_lines, '$[*][*]') WITH ORDINALITY AS lines (ended, place),
         LATERAL (SELECT (ended -> 0)::integer AS app_id, ended ->> 1 AS order_key OFFSET 0) line
  ), nudged AS (
    INSERT INTO pinwork.line_nudges (app_id, order_key) SELECT app_id, order_key FROM heads WHERE tid IS NULL OR place = 1
  )
  SELECT array_agg(tid) INTO v_tids FROM heads WHERE tid IS NOT NULL;
  RETURN pinwork.unblock_jobs(v_tids);
END
$$;
