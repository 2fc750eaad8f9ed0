-- The id of the config at an address or a ref, or null. A ref's name never holds a colon.
CREATE OR REPLACE FUNCTION pinwork.find_config(app_id integer, address_or_ref text) RETURNS bigint
LANGUAGE plpgsql STABLE STRICT AS $$
BEGIN
  IF strpos(address_or_ref, ':') > 0 THEN
    RETURN (
      SELECT c.id FROM pinwork.configs c
      WHERE c.app_id = find_config.app_id
        AND c.digest = split_part(address_or_ref, ':', 2)
        AND c.address = address_or_ref
    );
  END IF;
  RETURN (
    SELECT r.config_id FROM pinwork.rollouts r
    WHERE r.app_id = find_config.app_id AND r.ref = address_or_ref
    ORDER BY r.number DESC
    LIMIT 1
  );
END
$$;
