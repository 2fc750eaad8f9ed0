-- Logs one event per subject in the caller's transaction. Call it after locking the rows
-- that the events are about: that is what keeps each subject's events in order.
-- Null or empty subjects log nothing, so array_agg over no rows needs no guard.
CREATE OR REPLACE FUNCTION pinwork.append_events(
  app_id integer, app text, actor text, types text[], subjects text[], data jsonb[]
) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  size integer := cardinality(subjects);
BEGIN
  IF size > 1000 THEN
    -- A reader unpacks a whole row to take any event from it, so rows stay about the size of a page.
    FOR i IN 1..size BY 1000 LOOP
      PERFORM pinwork.append_events(
        app_id, app, actor,
        CASE cardinality(types) WHEN 1 THEN types ELSE types[i:i + 999] END,
        subjects[i:i + 999],
        CASE cardinality(data) WHEN 1 THEN data ELSE data[i:i + 999] END
      );
    END LOOP;
  ELSIF size > 0 THEN
    INSERT INTO pinwork.event_batches (size, bytes, app_id, app, actor, types, subjects, data)
    VALUES (size, pg_column_size(data) * (size / cardinality(data)), app_id, app, actor, types, subjects, data);
  END IF;
END
$$;
