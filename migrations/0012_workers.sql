-- Who is working jobs, and whether anyone runs maintenance.

-- A worker is live until `lease_ms` after it was last seen. Its row stays for a while, since jobs name it.
CREATE TABLE pinwork.seen_workers (
  id           uuid PRIMARY KEY,
  -- The same for workers that a crash would take together. Null if that is not known.
  process      uuid,
  started_at   timestamptz NOT NULL DEFAULT now(),
  last_seen_at timestamptz NOT NULL DEFAULT now(),
  stopped_at   timestamptz,
  lease_ms     integer NOT NULL,
  -- Whether it leases over HTTP, where it may give itself a name and be held to one application.
  remote       boolean NOT NULL,
  pid          integer,
  host         text,
  name         text,
  app          text COLLATE "C",
  queues       text[] NOT NULL,
  -- The newest version that it reads of each kind. With `config_kinds` null it takes any config.
  kinds        jsonb NOT NULL,
  config_kinds jsonb
) WITH (fillfactor = 50);

-- At most one row: when some process last looked for schedules to fire.
CREATE TABLE pinwork.last_maintenance (
  singleton    boolean PRIMARY KEY DEFAULT true CHECK (singleton),
  last_seen_at timestamptz NOT NULL,
  -- When one last set out to shrink the table of jobs. A long-held snapshot clears it.
  shrunk_at    timestamptz
);

-- The retentions that processes were last given, so that one which was given none prunes no sooner.
CREATE TABLE pinwork.chosen_retentions (
  name       text PRIMARY KEY,
  keep_ms    double precision NOT NULL,
  -- Null for a retention that somebody chose.
  expires_at timestamptz
);

-- Release 1 did not record its retentions, so where it has run, defaults prune nothing until its processes are replaced.
INSERT INTO pinwork.chosen_retentions
SELECT unnest(ARRAY['jobs', 'failed_jobs', 'events']), 'Infinity', now() + interval '7 days'
WHERE EXISTS (SELECT FROM pinwork.event_batches) OR EXISTS (SELECT FROM pinwork.finished_jobs);
