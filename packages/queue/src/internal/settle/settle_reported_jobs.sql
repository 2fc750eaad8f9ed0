-- The same for workers in other processes, which may repeat a call. `settled` also holds the places of those that
-- were settled in the same way before, and `ended` only those of this call. For the server's metrics, the last three
-- give each place's kind, whether its attempt was the job's last, and how long that ran.
CREATE OR REPLACE FUNCTION pinwork.settle_reported_jobs(
  p_actor text, p_app_ids integer[], p_ids bigint[], p_leases uuid[],
  p_outcomes text[], p_results text[], p_messages text[], p_delays_ms bigint[],
  OUT settled integer[], OUT woken text[],
  OUT ended integer[], OUT kinds text[], OUT lasts boolean[], OUT seconds double precision[]
) LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_at timestamptz := clock_timestamp();
BEGIN
  SELECT array_agg(coalesce(kind, '')), array_agg(attempt >= max_attempts IS TRUE),
         array_agg(coalesce(date_part('epoch', v_at - started_at), 0))
  INTO kinds, lasts, seconds
  FROM generate_subscripts(p_ids, 1) AS place LEFT JOIN LATERAL (
    SELECT kind, attempt, max_attempts, started_at FROM pinwork.jobs WHERE app_id = p_app_ids[place] AND id = p_ids[place] LIMIT 1
  ) job ON true;

  SELECT * INTO ended, woken
  FROM pinwork.settle_jobs(p_actor, p_app_ids, p_ids, p_leases, p_outcomes, p_results, p_messages, p_delays_ms);

  INSERT INTO pinwork.lease_receipts (job_id, lease, outcome)
  SELECT p_ids[place], p_leases[place], p_outcomes[place] FROM unnest(ended) AS place
  ON CONFLICT DO NOTHING;

  settled := ended;
  IF cardinality(ended) < cardinality(p_ids) THEN
    settled := ARRAY(
      SELECT place FROM generate_subscripts(p_ids, 1) AS place
      WHERE p_outcomes[place] = (
        SELECT outcome FROM pinwork.lease_receipts WHERE job_id = p_ids[place] AND lease = p_leases[place]
      )
    );
  END IF;
END
$$;
