-- Inserts or reuses configs with distinct addresses, and holds them until the
-- transaction ends. `documents` is a JSON array in the order of `addresses`.
-- `hash` is the application's algorithm, or null if there is no such
-- application; nothing is stored unless it is the `algorithm` that was used.
CREATE OR REPLACE FUNCTION pinwork.store_configs(
  app text, actor text, algorithm text, addresses text[], documents jsonb,
  OUT hash text, OUT created text[], OUT collided text[]
) LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
DECLARE
  owner    integer;
  -- A config's grace is kept to the second, so a popular one is written once a second at most.
  recently timestamptz := clock_timestamp() - interval '1 second';
  inserted text[];
  facts    jsonb[];
  reused   integer;
  stale    bigint[];
BEGIN
  created := '{}';
  collided := '{}';
  SELECT a.id, a.hash INTO owner, hash FROM pinwork.applications a WHERE a.name = app FOR KEY SHARE;
  IF hash IS DISTINCT FROM algorithm THEN
    RETURN;
  END IF;

  -- Goes round again only if collection took a config between the two statements.
  LOOP
    -- In one order, so that two batches never wait for each other.
    WITH new AS (
      INSERT INTO pinwork.configs (app_id, address, document)
      SELECT owner, w.address, documents -> (w.n::integer - 1)
      FROM unnest(addresses) WITH ORDINALITY AS w (address, n)
      ORDER BY w.address COLLATE "C"
      ON CONFLICT (app_id, digest, size) DO NOTHING
      RETURNING address, kind, version
    )
    SELECT array_agg(address), array_agg(jsonb_build_object('kind', kind, 'version', version))
    INTO inserted, facts FROM new;

    IF inserted IS NOT NULL THEN
      PERFORM pinwork.append_events(owner, app, actor, '{config.stored}', inserted, facts);
      created := created || inserted;
      EXIT WHEN cardinality(created) = cardinality(addresses);
    END IF;

    -- A statement of its own, since the insert's snapshot lacks the row of a writer that it waited for.
    SELECT count(*),
           coalesce(array_agg(w.address) FILTER (WHERE c.document <> documents -> (w.n::integer - 1)), '{}'),
           array_agg(c.id) FILTER (WHERE c.created_at < recently)
    INTO reused, collided, stale
    FROM unnest(addresses) WITH ORDINALITY AS w (address, n), LATERAL (
      SELECT c.id, c.created_at, c.document FROM pinwork.configs c
      WHERE (c.app_id, c.digest, c.size) = (owner, split_part(w.address, ':', 2), split_part(w.address, ':', 3)::integer)
      FOR KEY SHARE
    ) c
    WHERE w.address NOT IN (SELECT unnest(created));
    EXIT WHEN cardinality(created) + reused = cardinality(addresses);
  END LOOP;

  IF stale IS NOT NULL THEN
    WITH cleared AS (
      DELETE FROM pinwork.config_reuses WHERE ctid = ANY (ARRAY(
        SELECT ctid FROM pinwork.config_reuses
        WHERE config_id = ANY (stale) AND stored_at < recently
        FOR UPDATE SKIP LOCKED
      ))
    )
    INSERT INTO pinwork.config_reuses (config_id)
    SELECT unnest(stale)
    EXCEPT
    SELECT config_id FROM pinwork.config_reuses WHERE config_id = ANY (stale) AND stored_at >= recently;
  END IF;
END
$$;
