-- An id that no token has, in either table.
CREATE OR REPLACE FUNCTION pinwork.next_token_id() RETURNS bigint LANGUAGE plpgsql AS $$
BEGIN
  RETURN nextval('pinwork.tokens_id_seq');
END
$$;
