-- What is wrong with one argument of pinwork.enqueue, or null. These are the limits of Job.Options.
-- Backslashes are in E strings, which read the same whatever the caller's standard_conforming_strings.
CREATE OR REPLACE FUNCTION pinwork.expected_of_argument(name text, value text) RETURNS text LANGUAGE sql STABLE RETURN CASE
  WHEN name IN ('app', 'queue') THEN CASE
    WHEN length(value) > 128 OR value !~ '^[A-Za-z0-9_][A-Za-z0-9._-]*$'
    THEN 'a name of 1 to 128 letters, digits, "_", "." and "-" that does not start with "." or "-"' END
  WHEN name = 'kind' THEN CASE
    WHEN length(value) NOT BETWEEN 1 AND 128 OR value ~ E'[\\u0001-\\u001f\\u007f-\\u009f\\u2028\\u2029]|@[0-9]+$'
    THEN '1 to 128 printable characters that do not end in @ and a number' END
  WHEN name IN ('version', 'max_attempts', 'timeout_ms') THEN CASE
    WHEN value::integer < 1 THEN 'at least 1' END
  WHEN name = 'priority' THEN CASE
    WHEN value::integer NOT BETWEEN -1000 AND 1000 THEN 'a number from -1000 to 1000' END
  WHEN name = 'delay_ms' THEN CASE
    WHEN value::bigint NOT BETWEEN 0 AND 3153600000000 THEN 'a number from 0 to 3153600000000, which is a hundred years' END
  WHEN name = 'run_at' THEN CASE
    WHEN extract(year FROM value::timestamptz AT TIME ZONE 'UTC') NOT BETWEEN 1 AND 9999 THEN 'a time between the years 1 and 9999' END
  WHEN name IN ('config', 'key', 'order_key', 'idempotency_key', 'group') THEN CASE
    WHEN octet_length(value) NOT BETWEEN 1 AND 256 THEN '1 to 256 bytes' END
  WHEN name = 'on_duplicate' THEN CASE
    WHEN value NOT IN ('keep', 'replace') THEN '"keep" or "replace"' END
  WHEN name = 'on_dependency_failure' THEN CASE
    WHEN value NOT IN ('wait', 'cancel', 'run') THEN '"wait", "cancel" or "run"' END
END;

-- Raises an error that names the first argument of pinwork.enqueue that is wrong. Those that were null are absent.
CREATE OR REPLACE FUNCTION pinwork.check_arguments(p_request jsonb) RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
  v_fault text;
BEGIN
  v_fault := CASE
    WHEN NOT p_request ? 'kind' THEN '"kind" is null'
    -- A tenant's column that is null must not put its job in the default application.
    WHEN NOT p_request ? 'app' THEN '"app" is null. Leave it out for the default application'
    WHEN p_request ?& '{run_at,delay_ms}' THEN 'give "run_at" or "delay_ms", not both'
    WHEN p_request ?& '{after_ids,order_key}' THEN 'give "after" or "order_key", not both'
    WHEN p_request ? 'after_ids' AND p_request ->> 'on_duplicate' = 'replace' THEN 'give "after" or replacement, not both'
    WHEN jsonb_array_length(p_request -> 'after_ids') > 100000 THEN 'expected "after" to have at most 100000 jobs'
    WHEN p_request @? 'strict $.after_ids[*] ? (@.type() != "number")' THEN 'expected "after" to be a list of job ids, with no null'
    ELSE (
      SELECT format('expected "%s" to be %s, and it is %s', name, expected, to_json(left(value, 300)))
      FROM jsonb_each_text(p_request) AS argument (name, value), pinwork.expected_of_argument(name, value) AS expected
      WHERE expected IS NOT NULL LIMIT 1
    )
  END;
  IF v_fault IS NOT NULL THEN
    RAISE invalid_parameter_value USING MESSAGE = 'Cannot enqueue: ' || v_fault;
  END IF;
END
$$;
