-- The kinds of job that servers and workers have declared, so that an enqueue from SQL gets their defaults.
CREATE TABLE pinwork.kind_defaults (
  kind     text COLLATE "C" PRIMARY KEY,
  -- As given to withDefaults.
  defaults jsonb NOT NULL
);
