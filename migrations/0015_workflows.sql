-- Jobs that wait for jobs, and what a job saves on its way. These tables have no foreign keys, since a job's row moves
-- between two tables: forget_jobs and remove_application_jobs do the cascade.

-- One row for each job that another waits for. Each ending writes its own row, so no two settlements share one.
CREATE TABLE pinwork.job_dependencies (
  job_id        bigint NOT NULL,
  dependency_id bigint NOT NULL,
  app_id        integer NOT NULL,
  on_failure    text NOT NULL,
  -- The state in which the dependency ended, or 'gone' once it has been pruned or erased.
  ending        text,
  met           boolean NOT NULL GENERATED ALWAYS AS (
    ending IS NOT NULL AND (ending = 'completed' OR on_failure = 'run' AND ending <> 'gone')
  ) STORED,
  PRIMARY KEY (app_id, job_id, dependency_id)
);

CREATE INDEX job_dependencies_by_dependency ON pinwork.job_dependencies (dependency_id);
CREATE INDEX job_dependencies_unmet ON pinwork.job_dependencies (job_id, dependency_id) WHERE NOT met;

-- A note to look at some jobs once its transaction has committed, when everything that it raced with can be seen.
CREATE TABLE pinwork.dependency_nudges (
  id      bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  xact    bigint NOT NULL,
  app_id  integer NOT NULL,
  job_ids bigint[] NOT NULL,
  -- Null when the jobs are dependencies, which may have ended unnoticed. Otherwise they are dependents, which may be
  -- free to go, or are to be cancelled for the reason in their place.
  reasons text[]
);

-- A step, a sleep or a signal. A signal and the wait for it share a row, so whichever ends it first stands.
CREATE TABLE pinwork.job_steps (
  job_id     bigint NOT NULL,
  -- Null for a signal that came before its wait.
  started_at timestamptz,
  -- Null while the job sleeps or waits.
  ended_at   timestamptz,
  -- When a sleep is over, or a wait runs out.
  deadline   timestamptz,
  app_id     integer NOT NULL,
  size       integer NOT NULL DEFAULT 0,
  is_signal  boolean NOT NULL,
  name       text COLLATE "C" NOT NULL,
  -- Not jsonb, which would give a replay the keys in another order. Null for a sleep, and for a wait that ran out.
  value      json,
  PRIMARY KEY (app_id, job_id, is_signal, name)
);
