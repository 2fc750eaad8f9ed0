-- The newest position. It is derived, so that numbering keeps no hot counter row.
CREATE OR REPLACE FUNCTION pinwork.last_event_position() RETURNS bigint LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN coalesce(
    (SELECT max(last_position) FROM pinwork.event_batches),
    (SELECT pruned_through FROM pinwork.event_horizon)
  );
END
$$;

-- Gives positions to up to `max_rows` committed rows, and returns how many it found.
-- Numbering after the commit is what makes a cursor a plain integer that never
-- skips a slow commit and never waits for an open transaction.
-- Call it in autocommit only: the lock is held until the transaction ends.
CREATE OR REPLACE FUNCTION pinwork.number_events(max_rows integer DEFAULT 10000) RETURNS integer
LANGUAGE plpgsql SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
  head     bigint;
  numbered integer;
BEGIN
  IF NOT EXISTS (SELECT FROM pinwork.event_batches WHERE last_position IS NULL) THEN
    RETURN 0;
  END IF;

  -- The statements below take their snapshots after the lock, so they see the last holder's work.
  PERFORM pg_advisory_xact_lock('pinwork.event_batches'::regclass::oid::integer, 0);
  head := pinwork.last_event_position();

  UPDATE pinwork.event_batches b
  SET last_position = head + pending.running_size
  FROM (
    SELECT ctid, sum(size) OVER (ORDER BY seq ROWS UNBOUNDED PRECEDING) AS running_size
    FROM pinwork.event_batches
    WHERE last_position IS NULL
    ORDER BY seq
    LIMIT max_rows
  ) pending
  WHERE b.ctid = pending.ctid;

  GET DIAGNOSTICS numbered = ROW_COUNT;
  RETURN numbered;
END
$$;
