-- Writes the job of a checked request from SQL, and gives its id. Where enqueue_jobs would give no id, it raises.
CREATE OR REPLACE FUNCTION pinwork.enqueue_request(p_request jsonb, p_run jsonb, p_data jsonb, p_size integer) RETURNS bigint
LANGUAGE plpgsql AS $$
DECLARE
  v_app    text := p_request ->> 'app';
  v_config text := p_request ->> 'config';
  v_key    text := p_request ->> 'idempotency_key';
  v_app_id integer := pinwork.hold_application(v_app);
  v_id     bigint;
  v_answer record;
BEGIN
  IF v_app_id IS NULL THEN
    RAISE undefined_object USING MESSAGE = format('There is no application %s', to_json(v_app));
  END IF;
  IF v_key IS NOT NULL THEN
    v_id := pinwork.take_idempotency_key(v_app_id, v_key, jsonb_build_array(p_request, p_data));
    IF v_id IS NOT NULL THEN
      RETURN v_id;
    END IF;
  END IF;

  v_answer := pinwork.enqueue_jobs(
    v_app, NULL, jsonb_build_array(p_run), jsonb_build_array(p_data), ARRAY[p_size], array_remove(ARRAY[v_config], NULL)
  );
  v_id := v_answer.ids[1];
  IF v_id IS NULL AND (v_config IS NULL OR v_answer.pins ? v_config) THEN
    RAISE undefined_object USING MESSAGE = format(
      'There is no job %s in the application %s', pinwork.unknown_dependency(v_app_id, jsonb_build_array(p_run)), to_json(v_app)
    );
  ELSIF v_id IS NULL THEN
    RAISE undefined_object USING MESSAGE = format(
      'There is no %s %s in the application %s',
      CASE strpos(v_config, ':') WHEN 0 THEN 'ref' ELSE 'config' END, to_json(v_config), to_json(v_app)
    );
  END IF;

  IF v_key IS NOT NULL THEN
    UPDATE pinwork.idempotency_keys SET answer = json_build_object('id', v_id::text)
    WHERE app_id = v_app_id AND operation = 'enqueueFromSql' AND key = v_key;
  END IF;
  RETURN v_id;
END
$$;

-- Takes a key by the rules of the Idempotency service, and gives null. For a repeat it gives the first answer.
CREATE OR REPLACE FUNCTION pinwork.take_idempotency_key(p_app_id integer, p_key text, p_asked jsonb) RETURNS bigint
LANGUAGE plpgsql AS $$
DECLARE
  v_fingerprint text := encode(sha256(convert_to(p_asked::text, 'UTF8')), 'hex');
  v_saved       record;
BEGIN
  -- The upsert waits for a concurrent holder, and locks the row even when it leaves it as it is.
  INSERT INTO pinwork.idempotency_keys AS saved (app_id, operation, key, fingerprint)
  VALUES (p_app_id, 'enqueueFromSql', p_key, v_fingerprint)
  ON CONFLICT (app_id, operation, key) DO UPDATE
  SET fingerprint = excluded.fingerprint, created_at = excluded.created_at, answer = NULL
  WHERE saved.created_at < now() - interval '24 hours';
  IF FOUND THEN
    RETURN NULL;
  END IF;

  SELECT fingerprint, answer INTO v_saved FROM pinwork.idempotency_keys
  WHERE app_id = p_app_id AND operation = 'enqueueFromSql' AND key = p_key;
  IF v_saved.fingerprint <> v_fingerprint THEN
    RAISE invalid_parameter_value USING
      MESSAGE = 'This idempotency key was used for a different request. Repeat that request, or use a new key';
  END IF;
  RETURN v_saved.answer ->> 'id';
END
$$;
