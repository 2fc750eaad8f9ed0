-- Who is working jobs, and whether anyone runs maintenance.

-- A worker is live until `lease_ms` after it was last seen. Its row stays for a while, since jobs name it.
CREATE TABLE pinwork.workers (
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
CREATE TABLE pinwork.maintenance (
  singleton    boolean PRIMARY KEY DEFAULT true CHECK (singleton),
  last_seen_at timestamptz NOT NULL,
  -- When one last set out to shrink the table of jobs. A long-held snapshot clears it.
  shrunk_at    timestamptz
);
