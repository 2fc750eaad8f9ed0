-- Decides which jobs of an enqueue go to a candidate. It adds `canary` to the pin of each ref that has one, with the
-- places of those jobs as the keys of `drawn`.
--
-- It takes no lock, so a long transaction cannot hold a rollback up. A job that commits after one is taken back then.
CREATE OR REPLACE FUNCTION pinwork.draw_jobs(p_app_id integer, p_runs jsonb, p_pins jsonb) RETURNS jsonb
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_canary record;
BEGIN
  FOR v_canary IN
    SELECT c.*, named.ref, named.places
    FROM (
      SELECT config AS ref, array_agg(place) AS places FROM pinwork.job_runs(p_runs), generate_series(first, last) AS place
      GROUP BY config
    ) named, pinwork.live_canary(p_app_id, named.ref) c
    -- The ref may have moved, and got a canary, since it was pinned.
    WHERE c.stable_id = (p_pins -> named.ref -> 'id')::bigint
  LOOP
    p_pins := jsonb_set(p_pins, ARRAY[v_canary.ref, 'canary'], jsonb_build_object(
      'id', v_canary.id, 'step', v_canary.step, 'configId', v_canary.candidate_id, 'address', v_canary.candidate,
      'size', pinwork.size_of(v_canary.candidate),
      'drawn', (
        SELECT coalesce(jsonb_object_agg(place, true) FILTER (WHERE random() * 100 < v_canary.percent), '{}')
        FROM unnest(v_canary.places) AS place
      )
    ));
  END LOOP;
  RETURN p_pins;
END
$$;

-- The size of the config at an address.
CREATE OR REPLACE FUNCTION pinwork.size_of(address text) RETURNS integer
LANGUAGE sql IMMUTABLE RETURN split_part(address, ':', 3)::integer;
