-- Locks those of these jobs that still fit a filter, which has a state. Workers lock unfinished jobs in no order, so to
-- wait for one while holding others could deadlock. Those that are `busy` are left to be asked for one at a time.
CREATE OR REPLACE FUNCTION pinwork.lock_matching(
  p_app text, p_filter pinwork.job_filter, p_ids bigint[], OUT locked bigint[], OUT busy bigint[]
) LANGUAGE plpgsql SET plan_cache_mode = force_custom_plan SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_app_id integer := pinwork.hold_application(p_app);
BEGIN
  busy := '{}';
  IF p_filter.state NOT IN ('pending', 'running') THEN
    locked := ARRAY(
      SELECT id FROM pinwork.finished_jobs f
      WHERE app_id = v_app_id AND id = ANY (p_ids) AND pinwork.ended_in_state(f, p_filter.state) IS TRUE
        AND pinwork.fits_filter(f, p_filter)
      ORDER BY id FOR UPDATE
    );
    RETURN;
  END IF;

  IF cardinality(p_ids) = 1 THEN
    PERFORM FROM pinwork.jobs WHERE app_id = v_app_id AND id = p_ids[1] FOR UPDATE;
  END IF;
  locked := ARRAY(
    SELECT id FROM pinwork.jobs j
    WHERE app_id = v_app_id AND id = ANY (p_ids) AND pinwork.in_state(j, p_filter.state) IS TRUE AND pinwork.fits_filter(j, p_filter)
    FOR UPDATE SKIP LOCKED
  );
  IF cardinality(p_ids) > greatest(1, cardinality(locked)) THEN
    busy := ARRAY(
      SELECT id FROM pinwork.jobs j
      WHERE app_id = v_app_id AND id = ANY (p_ids) AND pinwork.in_state(j, p_filter.state) IS TRUE AND id <> ALL (locked)
    );
  END IF;
END
$$;
