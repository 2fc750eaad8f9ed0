-- Every change of a canary, each with its event. The caller holds the application, and has locked the ref.

CREATE OR REPLACE FUNCTION pinwork.log_canary(canary pinwork.ref_canaries, actor text, type text) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pinwork.append_events(canary.app_id, canary.app, actor, ARRAY[type], ARRAY[canary.ref], ARRAY[
    jsonb_strip_nulls(jsonb_build_object(
      'id', canary.id::text, 'stable', canary.stable, 'candidate', canary.candidate, 'step', canary.step,
      'percent', canary.steps -> canary.step - 1 -> 'percent', 'reason', canary.reason
    ))
  ]);
END
$$;

CREATE OR REPLACE FUNCTION pinwork.start_canary(
  p_app_id integer, p_app text, p_actor text, p_ref text, p_rollout integer, p_stable text, p_candidate text,
  p_steps jsonb, p_deadline_ms bigint, p_message text
) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
  v_at           timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_stable_id    bigint := pinwork.find_config(p_app_id, p_stable);
  v_candidate_id bigint := pinwork.find_config(p_app_id, p_candidate);
  v_canary       pinwork.ref_canaries;
BEGIN
  INSERT INTO pinwork.ref_canaries (
    app_id, app, ref, rollout, state, stable_id, stable, candidate_id, candidate, steps, step, salt, message,
    created_at, step_started_at, deadline_at
  ) VALUES (
    p_app_id, p_app, p_ref, p_rollout, 'running', v_stable_id, p_stable, v_candidate_id, p_candidate, p_steps, 1,
    gen_random_uuid(), p_message, v_at, v_at, v_at + pinwork.milliseconds(p_deadline_ms)
  ) RETURNING * INTO v_canary;
  PERFORM pinwork.log_canary(v_canary, p_actor, 'canary.started');
  RETURN v_canary.id;
END
$$;

CREATE OR REPLACE FUNCTION pinwork.advance_canary(p_id bigint) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  v_at     timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_canary pinwork.ref_canaries;
BEGIN
  UPDATE pinwork.ref_canaries SET step = step + 1, step_started_at = v_at, step_met_at = NULL
  WHERE id = p_id AND state = 'running' RETURNING * INTO STRICT v_canary;
  PERFORM pinwork.log_canary(v_canary, NULL, 'canary.advanced');
END
$$;

-- The first batch of a withdrawn candidate's jobs goes back with the change itself. It gives the queues to wake.
CREATE OR REPLACE FUNCTION pinwork.end_canary(p_id bigint, p_actor text, p_state text, p_reason text) RETURNS text[]
LANGUAGE plpgsql AS $$
DECLARE
  v_at      timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_tallies jsonb := pinwork.sum_canary_tallies(p_id);
  v_canary  pinwork.ref_canaries;
BEGIN
  UPDATE pinwork.ref_canaries SET state = p_state, reason = p_reason, ended_at = v_at, tallies = v_tallies
  WHERE id = p_id AND state = 'running' RETURNING * INTO STRICT v_canary;
  PERFORM pinwork.log_canary(v_canary, p_actor, 'canary.' || p_state);
  RETURN (pinwork.take_back_batch(p_id)).queues;
END
$$;

-- Aborts the canaries of those of these refs that have moved or gone.
CREATE OR REPLACE FUNCTION pinwork.abort_overtaken_canaries(p_app_id integer, p_actor text, p_refs text[]) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
  v_canary record;
BEGIN
  FOR v_canary IN
    SELECT id, newest FROM pinwork.ref_canaries c,
      LATERAL (SELECT max(number) AS newest FROM pinwork.rollouts WHERE app_id = c.app_id AND ref = c.ref) r
    WHERE app_id = p_app_id AND ref = ANY (p_refs) AND state = 'running' AND newest IS DISTINCT FROM rollout
  LOOP
    PERFORM pinwork.end_canary(v_canary.id, p_actor, 'aborted', CASE
      WHEN v_canary.newest IS NULL THEN 'The ref was deleted while the canary ran.'
      ELSE format('Rollout %s moved the ref while the canary ran. Start another to try the candidate against it.', v_canary.newest)
    END);
  END LOOP;
END
$$;
