-- The fence: a write about a job counts only if it names the job's lease. A job that is not running has none.
CREATE OR REPLACE FUNCTION pinwork.is_current(given uuid, lease uuid) RETURNS boolean
LANGUAGE sql IMMUTABLE RETURN given IS NOT DISTINCT FROM lease;

-- Adds an attempt's error, if it has one, and keeps the newest hundred.
CREATE OR REPLACE FUNCTION pinwork.with_error(
  errors jsonb, attempt integer, at timestamptz, message text, worker uuid DEFAULT NULL
) RETURNS jsonb LANGUAGE sql STABLE RETURN CASE
  WHEN message IS NULL THEN errors
  ELSE CASE WHEN jsonb_array_length(errors) >= 100 THEN errors - 0 ELSE coalesce(errors, '[]') END
       || jsonb_strip_nulls(jsonb_build_object('attempt', attempt, 'at', at, 'message', message, 'worker', worker))
END;

-- Doubles with each attempt up to the cap, then takes between half and all of that.
CREATE OR REPLACE FUNCTION pinwork.backoff_ms(attempt integer, base_ms integer, max_ms integer) RETURNS double precision
LANGUAGE sql RETURN least(max_ms, base_ms * 2 ^ least(attempt - 1, 31)) * (1 + random()) / 2;

-- Applies outcomes to the jobs that these leases still hold. `settled` holds their places, from 1, and `woken`
-- the queues in which this may have made a job claimable. An array that would hold only nulls may be null.
--   complete, fail, cancel   end the job          quarantine       ends it, and gives the attempt back
--   retry                    waits, or fails it   snooze, release  wait, and give the attempt back
-- A snooze that has a result is a sleep or a wait for a signal, as in begin_waits.
--
-- Given `app_id = …`, the planner could read the whole primary key to join on it, which looks cheap on a table
-- that was empty a moment ago. `= ANY` of one element leaves it only the lookup.
CREATE OR REPLACE FUNCTION pinwork.settle_jobs(
  p_actor text, p_app_ids integer[], p_ids bigint[], p_leases uuid[],
  p_outcomes text[], p_results text[], p_messages text[], p_delays_ms bigint[],
  OUT settled integer[], OUT woken text[]
) LANGUAGE plpgsql
SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
  v_at      timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_ended   text[];
  v_lines   jsonb;
  v_crashed boolean;
  v_drawn   pinwork.drawn_attempt[];
BEGIN
  WITH ended AS (
    DELETE FROM pinwork.jobs j
    USING generate_subscripts(p_ids, 1) AS place
    WHERE j.app_id = ANY (ARRAY[p_app_ids[place]]) AND j.id = p_ids[place] AND pinwork.is_current(p_leases[place], j.lease)
      AND CASE p_outcomes[place]
        WHEN 'complete' THEN true
        WHEN 'retry' THEN j.attempt >= j.max_attempts
        ELSE p_outcomes[place] NOT IN ('snooze', 'release')
      END
    -- What is read more than once comes first, since each reader unpacks a row as far as its last column.
    RETURNING place, id, app_id, stage, canary_step, crashes, canary_id, on_candidate,
              CASE p_outcomes[place]
                WHEN 'complete' THEN 'completed'::pinwork.job_ending
                WHEN 'cancel' THEN 'cancelled'
                WHEN 'quarantine' THEN 'quarantined'
                ELSE 'failed'
              END AS state,
              attempt - (p_outcomes[place] = 'quarantine')::integer AS attempt, app, queue, kind, order_key,
              run_at, created_at, version, priority, max_attempts, timeout_ms, backoff_base_ms, backoff_max_ms, weight,
              payload, config_id, started_at, key, traceparent, worker, group_key, progress, logs,
              pinwork.with_error(errors, attempt, v_at, p_messages[place], worker) AS errors
  ), kept AS (
    INSERT INTO pinwork.finished_jobs
    SELECT id, run_at, created_at, v_at, app_id, state, version, priority, attempt, max_attempts, timeout_ms,
           backoff_base_ms, backoff_max_ms, weight, app, queue, kind, payload, config_id, started_at, key, order_key,
           errors, p_results[place]::jsonb, traceparent, worker, group_key, progress, logs,
           canary_id, CASE WHEN state = 'cancelled' THEN canary_step END, on_candidate
    FROM ended
  ), logged AS MATERIALIZED (
    SELECT queue, count(crashes) > 0 AS crashed,
           jsonb_agg(jsonb_build_array(app_id, order_key, stage <> 'blocked')) FILTER (WHERE order_key IS NOT NULL) AS lines,
           pinwork.append_events(
             app_id, app, p_actor, ARRAY['job.' || state], array_agg(id::text),
             -- Jobs of one kind share their data. Those of many still share a row, which costs far less than one each.
             ARRAY(
               SELECT jsonb_build_object('kind', each_kind, 'queue', queue, 'attempt', attempt)
               FROM unnest(CASE WHEN min(kind) = max(kind) THEN ARRAY[min(kind)] ELSE array_agg(kind) END) AS each_kind
             )
           )
    FROM ended GROUP BY app_id, app, state, queue, attempt
  )
  SELECT ARRAY(SELECT place FROM ended), array_agg(queue), jsonb_agg(lines) FILTER (WHERE lines IS NOT NULL), bool_or(crashed),
         ARRAY(
           SELECT (app_id, id, canary_id, canary_step, on_candidate, state = 'completed', false)::pinwork.drawn_attempt
           FROM ended WHERE canary_step IS NOT NULL AND state <> 'cancelled'
         )
  INTO settled, v_ended, v_lines, v_crashed, v_drawn FROM logged;

  IF v_lines IS NULL AND v_crashed IS NOT TRUE THEN
    woken := ARRAY(
      SELECT name FROM pinwork.queues
      WHERE name = ANY (v_ended) AND coalesce(concurrency, concurrency_per_app, concurrency_per_group) IS NOT NULL
    );
  ELSE
    woken := v_ended || pinwork.pass_on_turns(v_lines);
  END IF;

  IF p_outcomes && '{retry, snooze, release}' THEN
    WITH waiting AS (
      UPDATE pinwork.jobs j
      SET (run_at, stage) = (
            SELECT due.at, pinwork.pending_stage(false, due.at, v_at)
            FROM (
              SELECT CASE p_outcomes[place] WHEN 'release' THEN j.run_at ELSE v_at + pinwork.milliseconds(
                coalesce(p_delays_ms[place], round(pinwork.backoff_ms(j.attempt, j.backoff_base_ms, j.backoff_max_ms)))
              ) END AS at
            ) due
          ),
          attempt = j.attempt - (p_outcomes[place] <> 'retry')::integer,
          errors = pinwork.with_error(j.errors, j.attempt, v_at, p_messages[place], j.worker),
          updated_at = v_at, lease = NULL, lease_expires_at = NULL, lease_ms = NULL, remote = NULL
      FROM generate_subscripts(p_ids, 1) AS place
      WHERE j.app_id = ANY (ARRAY[p_app_ids[place]]) AND j.id = p_ids[place] AND pinwork.is_current(p_leases[place], j.lease)
        AND p_outcomes[place] IN ('retry', 'snooze', 'release')
      RETURNING place, j.id, j.app_id, j.app, j.kind, j.queue, j.attempt, p_outcomes[place] = 'retry' AS failed,
                j.canary_id, j.canary_step, j.on_candidate
    ), logged AS MATERIALIZED (
      SELECT queue, pinwork.append_events(
        app_id, app, p_actor, '{job.retrying}', array_agg(id::text) FILTER (WHERE failed),
        array_agg(jsonb_build_object('kind', kind, 'queue', queue, 'attempt', attempt)) FILTER (WHERE failed)
      )
      FROM waiting GROUP BY app_id, app, queue
    )
    SELECT settled || ARRAY(SELECT place FROM waiting), woken || array_agg(queue), v_drawn || ARRAY(
      SELECT (app_id, id, canary_id, canary_step, on_candidate, CASE WHEN failed THEN false END, true)::pinwork.drawn_attempt
      FROM waiting WHERE canary_id IS NOT NULL
    ) INTO settled, woken, v_drawn FROM logged;
  END IF;

  IF cardinality(v_drawn) > 0 THEN
    PERFORM pinwork.count_attempts(v_drawn);
  END IF;

  IF p_results IS NOT NULL AND 'snooze' = ANY (p_outcomes) THEN
    PERFORM pinwork.begin_waits(p_actor, p_app_ids, p_ids, p_outcomes, p_results, settled);
  END IF;
  -- After the deletion, so that it sees every dependent that was told that these jobs had not ended.
  IF EXISTS (SELECT FROM pinwork.job_dependencies WHERE dependency_id = ANY (p_ids) AND ending IS NULL)
     OR current_setting('transaction_isolation') <> 'read committed' THEN
    woken := woken || pinwork.pass_on_endings(p_actor, p_app_ids, p_ids, settled);
  END IF;
END
$$;
