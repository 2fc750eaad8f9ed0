-- The job_run that a request from SQL asks for. What it leaves out comes from its kind, and then as in Job.defaults.
CREATE OR REPLACE FUNCTION pinwork.run_with_defaults(p_request jsonb) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
DECLARE
  v_defaults jsonb := (SELECT defaults FROM pinwork.kind_defaults WHERE kind = p_request ->> 'kind');
BEGIN
  IF v_defaults IS NULL AND NOT p_request ? 'queue' THEN
    RAISE undefined_object USING
      MESSAGE = format('No server or worker has recorded the kind %s, so its queue is not known', p_request -> 'kind'),
      HINT = 'Check its spelling. Then start a server or a worker that has this kind, or give "queue".';
  END IF;
  RETURN jsonb_build_object(
    'first', 1,
    'last', 1,
    'queue', coalesce(v_defaults -> 'queue', '"default"'),
    'priority', coalesce(v_defaults -> 'priority', '0'),
    'max_attempts', coalesce(v_defaults -> 'maxAttempts', '10'),
    'timeout_ms', coalesce(v_defaults -> 'timeoutMs', '900000'),
    'backoff_base_ms', coalesce(v_defaults -> 'backoff' -> 'baseMs', '1000'),
    'backoff_max_ms', coalesce(v_defaults -> 'backoff' -> 'maxMs', '3600000'),
    'replace', p_request ->> 'on_duplicate' = 'replace',
    'group_key', p_request -> 'group'
  ) || p_request;
END
$$;
