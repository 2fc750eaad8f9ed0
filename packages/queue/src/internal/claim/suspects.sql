-- A crash takes every job in its process, and they are all claimed together again. So that the one at fault does not
-- use up the others' attempts, a suspect never shares a process with another job that has been through a crash.

-- 0 for a job that has been through no crash, 2 for a suspect, and 1 between. A suspect's worker has died under it
-- twice, or once when this attempt is its last. So with attempts to spare, one killed worker makes no suspects.
CREATE OR REPLACE FUNCTION pinwork.suspicion(job pinwork.jobs) RETURNS integer LANGUAGE sql IMMUTABLE RETURN CASE
  WHEN job.crashes IS NULL THEN 0
  WHEN job.crashes > 1 OR job.attempt + (job.stage <> 'running')::integer >= job.max_attempts THEN 2
  ELSE 1
END;

-- What a worker may take of these jobs, some of which have been through a crash: the `suspect` alone, or else jobs up
-- to a `suspicion`. The claims of one process take turns here, and the statements after the lock see the last one's work.
CREATE OR REPLACE FUNCTION pinwork.keep_apart(p_worker uuid, p_tids tid[], OUT suspect tid, OUT suspicion integer)
LANGUAGE plpgsql AS $$
DECLARE
  v_process uuid := (SELECT process FROM pinwork.seen_workers WHERE id = p_worker);
  v_running integer;
BEGIN
  IF v_process IS NULL THEN
    suspicion := 2;
    RETURN;
  END IF;
  PERFORM pg_advisory_xact_lock('pinwork.seen_workers'::regclass::oid::integer, hashtext(v_process::text));

  SELECT max(pinwork.suspicion(j)) INTO v_running FROM pinwork.jobs j
  WHERE stage = 'running' AND crashes IS NOT NULL
    AND (SELECT process FROM pinwork.seen_workers WHERE id = j.worker) = v_process;
  suspicion := CASE v_running WHEN 2 THEN 0 ELSE 1 END;

  IF v_running IS NULL THEN
    SELECT CASE pinwork.suspicion(j) WHEN 2 THEN ctid END INTO suspect FROM pinwork.jobs j
    WHERE ctid = ANY (p_tids) AND crashes IS NOT NULL ORDER BY -priority, run_at, id LIMIT 1;
  END IF;
END
$$;
