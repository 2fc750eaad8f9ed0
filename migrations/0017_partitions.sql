-- Partitions: more schemas like this one, each with some of the applications. All four tables are empty until one is added.

-- The first three are used only in the installation's own schema, which is partition 0 and has no row here.
CREATE TABLE pinwork.partition_schemas (
  number      integer PRIMARY KEY CHECK (number > 0),
  distributed boolean NOT NULL DEFAULT false,
  -- Stands for the SQL that it has, so that a start need not reach every partition. Null while it is being made.
  installed   text
);

-- Where each application is. What never changes about it is copied here, so that listing them needs no other partition.
CREATE TABLE pinwork.app_placements (
  created_at timestamptz NOT NULL,
  partition  integer NOT NULL,
  app        text COLLATE "C" PRIMARY KEY,
  hash       text NOT NULL
);

-- Which process does a kind of background work for the added partitions, so that the others need not poll them.
CREATE TABLE pinwork.partition_duties (
  name       text PRIMARY KEY,
  holder     uuid NOT NULL,
  held_until timestamptz NOT NULL
);

-- One row in a partition on Citus. It holds what sequences would, since those do not move with their schema.
CREATE TABLE pinwork.this_partition (
  singleton    boolean PRIMARY KEY DEFAULT true CHECK (singleton),
  last_app_id  integer NOT NULL,
  -- Where the present block of numbers starts. No higher block has been used.
  numbers_from bigint NOT NULL
);
