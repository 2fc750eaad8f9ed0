-- Each ref's newest rollout with its config, one row per ref asked for and in
-- that order. A function, so that its plan is made once and stays on the keys.
CREATE OR REPLACE FUNCTION pinwork.read_refs(apps text[], refs text[]) RETURNS TABLE (
  app_found boolean, ref text, number integer, address text, message text, created_at timestamptz,
  kind text, version integer, data jsonb
) LANGUAGE plpgsql STABLE SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
BEGIN
  RETURN QUERY
  SELECT a.id IS NOT NULL, wanted.ref, newest.*
  FROM unnest(apps, refs) WITH ORDINALITY AS wanted (app, ref, n)
  LEFT JOIN LATERAL (SELECT id FROM pinwork.applications WHERE name = wanted.app LIMIT 1) a ON true
  LEFT JOIN LATERAL (
    SELECT r.number, c.address, r.message, r.created_at, c.kind, c.version, c.document -> 'data'
    FROM pinwork.rollouts r JOIN pinwork.configs c ON c.id = r.config_id
    WHERE r.app_id = a.id AND r.ref = wanted.ref
    ORDER BY r.number DESC
    LIMIT 1
  ) newest ON true
  ORDER BY wanted.n;
END
$$;
