-- Canaries: a new config on trial, on a share of a ref's work.

-- Whoever changes a canary holds its ref's row in pinwork.refs. Enqueues, claims and settlements only read it.
CREATE TABLE pinwork.ref_canaries (
  id              bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  -- These keep both configs from collection. They cascade, since deleting an application may reach its configs first.
  stable_id       bigint NOT NULL REFERENCES pinwork.configs (id) ON DELETE CASCADE,
  candidate_id    bigint NOT NULL REFERENCES pinwork.configs (id) ON DELETE CASCADE,
  created_at      timestamptz NOT NULL,
  deadline_at     timestamptz NOT NULL,
  step_started_at timestamptz NOT NULL,
  -- When the step was first seen to have had its time and its successes.
  step_met_at     timestamptz,
  ended_at        timestamptz,
  app_id          integer NOT NULL REFERENCES pinwork.applications ON DELETE CASCADE,
  -- The ref's rollout when the canary started.
  rollout         integer NOT NULL,
  -- The current one of `steps`, from 1.
  step            integer NOT NULL,
  -- Draws the subjects afresh for each canary.
  salt            uuid NOT NULL,
  app             text COLLATE "C" NOT NULL,
  ref             text COLLATE "C" NOT NULL,
  state           text NOT NULL CHECK (state IN ('running', 'promoted', 'rolled-back', 'aborted')),
  stable          text NOT NULL,
  candidate       text NOT NULL,
  steps           jsonb NOT NULL,
  message         text,
  reason          text,
  -- Its rows of canary_tallies, summed, once it has ended.
  tallies         jsonb,
  CHECK ((state = 'running') = (ended_at IS NULL))
);

CREATE UNIQUE INDEX ref_canaries_running ON pinwork.ref_canaries (app_id, ref) WHERE state = 'running';
CREATE INDEX ref_canaries_by_ref ON pinwork.ref_canaries (app_id, ref, id);
CREATE INDEX ref_canaries_by_stable ON pinwork.ref_canaries (stable_id);
CREATE INDEX ref_canaries_by_candidate ON pinwork.ref_canaries (candidate_id);

-- Settlements add rows, so that they share no counter, and maintenance sums them. A foreign key would have them all
-- lock the canary. A failure belongs to the step in which its job was drawn, and a success to that in which it came.
CREATE TABLE pinwork.canary_tallies (
  id           bigint GENERATED ALWAYS AS IDENTITY,
  canary_id    bigint NOT NULL,
  succeeded    bigint NOT NULL,
  failed       bigint NOT NULL,
  step         integer NOT NULL,
  on_candidate boolean NOT NULL,
  PRIMARY KEY (canary_id, id)
);

-- What each subject has been counted for: a success in a step or, as step 0, its one failure.
CREATE TABLE pinwork.canary_subjects (
  canary_id bigint NOT NULL,
  step      integer NOT NULL,
  -- A hash of the subject's name.
  subject   bytea NOT NULL,
  PRIMARY KEY (canary_id, step, subject)
);

-- How an attempt ended, for a job that a canary drew. `ok` is null if that is neither a success nor a failure.
CREATE TYPE pinwork.drawn_attempt AS (
  app_id integer, id bigint, canary_id bigint, canary_step integer, on_candidate boolean, ok boolean, waits boolean
);
