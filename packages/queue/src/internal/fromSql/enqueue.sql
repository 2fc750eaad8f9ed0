-- Enqueues one job from a user's own SQL, and gives its id. The arguments are public: add new ones at the end.
-- It runs with its owner's rights, so that a role needs only EXECUTE on it.
CREATE OR REPLACE FUNCTION pinwork.enqueue(
  kind            text,
  data            jsonb       DEFAULT NULL,
  version         integer     DEFAULT NULL,
  app             text        DEFAULT 'default',
  queue           text        DEFAULT NULL,
  priority        integer     DEFAULT NULL,
  run_at          timestamptz DEFAULT NULL,
  delay_ms        bigint      DEFAULT NULL,
  max_attempts    integer     DEFAULT NULL,
  timeout_ms      integer     DEFAULT NULL,
  config          text        DEFAULT NULL,
  key             text        DEFAULT NULL,
  on_duplicate    text        DEFAULT NULL,
  order_key       text        DEFAULT NULL,
  idempotency_key text        DEFAULT NULL,
  "group"         text        DEFAULT NULL,
  notify          boolean     DEFAULT NULL
) RETURNS bigint LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET TimeZone = 'UTC' AS $$
DECLARE
  -- Text arguments bring the collation of the caller's columns, which would clash with Pinwork's. JSON has none.
  v_app     text COLLATE "default" := app;
  v_key     text COLLATE "default" := idempotency_key;
  v_data    jsonb := coalesce(data, '{}');
  v_request jsonb := jsonb_strip_nulls(jsonb_build_object(
    'kind', kind, 'version', coalesce(version, 1), 'app', app, 'queue', queue, 'priority', priority,
    'run_at', date_trunc('milliseconds', run_at), 'delay_ms', delay_ms, 'max_attempts', max_attempts,
    'timeout_ms', timeout_ms, 'config', config, 'key', key, 'on_duplicate', on_duplicate, 'order_key', order_key,
    'idempotency_key', idempotency_key, 'group', "group"
  ));
  v_size    integer;
  v_run     jsonb;
  v_id      bigint;
  v_answer  record;
BEGIN
  PERFORM pinwork.check_arguments(v_request);
  v_size := pinwork.check_data(v_request, v_data);
  v_run := pinwork.run_with_defaults(v_request);

  IF v_key IS NOT NULL THEN
    v_id := pinwork.take_idempotency_key(v_app, v_key, v_request, v_data);
    IF v_id IS NOT NULL THEN
      RETURN v_id;
    END IF;
  END IF;

  v_answer := pinwork.enqueue_jobs(
    v_app, NULL, jsonb_build_array(v_run), jsonb_build_array(v_data), ARRAY[v_size],
    array_remove(ARRAY[v_request ->> 'config'], NULL)
  );
  IF v_answer.pins IS NULL THEN
    RAISE undefined_object USING MESSAGE = format('There is no application %s', v_request -> 'app');
  ELSIF v_answer.ids IS NULL THEN
    RAISE undefined_object USING MESSAGE = format(
      'There is no %s %s in the application %s',
      CASE strpos(v_request ->> 'config', ':') WHEN 0 THEN 'ref' ELSE 'config' END, v_request -> 'config', v_request -> 'app'
    );
  END IF;
  v_id := v_answer.ids[1];

  IF v_key IS NOT NULL THEN
    PERFORM pinwork.save_idempotent_answer(v_app, v_key, v_id);
  END IF;
  IF notify IS NOT false THEN
    PERFORM pinwork.hint_at_commit('queue:' || (v_run ->> 'queue'));
  END IF;
  RETURN v_id;
END
$$;

-- Postgres lets everyone call a new function, which here would let any role that can read the schema enqueue.
REVOKE EXECUTE ON FUNCTION pinwork.enqueue FROM PUBLIC;
