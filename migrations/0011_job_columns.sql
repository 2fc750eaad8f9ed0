-- What jobs gain. Every column is null by default, so no row is rewritten.

-- Lets the calls end that began before the last migration was committed.
SELECT pg_sleep(0.5) FROM pinwork.job_numbers WHERE is_called;

-- Every lock that this transaction needs, in the order in which the queue takes them. Locking the view also locks
-- its two tables.
LOCK pinwork.applications, pinwork.configs IN SHARE ROW EXCLUSIVE MODE;
LOCK pinwork.all_jobs IN ACCESS EXCLUSIVE MODE;

ALTER TABLE pinwork.jobs
  -- Who ran the latest attempt. There is no foreign key: jobs outlive their workers.
  ADD worker uuid,
  -- How many of its workers have died under the job.
  ADD crashes integer;

ALTER TABLE pinwork.finished_jobs
  ADD worker uuid;

ALTER TABLE pinwork.jobs
  ADD group_key text COLLATE "C",
  -- What its handlers have reported: the latest progress, and the newest log lines of all attempts.
  ADD progress jsonb,
  ADD logs jsonb;

ALTER TABLE pinwork.finished_jobs
  ADD group_key text COLLATE "C",
  ADD progress jsonb,
  ADD logs jsonb;

ALTER TYPE pinwork.job_run ADD ATTRIBUTE group_key text;

-- The canary that drew the job, and to which side. `canary_step` is the step of the draw, until the job has counted.
ALTER TABLE pinwork.jobs ADD canary_id bigint, ADD canary_step integer, ADD on_candidate boolean;
ALTER TABLE pinwork.finished_jobs ADD canary_id bigint, ADD canary_step integer, ADD on_candidate boolean;

ALTER TABLE pinwork.jobs
  -- True for a job that has dependencies, steps or signals, and otherwise null.
  ADD workflow boolean,
  -- The signal that it was given back to wait for, until it is claimed again.
  ADD awaited_signal text COLLATE "C";

-- A run waits if it has `after_ids`, which may be empty beside `after_places`: those of earlier jobs, from 1.
ALTER TYPE pinwork.job_run
  ADD ATTRIBUTE after_ids bigint[], ADD ATTRIBUTE after_places integer[], ADD ATTRIBUTE on_dependency_failure text;

-- These come back with more arguments, which have defaults for the calls that are under way.
DROP FUNCTION pinwork.admit_jobs, pinwork.lease_jobs, pinwork.with_error;
