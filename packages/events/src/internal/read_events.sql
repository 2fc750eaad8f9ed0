-- A row's events. `n` counts from 1.
CREATE OR REPLACE FUNCTION pinwork.unpack_events(types text[], subjects text[], data jsonb[])
RETURNS TABLE (n bigint, type text, subject text, data jsonb) LANGUAGE sql IMMUTABLE AS $$
  SELECT e.n, coalesce(e.type, types[1]), e.subject, CASE cardinality($3) WHEN 1 THEN $3[1] ELSE e.data END
  FROM unnest(types, subjects, $3) WITH ORDINALITY AS e (type, subject, data, n)
$$;

-- The log with one row per event, for people and BI tools.
CREATE OR REPLACE VIEW pinwork.events AS
SELECT b.last_position - b.size + e.n AS position, b.created_at, b.app_id, b.app, b.actor, e.type, e.subject, e.data
FROM pinwork.event_batches b, pinwork.unpack_events(b.types, b.subjects, b.data) e
WHERE b.last_position IS NOT NULL;

-- The events after a position, in order. It stops at `max_events`, or once
-- `bytes_so_far` reaches `max_bytes`. A null filter lets everything through.
CREATE OR REPLACE FUNCTION pinwork.read_events(
  after bigint, only_app_id integer, type_like text, max_events integer, max_bytes integer
) RETURNS TABLE (
  "position" bigint, created_at timestamptz, app_id integer, app text, actor text,
  type text, subject text, data jsonb, bytes_so_far integer
) LANGUAGE plpgsql STABLE SET enable_sort = off SET jit = off AS $$
DECLARE
  batches refcursor;
  b       pinwork.event_batches;
  taken   integer;
  bytes   integer := 0;
BEGIN
  -- Two queries, so that each keeps to its own index.
  IF only_app_id IS NULL THEN
    OPEN batches FOR SELECT * FROM pinwork.event_batches r
    WHERE r.last_position > after ORDER BY r.last_position;
  ELSE
    OPEN batches FOR SELECT * FROM pinwork.event_batches r
    WHERE r.app_id = only_app_id AND r.last_position > after ORDER BY r.last_position;
  END IF;

  WHILE max_events > 0 AND bytes < max_bytes LOOP
    FETCH batches INTO b;
    EXIT WHEN NOT FOUND;

    RETURN QUERY
    SELECT b.last_position - b.size + e.n, b.created_at, b.app_id, b.app, b.actor, e.type, e.subject, e.data,
           bytes + b.bytes
    FROM pinwork.unpack_events(b.types, b.subjects, b.data) e
    WHERE b.last_position - b.size + e.n > after AND (type_like IS NULL OR e.type LIKE type_like)
    LIMIT max_events;

    GET DIAGNOSTICS taken = ROW_COUNT;
    IF taken > 0 THEN
      max_events := max_events - taken;
      bytes := bytes + b.bytes;
    END IF;
  END LOOP;
  CLOSE batches;
END
$$;
