-- The same for workers in other processes, which may repeat a call. `settled` also holds the places of those that
-- were settled in the same way before, and `attempts` tells the server what it has just ended.
CREATE OR REPLACE FUNCTION pinwork.settle_remote_jobs(
  p_actor text, p_app_ids integer[], p_ids bigint[], p_leases uuid[],
  p_outcomes text[], p_results text[], p_messages text[], p_delays_ms bigint[],
  OUT settled integer[], OUT woken text[], OUT attempts jsonb
) LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_attempts jsonb[] := ARRAY(
    SELECT (
      SELECT jsonb_build_object(
        'kind', kind, 'outcome', p_outcomes[place], 'last', attempt >= max_attempts,
        'seconds', extract(epoch FROM clock_timestamp() - started_at)
      )
      FROM pinwork.jobs WHERE app_id = p_app_ids[place] AND id = p_ids[place]
    )
    FROM generate_subscripts(p_ids, 1) AS place
  );
BEGIN
  SELECT * INTO settled, woken
  FROM pinwork.settle_jobs(p_actor, p_app_ids, p_ids, p_leases, p_outcomes, p_results, p_messages, p_delays_ms);

  attempts := to_jsonb(ARRAY(SELECT v_attempts[place] FROM unnest(settled) AS place));

  INSERT INTO pinwork.lease_receipts (job_id, lease, outcome)
  SELECT p_ids[place], p_leases[place], p_outcomes[place] FROM unnest(settled) AS place
  ON CONFLICT DO NOTHING;

  settled := ARRAY(
    SELECT place FROM generate_subscripts(p_ids, 1) AS place
    WHERE p_outcomes[place] = (
      SELECT outcome FROM pinwork.lease_receipts WHERE job_id = p_ids[place] AND lease = p_leases[place]
    )
  );
END
$$;
