-- Runs a statement for Pinwork on another library's connection, so that nothing depends on how that library binds
-- values, parses types or renames columns. It has only its caller's rights.
--
-- `p_template` is a format string, and `p_values` a JSON array of the texts that it quotes. The statement runs only in
-- the transaction `p_xid`, so through a pool, where each call has a transaction of its own, it never does.
-- The answer is a record in Postgres's binary form, as hex: the transaction's id, the columns' names, and the rows.
CREATE OR REPLACE FUNCTION pinwork.run_in_transaction(p_xid text, p_template text, p_values text) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
  v_xid       text := pg_current_xact_id();
  v_statement text;
  v_cursor    refcursor;
  v_row       record;
  v_names     text[] := '{}';
  v_rows      bytea[] := '{}';
BEGIN
  IF v_xid = p_xid THEN
    v_statement := format(p_template, VARIADIC ARRAY(SELECT json_array_elements_text(p_values::json)));
    -- Opening runs nothing yet, so this block spends no subtransaction id.
    BEGIN
      OPEN v_cursor NO SCROLL FOR EXECUTE v_statement;
    EXCEPTION WHEN invalid_cursor_definition THEN
      v_cursor := NULL;
      EXECUTE v_statement;
    END;
  END IF;

  IF v_cursor IS NOT NULL THEN
    LOOP
      FETCH v_cursor INTO v_row;
      EXIT WHEN NOT FOUND;
      IF cardinality(v_rows) = 0 THEN
        v_names := ARRAY(SELECT json_object_keys(to_json(v_row)));
      END IF;
      v_rows := array_append(v_rows, record_send(v_row));
    END LOOP;
    CLOSE v_cursor;
  END IF;
  RETURN encode(record_send(ROW(v_xid, v_names, v_rows)), 'hex');
END
$$;
