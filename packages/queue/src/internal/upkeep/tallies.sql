-- The trigger's argument is 1 for rows that came and -1 for rows that went.
CREATE OR REPLACE FUNCTION pinwork.tally_jobs() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO pinwork.job_tallies (jobs, app_id, queue)
  SELECT count(*) * TG_ARGV[0]::integer, app_id, queue FROM changed GROUP BY app_id, queue;
  RETURN NULL;
END
$$;

CREATE OR REPLACE FUNCTION pinwork.tally_finished_jobs() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO pinwork.job_tallies (jobs, app_id, queue, state)
  SELECT count(*) * TG_ARGV[0]::integer, app_id, queue, state FROM changed GROUP BY app_id, queue, state;
  RETURN NULL;
END
$$;

CREATE OR REPLACE FUNCTION pinwork.tally_moved_job() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  -- On Citus the trigger is on a shard, whose name ends in a number.
  IF TG_TABLE_NAME LIKE 'jobs%' THEN
    INSERT INTO pinwork.job_tallies (jobs, app_id, queue) VALUES (-1, OLD.app_id, OLD.queue), (1, NEW.app_id, NEW.queue);
  ELSE
    INSERT INTO pinwork.job_tallies (jobs, app_id, queue, state)
    VALUES (-1, OLD.app_id, OLD.queue, OLD.state), (1, NEW.app_id, NEW.queue, NEW.state);
  END IF;
  RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER tally_insert AFTER INSERT ON pinwork.jobs REFERENCING NEW TABLE AS changed
FOR EACH STATEMENT EXECUTE FUNCTION pinwork.tally_jobs(1);

CREATE OR REPLACE TRIGGER tally_delete AFTER DELETE ON pinwork.jobs REFERENCING OLD TABLE AS changed
FOR EACH STATEMENT EXECUTE FUNCTION pinwork.tally_jobs('-1');

CREATE OR REPLACE TRIGGER tally_update AFTER UPDATE OF queue ON pinwork.jobs
FOR EACH ROW WHEN (OLD.queue <> NEW.queue) EXECUTE FUNCTION pinwork.tally_moved_job();

CREATE OR REPLACE TRIGGER tally_insert AFTER INSERT ON pinwork.finished_jobs REFERENCING NEW TABLE AS changed
FOR EACH STATEMENT EXECUTE FUNCTION pinwork.tally_finished_jobs(1);

CREATE OR REPLACE TRIGGER tally_delete AFTER DELETE ON pinwork.finished_jobs REFERENCING OLD TABLE AS changed
FOR EACH STATEMENT EXECUTE FUNCTION pinwork.tally_finished_jobs('-1');

CREATE OR REPLACE TRIGGER tally_update AFTER UPDATE OF queue, state ON pinwork.finished_jobs
FOR EACH ROW EXECUTE FUNCTION pinwork.tally_moved_job();

-- Replaces the rows of each count with their sum.
CREATE OR REPLACE FUNCTION pinwork.fold_tallies() RETURNS void LANGUAGE plpgsql SET jit = off AS $$
BEGIN
  IF pg_try_advisory_xact_lock('pinwork.job_tallies'::regclass::oid::integer, 0) THEN
    WITH folded AS (
      DELETE FROM pinwork.job_tallies WHERE ctid = ANY (ARRAY(
        SELECT ctid FROM (
          SELECT ctid, count(*) OVER (PARTITION BY app_id, queue, state) FROM pinwork.job_tallies
        ) tallies WHERE count > 1
      ))
      RETURNING *
    )
    INSERT INTO pinwork.job_tallies (jobs, app_id, queue, state)
    SELECT sum(jobs), app_id, queue, state FROM folded GROUP BY app_id, queue, state HAVING sum(jobs) <> 0;
  END IF;
END
$$;
