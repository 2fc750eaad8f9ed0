CREATE OR REPLACE FUNCTION pinwork.refuse_config_update() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION 'pinwork.configs is immutable'
    USING ERRCODE = 'restrict_violation', HINT = 'Store the changed document: it gets an address of its own.';
END
$$;

CREATE OR REPLACE TRIGGER immutable BEFORE UPDATE ON pinwork.configs
FOR EACH STATEMENT EXECUTE FUNCTION pinwork.refuse_config_update();
