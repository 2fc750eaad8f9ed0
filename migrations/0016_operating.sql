-- What searches and limits for each group need, and worker tokens that are held to an application or to queues.

-- Which jobs to find. A null field lets every job through. `config_ids` has one for each application searched.
CREATE TYPE pinwork.job_filter AS (
  state text, kind text, queue text, key text, order_key text, group_key text, config_ids bigint[],
  created_after timestamptz, created_before timestamptz, data jsonb
);

-- The group that was served last, for each shape and priority in a queue that limits its groups.
CREATE TABLE pinwork.group_turns (
  served_at timestamptz NOT NULL,
  -- Claims for one application go round its groups alone, and so keep a row of their own. Others have 0.
  only_app  integer NOT NULL,
  version   integer NOT NULL,
  priority  integer NOT NULL,
  app_id    integer NOT NULL,
  queue     text COLLATE "C" NOT NULL,
  kind      text COLLATE "C" NOT NULL,
  group_key text COLLATE "C" NOT NULL,
  PRIMARY KEY (queue, only_app, kind, version, priority)
);

-- As pinwork.queue_starts, for the rate of each group.
CREATE TABLE pinwork.group_starts (
  started_at timestamptz NOT NULL,
  total      bigint NOT NULL,
  jobs       integer NOT NULL,
  app_id     integer NOT NULL,
  queue      text COLLATE "C" NOT NULL,
  group_key  text COLLATE "C" NOT NULL,
  PRIMARY KEY (group_key, app_id, queue, started_at, total)
);

-- Release 1 would ignore the limits of these tokens, so they are kept where it does not look, and it rejects them.
-- Their ids come from the sequence of pinwork.tokens.
CREATE TABLE pinwork.worker_tokens (
  id         bigint PRIMARY KEY,
  created_at timestamptz NOT NULL DEFAULT now(),
  expires_at timestamptz,
  app_id     integer REFERENCES pinwork.applications ON DELETE CASCADE,
  digest     text COLLATE "C" NOT NULL UNIQUE,
  name       text,
  queues     text[],
  CHECK (app_id IS NOT NULL OR queues IS NOT NULL)
);
