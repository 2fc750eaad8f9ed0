-- What stands for a subject in one canary.
CREATE OR REPLACE FUNCTION pinwork.subject_hash(salt uuid, subject text) RETURNS bytea
LANGUAGE sql IMMUTABLE RETURN substr(sha256(uuid_send(salt) || convert_to(subject, 'UTF8')), 1, 16);

-- A subject has a fixed number from 0 to 99, so one that is on the candidate stays there as the percentage grows.
CREATE OR REPLACE FUNCTION pinwork.is_on_candidate(hash bytea, percent integer) RETURNS boolean
LANGUAGE sql IMMUTABLE RETURN ('x' || encode(substr(hash, 1, 6), 'hex'))::bit(48)::bigint % 100 < percent;

-- Each ref's newest rollout, and the address of the config that it has for a subject, which may be null. One row for
-- each ref asked for, in that order.
CREATE OR REPLACE FUNCTION pinwork.read_addresses(apps text[], refs text[], subjects text[])
RETURNS TABLE (number integer, address text)
LANGUAGE plpgsql STABLE SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
BEGIN
  RETURN QUERY
  SELECT newest.number, coalesce((
    SELECT c.candidate FROM pinwork.live_canary(newest.app_id, wanted.ref) c
    WHERE wanted.subject IS NOT NULL AND pinwork.is_on_candidate(pinwork.subject_hash(c.salt, wanted.subject), c.percent)
  ), (SELECT c.address FROM pinwork.configs c WHERE c.id = newest.config_id))
  FROM unnest(apps, refs, subjects) WITH ORDINALITY AS wanted (app, ref, subject, n)
  LEFT JOIN LATERAL (
    SELECT r.app_id, r.number, r.config_id FROM pinwork.rollouts r
    WHERE r.app_id = (SELECT id FROM pinwork.applications WHERE name = wanted.app) AND r.ref = wanted.ref
    ORDER BY r.number DESC
    LIMIT 1
  ) newest ON true
  ORDER BY wanted.n;
END
$$;
