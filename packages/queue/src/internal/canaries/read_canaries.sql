-- A queue in which jobs wait on a running canary's candidate, and whose workers cannot read it. Workers claim only what
-- they can read, so those jobs neither succeed nor fail.
CREATE OR REPLACE FUNCTION pinwork.unread_queue(canary pinwork.ref_canaries, config_kind text, config_version integer)
RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN (
    SELECT min(job.queue) FROM (
      SELECT DISTINCT * FROM (
        SELECT queue, kind, version FROM pinwork.jobs WHERE canary_id = canary.id AND on_candidate AND stage = 'ready' LIMIT 100
      ) some_jobs
    ) job
    WHERE (
      SELECT NOT bool_or(reads) FROM pinwork.seen_workers w, LATERAL (
        SELECT coalesce((w.config_kinds -> config_kind)::integer >= config_version, w.config_kinds IS NULL) AS reads,
               w.stopped_at IS NULL AND w.last_seen_at + pinwork.milliseconds(w.lease_ms) > statement_timestamp() AS live
      ) facts
      WHERE job.queue = ANY (w.queues) AND (w.kinds -> job.kind)::integer >= job.version AND canary.app = coalesce(w.app, canary.app)
        AND (live OR NOT reads AND w.last_seen_at > canary.created_at)
    )
  );
END
$$;

-- Canaries with all that it takes to judge them, newest first. It is one snapshot, so an attempt that has just ended
-- is either counted or `straggling`.
CREATE OR REPLACE FUNCTION pinwork.read_canaries(p_ids bigint[]) RETURNS TABLE (
  canary pinwork.ref_canaries, tallies jsonb, overtaken boolean, straggling boolean, candidate_shape text, unread_queue text,
  failed_jobs bigint
) LANGUAGE plpgsql STABLE SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off
SET jit = off AS $$
DECLARE
  v_config record;
BEGIN
  FOR canary IN SELECT * FROM pinwork.ref_canaries WHERE id = ANY (p_ids) ORDER BY id DESC LOOP
    SELECT kind, version INTO v_config FROM pinwork.configs WHERE id = canary.candidate_id;
    SELECT canary.tallies, false, false, v_config.kind || ' version ' || v_config.version, NULL, 0
    INTO tallies, overtaken, straggling, candidate_shape, unread_queue, failed_jobs;

    IF canary.state = 'running' THEN
      tallies := pinwork.sum_canary_tallies(canary.id);
      unread_queue := pinwork.unread_queue(canary, v_config.kind, v_config.version);
      overtaken := canary.rollout IS DISTINCT FROM (
        SELECT max(number) FROM pinwork.rollouts WHERE app_id = canary.app_id AND ref = canary.ref
      );
      straggling := EXISTS (
        SELECT FROM pinwork.jobs WHERE canary_id = canary.id AND on_candidate AND stage = 'running'
          AND started_at <= coalesce(canary.step_met_at, 'infinity')
      );
    ELSIF pinwork.is_withdrawn(canary.state) THEN
      failed_jobs := (SELECT count(*) FROM pinwork.finished_jobs WHERE canary_id = canary.id AND on_candidate AND state = 'failed');
    END IF;
    RETURN NEXT;
  END LOOP;
END
$$;

-- One of the jobs that have failed on a candidate, for a person to look at. It may find none.
CREATE OR REPLACE FUNCTION pinwork.failed_example(p_id bigint, p_candidate text, OUT job_id text, OUT undecodable boolean)
LANGUAGE plpgsql STABLE SET enable_seqscan = off SET jit = off AS $$
BEGIN
  SELECT id, pinwork.blames_config(errors, p_candidate) INTO job_id, undecodable FROM (
    (SELECT id, errors FROM pinwork.finished_jobs WHERE canary_id = p_id AND on_candidate AND state = 'quarantined' LIMIT 1)
    UNION ALL
    (SELECT id, errors FROM pinwork.finished_jobs WHERE canary_id = p_id AND on_candidate AND state = 'failed' LIMIT 1)
    UNION ALL
    (SELECT id, errors FROM pinwork.jobs WHERE canary_id = p_id AND on_candidate ORDER BY stage LIMIT 10000)
  ) jobs
  WHERE errors IS NOT NULL LIMIT 1;
END
$$;
