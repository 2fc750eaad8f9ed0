-- Moves jobs off a candidate that was withdrawn, which is to say rolled back or aborted.
--
-- Withdrawing waits for no job, so some are running then, or locked, or not yet committed. Each is taken back by
-- whichever meets it first: its settlement, a retry by hand, maintenance, or at the latest the claim that would start it.

CREATE OR REPLACE FUNCTION pinwork.is_withdrawn(state text) RETURNS boolean
LANGUAGE sql IMMUTABLE RETURN state IN ('rolled-back', 'aborted');

-- Logs that jobs have gone back to the stable config.
CREATE OR REPLACE FUNCTION pinwork.log_taken_back(canary pinwork.ref_canaries, ids text[], kinds text[], queues text[])
RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pinwork.append_events(canary.app_id, canary.app, NULL, '{job.repinned}', ids, ARRAY(
    SELECT jsonb_build_object(
      'kind', kind, 'queue', queue, 'from', canary.candidate, 'to', canary.stable, 'canary', canary.id::text
    ) FROM unnest(kinds, queues) AS job (kind, queue)
  ));
END
$$;

-- Takes back those of these jobs that wait on the candidate of one of these canaries, if it was withdrawn. The caller
-- has locked the jobs. It gives their queues.
CREATE OR REPLACE FUNCTION pinwork.take_back_jobs(p_canary_ids bigint[], p_ids bigint[], OUT queues text[])
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_canary pinwork.ref_canaries;
  v_moved  record;
  v_at     timestamptz := date_trunc('milliseconds', clock_timestamp());
BEGIN
  FOR v_canary IN SELECT * FROM pinwork.ref_canaries WHERE id = ANY (p_canary_ids) AND pinwork.is_withdrawn(state) LOOP
    WITH moved AS (
      UPDATE pinwork.jobs
      SET config_id = v_canary.stable_id, canary_id = NULL, canary_step = NULL, on_candidate = NULL, updated_at = v_at,
          weight = weight - pinwork.size_of(v_canary.candidate) + pinwork.size_of(v_canary.stable)
      WHERE ctid = ANY (ARRAY(
        SELECT job.ctid FROM unnest(p_ids) AS wanted (id), LATERAL (
          SELECT ctid, canary_id, on_candidate FROM pinwork.jobs WHERE app_id = v_canary.app_id AND id = wanted.id LIMIT 1
        ) job
        WHERE job.canary_id = v_canary.id AND job.on_candidate
      ))
      RETURNING id, kind, queue
    )
    SELECT array_agg(id::text) AS ids, array_agg(kind) AS kinds, array_agg(queue) AS queues INTO v_moved FROM moved;
    PERFORM pinwork.log_taken_back(v_canary, v_moved.ids, v_moved.kinds, v_moved.queues);
    queues := ARRAY(SELECT DISTINCT unnest(queues || v_moved.queues));
  END LOOP;
END
$$;

-- The same for the rows that a claim has locked. It gives their new places and weight, without any job whose config the
-- worker can no longer read.
CREATE OR REPLACE FUNCTION pinwork.take_back_claimed(
  p_canary_ids bigint[], p_configs jsonb, INOUT tids tid[], INOUT bytes bigint
) LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_app_ids integer[];
  v_ids     bigint[];
BEGIN
  IF EXISTS (SELECT FROM pinwork.ref_canaries WHERE id = ANY (p_canary_ids) AND pinwork.is_withdrawn(state)) THEN
    SELECT array_agg(app_id), array_agg(id) INTO v_app_ids, v_ids
    FROM unnest(tids) AS tid, LATERAL (SELECT app_id, id FROM pinwork.jobs WHERE ctid = tid LIMIT 1) job;
    PERFORM pinwork.take_back_jobs(p_canary_ids, v_ids);

    SELECT array_agg(job.ctid), sum(job.weight) INTO tids, bytes
    FROM unnest(v_app_ids, v_ids) AS claimed (app_id, id), LATERAL (
      SELECT ctid, weight, config_id FROM pinwork.jobs WHERE app_id = claimed.app_id AND id = claimed.id LIMIT 1
    ) job, pinwork.if_readable(p_configs, job.config_id);
  END IF;
END
$$;
