-- Those of these dependents for which there is something to do. One with no reason may go once it waits for nothing.
-- One with a reason is cancelled, unless it has got past its dependencies and started.
CREATE OR REPLACE FUNCTION pinwork.decided_dependents(
  p_app_id integer, p_ids bigint[], p_reasons text[], OUT ids bigint[], OUT reasons text[]
) LANGUAGE plpgsql
SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
BEGIN
  SELECT array_agg(given.id), array_agg(reason) INTO ids, reasons
  FROM unnest(p_ids, p_reasons) AS given (id, reason), LATERAL (
    SELECT stage = 'waiting' AND awaited_signal IS NULL AS held, started_at
    FROM pinwork.jobs WHERE app_id = p_app_id AND id = given.id LIMIT 1
  ) job
  WHERE CASE
    WHEN reason IS NOT NULL THEN held OR started_at IS NULL
    -- From the newest, since the oldest mostly end first and leave dead index entries behind.
    ELSE held AND (
      SELECT dependency_id FROM pinwork.job_dependencies WHERE job_id = given.id AND NOT met ORDER BY dependency_id DESC LIMIT 1
    ) IS NULL
  END;
END
$$;

-- Lets go or cancels what it can of these dependents, follows the cancellations down, and gives the queues to wake.
-- It waits for no job's lock and does a bounded amount. The rest get a nudge, as do those that seem still to wait:
-- their last dependency may be ending in another transaction, which cannot see this one either.
CREATE OR REPLACE FUNCTION pinwork.advance_dependents(p_actor text, p_app_id integer, p_ids bigint[], p_reasons text[])
RETURNS text[] LANGUAGE plpgsql
SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
  -- One level of a cascade costs about as much as this many jobs.
  c_level CONSTANT integer := 50;
  v_room    integer := 5000;
  v_at      timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_woken   text[] := '{}';
  v_ids     bigint[];
  v_reasons text[];
  v_rest    record;
  v_count   integer;
BEGIN
  WHILE p_ids IS NOT NULL LOOP
    SELECT * INTO v_ids, v_reasons FROM pinwork.decided_dependents(p_app_id, p_ids, p_reasons);
    IF v_ids IS NOT NULL THEN
      SELECT array_agg(id), array_agg(reason) INTO v_ids, v_reasons FROM (
        SELECT given.* FROM unnest(v_ids, v_reasons) AS given (id, reason), LATERAL (
          SELECT FROM pinwork.jobs WHERE app_id = p_app_id AND id = given.id FOR UPDATE SKIP LOCKED
        ) job
        LIMIT greatest(v_room, 0)
      ) locked;
      SELECT * INTO v_ids, v_reasons FROM pinwork.decided_dependents(p_app_id, v_ids, v_reasons);
    END IF;

    IF v_ids IS DISTINCT FROM p_ids THEN
      SELECT array_agg(id ORDER BY id) AS ids, array_agg(reason ORDER BY id) AS reasons INTO v_rest
      FROM (SELECT * FROM unnest(p_ids, p_reasons) EXCEPT SELECT * FROM unnest(v_ids, v_reasons)) rest (id, reason);
      PERFORM pinwork.nudge_jobs(p_app_id, v_rest.ids, v_rest.reasons);
    END IF;
    EXIT WHEN v_ids IS NULL;
    v_room := v_room - cardinality(v_ids) - c_level;

    WITH freed AS (
      UPDATE pinwork.jobs j
      SET stage = pinwork.pending_stage(false, run_at, v_at), run_at = greatest(run_at, v_at), updated_at = v_at
      FROM unnest(v_ids, v_reasons) AS given (id, reason)
      WHERE j.app_id = p_app_id AND j.id = ANY (ARRAY[given.id]) AND reason IS NULL
      RETURNING queue
    )
    SELECT v_woken || array_agg(DISTINCT queue) INTO v_woken FROM freed;

    SELECT array_agg(id), array_agg(reason), count(*) INTO v_ids, v_reasons, v_count
    FROM unnest(v_ids, v_reasons) AS given (id, reason) WHERE reason IS NOT NULL;
    EXIT WHEN v_count = 0;
    -- Noted first, so that the settlement finds nothing to pass on, and a long chain is a loop and not a recursion.
    SELECT * INTO p_ids, p_reasons FROM pinwork.note_endings(v_ids, array_fill('cancelled'::text, ARRAY[v_count]));
    v_woken := v_woken || (pinwork.settle_jobs(
      p_actor, array_fill(p_app_id, ARRAY[v_count]), v_ids, NULL, array_fill('cancel'::text, ARRAY[v_count]), NULL, v_reasons, NULL
    )).woken;
  END LOOP;
  RETURN v_woken;
END
$$;
