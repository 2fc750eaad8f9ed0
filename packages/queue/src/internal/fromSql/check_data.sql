-- How many spaces Postgres has put between the parts of some JSON. With the escapes gone, every other quote opens a string.
CREATE OR REPLACE FUNCTION pinwork.spaces_in_json(p_text text) RETURNS bigint LANGUAGE sql IMMUTABLE RETURN (
  SELECT sum(octet_length(part) - octet_length(replace(part, ' ', '')))
  FROM string_to_table(replace(replace(p_text, E'\\\\', ''), E'\\"', ''), '"') WITH ORDINALITY AS parts (part, place)
  WHERE place % 2 = 1
);

-- Refuses data that is past a limit on documents, or that a worker could not read as it is. It gives the document's size.
CREATE OR REPLACE FUNCTION pinwork.check_data(p_request jsonb, p_data jsonb) RETURNS integer
LANGUAGE plpgsql STABLE SET extra_float_digits = 1 AS $$
DECLARE
  v_text   text := jsonb_build_object('kind', p_request -> 'kind', 'version', p_request -> 'version', 'data', p_data);
  v_size   integer := octet_length(v_text);
  v_number numeric;
BEGIN
  -- The limit is on JSON without spaces. Counting them is worth it only when they could make the difference.
  IF v_size > 1048576 THEN
    v_size := v_size - pinwork.spaces_in_json(v_text);
  END IF;
  IF v_size > 1048576 THEN
    RAISE program_limit_exceeded USING
      MESSAGE = format('Cannot enqueue: the payload has %s bytes, and the limit is 1048576', v_size);
  END IF;

  -- Here the data is level 0, and in its document level 2.
  IF p_data @? 'strict $.**{63} ? (@.type() == "object" || @.type() == "array")' THEN
    RAISE program_limit_exceeded USING MESSAGE = 'Cannot enqueue: the payload is nested more than 64 levels deep';
  END IF;

  -- Workers read numbers as doubles. Postgres prints a double in two ways, and either may be the one that was meant.
  FOR v_number IN SELECT jsonb_path_query(p_data, 'strict $.** ? (@.type() == "number" && @.abs() > 9007199254740991)') LOOP
    IF (CASE WHEN abs(v_number) > 1.7976931348623157e308 THEN true
             ELSE v_number NOT IN (v_number::float8::numeric, v_number::float8::text::numeric) END) THEN
      RAISE numeric_value_out_of_range USING
        MESSAGE = format('Cannot enqueue: a worker would round the number %s in "data"', left(v_number::text, 40)),
        HINT = 'Cast it to text.';
    END IF;
  END LOOP;
  RETURN v_size;
END
$$;
