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
  notify          boolean     DEFAULT NULL,
  after           bigint[]    DEFAULT NULL,
  on_dependency_failure text  DEFAULT NULL
) RETURNS bigint LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET TimeZone = 'UTC' AS $$
DECLARE
  v_data    jsonb := coalesce(data, '{}');
  -- Text arguments bring the collation of the caller's columns, which would clash with Pinwork's. JSON has none.
  v_request jsonb := jsonb_strip_nulls(jsonb_build_object(
    'kind', kind, 'version', coalesce(version, 1), 'app', app, 'queue', queue, 'priority', priority,
    'run_at', date_trunc('milliseconds', run_at), 'delay_ms', delay_ms, 'max_attempts', max_attempts,
    'timeout_ms', timeout_ms, 'config', config, 'key', key, 'on_duplicate', on_duplicate, 'order_key', order_key,
    'idempotency_key', idempotency_key, 'group', "group",
    'after_ids', nullif(after, '{}'), 'on_dependency_failure', on_dependency_failure
  ));
  v_size    integer;
  v_run     jsonb;
  v_id      bigint;
  v_schema  text;
BEGIN
  PERFORM pinwork.check_arguments(v_request);
  v_size := pinwork.check_data(v_request, v_data);
  v_run := pinwork.run_with_defaults(v_request);
  IF v_request ->> 'app' <> 'default' THEN
    SELECT btrim('pinwork', '"') || '_p' || p.partition INTO v_schema
    FROM pinwork.app_placements p WHERE p.app = v_request ->> 'app' AND p.partition > 0;
  END IF;
  IF v_schema IS NOT NULL THEN
    EXECUTE format('SELECT %1$I.enqueue_request($1, $2, $3, $4), CASE WHEN $5 THEN %1$I.hint_at_commit($6) END', v_schema)
    INTO v_id USING v_request, v_run, v_data, v_size, notify IS NOT false, 'queue:' || (v_run ->> 'queue');
    RETURN v_id;
  END IF;

  v_id := pinwork.enqueue_request(v_request, v_run, v_data, v_size);
  IF notify IS NOT false THEN
    PERFORM pinwork.hint_at_commit('queue:' || (v_run ->> 'queue'));
  END IF;
  RETURN v_id;
END
$$;

-- Postgres lets everyone call a new function, which here would let any role that can read the schema enqueue.
REVOKE EXECUTE ON FUNCTION pinwork.enqueue FROM PUBLIC;
