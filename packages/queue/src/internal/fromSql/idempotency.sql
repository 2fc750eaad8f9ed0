-- Takes an idempotency key for an enqueue from SQL, by the rules of the Idempotency service. For a repeat it gives the
-- first answer. It gives null if the job is to be enqueued, or if there is no such application.
CREATE OR REPLACE FUNCTION pinwork.take_idempotency_key(p_app text, p_key text, p_request jsonb, p_data jsonb) RETURNS bigint
LANGUAGE plpgsql AS $$
DECLARE
  v_app_id      integer := pinwork.hold_application(p_app);
  v_fingerprint text := encode(sha256(convert_to(jsonb_build_array(p_request, p_data)::text, 'UTF8')), 'hex');
  v_expired     timestamptz := now() - interval '24 hours';
  v_saved       record;
BEGIN
  IF v_app_id IS NULL THEN
    RETURN NULL;
  END IF;

  -- The upsert waits for a concurrent holder, and locks the row even when it leaves it as it is.
  INSERT INTO pinwork.idempotency_keys AS saved (app_id, operation, key, fingerprint)
  VALUES (v_app_id, 'enqueueFromSql', p_key, v_fingerprint)
  ON CONFLICT (app_id, operation, key) DO UPDATE
  SET fingerprint = excluded.fingerprint, created_at = excluded.created_at, answer = NULL
  WHERE saved.created_at < v_expired;
  IF FOUND THEN
    RETURN NULL;
  END IF;

  SELECT fingerprint, answer INTO v_saved FROM pinwork.idempotency_keys
  WHERE app_id = v_app_id AND operation = 'enqueueFromSql' AND key = p_key;
  IF v_saved.fingerprint <> v_fingerprint THEN
    RAISE invalid_parameter_value USING
      MESSAGE = 'This idempotency key was used for a different request. Repeat that request, or use a new key';
  END IF;
  RETURN v_saved.answer ->> 'id';
END
$$;

-- Saves the job's id under a key that this transaction has taken.
CREATE OR REPLACE FUNCTION pinwork.save_idempotent_answer(p_app text, p_key text, p_id bigint) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  v_app_id integer := pinwork.hold_application(p_app);
  v_answer json := json_build_object('id', p_id::text);
BEGIN
  UPDATE pinwork.idempotency_keys SET answer = v_answer
  WHERE app_id = v_app_id AND operation = 'enqueueFromSql' AND key = p_key;
END
$$;
