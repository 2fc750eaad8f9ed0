-- Gives one row if a worker can read a job's config. `known` maps kinds to their newest version; null takes any.
-- It returns a set so that Postgres writes it into the query that calls it. A call for each job costs several times more.
CREATE OR REPLACE FUNCTION pinwork.if_readable(known jsonb, config_id bigint) RETURNS SETOF boolean LANGUAGE sql STABLE AS $$
  SELECT true WHERE config_id IS NULL OR known IS NULL
    OR (SELECT c.version <= (known -> c.kind)::integer FROM pinwork.configs c WHERE c.id = config_id)
$$;

-- Whether nothing else keeps a worker from a ready job of a shape that it knows. Postgres writes this in too.
CREATE OR REPLACE FUNCTION pinwork.may_take(job pinwork.jobs, max_suspicion integer, only_app integer, workflows boolean)
RETURNS boolean LANGUAGE sql STABLE RETURN (only_app IS NULL OR job.app_id = only_app) AND (workflows OR job.workflow IS NULL)
  AND (max_suspicion IS NULL OR pinwork.suspicion(job) <= max_suspicion);

-- Leases up to `p_max` jobs, and about 16 MiB, of the shapes (kind and version) that a worker knows.
--
-- With `p_since` null this is a sweep: it advances the queue, then reads the index from its start.
-- A busy worker sweeps only now and then, and otherwise passes the priority, time and id of the last job
-- it took, so that it does not wade again through the dead index entries of all the jobs before it.
--
-- The arguments with defaults are those that release 1 lacks. Only this function itself passes `p_max_suspicion`.
-- With `p_app_id` it takes only that application's jobs. Without `p_workflows` it leaves those with dependencies, steps or signals.
CREATE OR REPLACE FUNCTION pinwork.lease_jobs(
  p_queue text, p_kinds text[], p_versions integer[], p_configs jsonb, p_max integer,
  p_lease uuid, p_lease_ms integer, p_remote boolean, p_priority integer, p_since timestamptz, p_id bigint,
  p_worker uuid DEFAULT NULL, p_max_suspicion integer DEFAULT NULL, p_app_id integer DEFAULT NULL,
  p_workflows boolean DEFAULT true
) RETURNS SETOF pinwork.jobs LANGUAGE plpgsql
SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE
  c_max_bytes CONSTANT integer := 16 * 1024 * 1024;
  v_queue    pinwork.queues;
  v_room     integer := p_max;
  v_cap      integer;
  v_lanes    integer[] := '{0}';
  v_rooms    integer[] := ARRAY[p_max];
  v_shapes   integer[] := '{1}';
  v_rank     integer := -p_priority;
  v_since    timestamptz := p_since;
  v_id       bigint := p_id;
  v_in_order boolean;
  v_tids     tid[];
  v_bytes    bigint;
  v_crash    boolean;
  v_apart    record;
  v_trials   bigint[];
  v_at       timestamptz;
BEGIN
  SELECT * INTO v_queue FROM pinwork.queues WHERE name = p_queue;
  IF v_queue.paused THEN
    RETURN;
  END IF;

  IF p_since IS NULL THEN
    PERFORM pinwork.advance_queue(p_queue);
  END IF;
  IF EXISTS (SELECT FROM pinwork.dependency_nudges) THEN
    PERFORM pinwork.advance_workflows(p_queue);
  END IF;
  IF EXISTS (SELECT FROM pinwork.line_nudges) THEN
    PERFORM pinwork.advance_lines(p_queue);
    v_since := NULL;
  END IF;
  IF p_since IS NULL THEN
    PERFORM pinwork.move_to_lanes(p_queue, v_queue);
  END IF;

  IF pinwork.limits_groups(v_queue) THEN
    v_tids := pinwork.take_turns(p_queue, p_kinds, p_versions, p_max, p_configs, p_max_suspicion, p_app_id, p_workflows);
    v_tids := coalesce(v_tids, '{}');
  ELSE
    IF num_nonnulls(v_queue.concurrency, v_queue.concurrency_per_app, v_queue.rate_limit) > 0 THEN
      SELECT * INTO v_room, v_cap FROM pinwork.admit_jobs(p_queue, p_max);
      IF v_room <= 0 THEN
        RETURN;
      END IF;
      v_rooms := ARRAY[v_room];
      v_since := NULL;
    END IF;

    -- Release 1 goes without jobs_in_order, as it may call this while an upgrade is still building that index.
    v_in_order := p_workflows AND (v_cap IS NOT NULL OR cardinality(p_kinds) > 1);
    IF v_since IS NOT NULL AND (NOT v_in_order OR pinwork.has_more_urgent(p_queue, v_rank)) THEN
      PERFORM FROM generate_subscripts(p_kinds, 1) AS shape, LATERAL (
        SELECT FROM pinwork.jobs
        WHERE stage = 'ready' AND queue = p_queue AND lane = 0 AND kind = p_kinds[shape] AND version = p_versions[shape]
          AND -priority < v_rank
        LIMIT 1
      ) more_urgent LIMIT 1;
      v_since := CASE WHEN NOT FOUND THEN v_since END;
    END IF;
    IF v_since IS NULL THEN
      v_rank := -2147483647;
      v_since := '-infinity';
      v_id := 0;
    END IF;

    IF v_in_order THEN
      v_tids := pinwork.lock_in_order(
        p_queue, p_kinds, p_versions, v_room, v_cap, v_rank, v_since, v_id, p_configs, p_max_suspicion, p_app_id
      );
    END IF;
  END IF;

  IF cardinality(v_tids) = 0 THEN
    RETURN;
  ELSIF v_tids IS NOT NULL THEN
    SELECT sum(weight), count(crashes) > 0, array_agg(canary_id) FILTER (WHERE on_candidate)
    INTO v_bytes, v_crash, v_trials FROM pinwork.jobs WHERE ctid = ANY (v_tids);
  ELSE
    -- Each lane and shape is a range of the index. Share the room out among them before locking
    -- anything: locking the first jobs of every range would hide the surplus from other workers.
    IF v_cap IS NOT NULL THEN
      SELECT * INTO v_lanes, v_shapes, v_rooms FROM pinwork.share_lanes(
        p_queue, p_kinds, p_versions, v_room, v_cap, p_configs, p_max_suspicion, p_app_id, p_workflows
      );
    ELSIF cardinality(p_kinds) > 1 THEN
      SELECT * INTO v_lanes, v_shapes, v_rooms FROM pinwork.share_room(
        p_queue, p_kinds, p_versions, v_room, v_lanes, v_rooms, v_rank, v_since, v_id,
        p_configs, p_max_suspicion, p_app_id, p_workflows
      );
    END IF;

    SELECT array_agg(job.ctid), sum(job.weight), count(job.crashes) > 0, array_agg(job.canary_id) FILTER (WHERE job.on_candidate)
    INTO v_tids, v_bytes, v_crash, v_trials
    FROM generate_subscripts(v_lanes, 1) AS share, LATERAL (
      SELECT j.ctid, weight, crashes, canary_id, on_candidate FROM pinwork.jobs j, pinwork.if_readable(p_configs, j.config_id)
      WHERE stage = 'ready' AND queue = p_queue AND lane = v_lanes[share]
        AND kind = p_kinds[v_shapes[share]] AND version = p_versions[v_shapes[share]]
        AND (-priority, run_at, id) > (v_rank, v_since, v_id) AND pinwork.may_take(j, p_max_suspicion, p_app_id, p_workflows)
      ORDER BY -priority, run_at, id LIMIT v_rooms[share] FOR UPDATE OF j SKIP LOCKED
    ) job;
  END IF;
  IF v_trials IS NOT NULL THEN
    SELECT * INTO v_tids, v_bytes FROM pinwork.take_back_claimed(v_trials, p_configs, v_tids, v_bytes);
  END IF;
  IF v_tids IS NULL THEN
    RETURN;
  END IF;

  IF v_crash AND p_max_suspicion IS NULL THEN
    v_apart := pinwork.keep_apart(p_worker, v_tids);
    IF v_apart.suspect IS NULL THEN
      -- Choosing afresh, and not from these, keeps the jobs that must wait from hiding those behind them.
      RETURN QUERY SELECT * FROM pinwork.lease_jobs(
        p_queue, p_kinds, p_versions, p_configs, p_max, p_lease, p_lease_ms, p_remote, p_priority, p_since, p_id,
        p_worker, v_apart.suspicion, p_app_id, p_workflows
      );
      RETURN;
    END IF;
    v_tids := ARRAY[v_apart.suspect];
  END IF;

  IF v_bytes > c_max_bytes THEN
    v_tids := ARRAY(
      SELECT ctid FROM (
        SELECT ctid, sum(weight) OVER (ORDER BY -priority, run_at, id) - weight AS bytes_before
        FROM pinwork.jobs WHERE ctid = ANY (v_tids)
      ) locked
      WHERE bytes_before < c_max_bytes
    );
  END IF;

  -- Jobs that weigh little and have no errors fit, whatever they are made of.
  IF p_remote AND cardinality(v_tids) > 1 THEN
    IF v_bytes > c_max_bytes / 64 OR EXISTS (SELECT FROM pinwork.jobs WHERE ctid = ANY (v_tids) AND errors IS NOT NULL) THEN
      v_tids := pinwork.fitting_jobs(v_tids, c_max_bytes);
    END IF;
  END IF;

  v_at := date_trunc('milliseconds', clock_timestamp());
  IF v_queue.rate_limit IS NOT NULL THEN
    INSERT INTO pinwork.queue_starts (queue, started_at, jobs, total)
    VALUES (p_queue, v_at, cardinality(v_tids), cardinality(v_tids) + coalesce(
      (SELECT total FROM pinwork.queue_starts WHERE queue = p_queue ORDER BY started_at DESC, total DESC LIMIT 1), 0));
  END IF;
  IF pinwork.limits_groups(v_queue) THEN
    PERFORM pinwork.note_group_starts(v_queue, p_app_id, v_tids, v_at);
  END IF;

  RETURN QUERY
  UPDATE pinwork.jobs
  SET stage = 'running', attempt = attempt + 1, started_at = v_at, updated_at = v_at,
      lease = p_lease, lease_ms = p_lease_ms, remote = p_remote, worker = p_worker, awaited_signal = NULL,
      lease_expires_at = pinwork.lease_expiry(v_at, p_lease_ms, p_remote, v_at, timeout_ms)
  WHERE ctid = ANY (v_tids)
  RETURNING *;
END
$$;
