-- Keeps partition 0's applications among the placements, whoever makes them, so that no name is in two partitions.
CREATE OR REPLACE FUNCTION pinwork.place_application() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_OP = 'DELETE' THEN
    DELETE FROM pinwork.app_placements WHERE app = OLD.name;
    RETURN NULL;
  END IF;
  INSERT INTO pinwork.app_placements (app, partition, hash, created_at) VALUES (NEW.name, 0, NEW.hash, NEW.created_at)
  ON CONFLICT DO NOTHING;
  IF NOT FOUND THEN
    RAISE unique_violation USING
      MESSAGE = format('The application "%s" is in another partition. Provide Partitions.layer to reach it', NEW.name);
  END IF;
  RETURN NULL;
END
$$;
