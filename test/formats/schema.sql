CREATE SCHEMA pinwork;

CREATE TYPE pinwork.job_ending AS ENUM (
    'completed',
    'failed',
    'cancelled',
    'quarantined'
);

CREATE TYPE pinwork.job_run AS (
	first integer,
	last integer,
	kind text,
	version integer,
	queue text,
	priority integer,
	run_at timestamp with time zone,
	delay_ms bigint,
	max_attempts integer,
	timeout_ms integer,
	backoff_base_ms integer,
	backoff_max_ms integer,
	config text,
	key text,
	replace boolean,
	order_key text,
	traceparent text
);

CREATE TYPE pinwork.job_stage AS ENUM (
    'blocked',
    'scheduled',
    'ready',
    'running'
);

CREATE FUNCTION pinwork.admit_jobs(p_queue text, p_max integer, OUT room integer, OUT lanes integer[], OUT rooms integer[]) RETURNS record
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_queue  pinwork.queues;
  v_before timestamptz;
BEGIN
  SELECT * INTO v_queue FROM pinwork.queues WHERE name = p_queue FOR NO KEY UPDATE;
  room := CASE WHEN v_queue.paused THEN 0 ELSE p_max END;

  IF v_queue.concurrency IS NOT NULL THEN
    room := least(room, v_queue.concurrency - (SELECT count(*) FROM pinwork.jobs WHERE stage = 'running' AND queue = p_queue));
  END IF;

  IF v_queue.rate_limit IS NOT NULL THEN
    v_before := date_trunc('milliseconds', clock_timestamp()) - pinwork.milliseconds(v_queue.rate_per_ms);
    DELETE FROM pinwork.queue_starts WHERE queue = p_queue AND started_at < v_before;
    room := least(room, v_queue.rate_limit - coalesce(
      (SELECT total FROM pinwork.queue_starts WHERE queue = p_queue ORDER BY started_at DESC, total DESC LIMIT 1)
      - (SELECT total - jobs FROM pinwork.queue_starts WHERE queue = p_queue ORDER BY started_at, total LIMIT 1), 0));
  END IF;

  IF v_queue.concurrency_per_app IS NULL THEN
    lanes := '{0}';
    rooms := ARRAY[room];
    RETURN;
  END IF;

  -- Hops from lane to lane in the index, however many jobs wait in each.
  WITH RECURSIVE waiting (lane) AS (
    SELECT 0
    UNION ALL
    SELECT (SELECT min(j.lane) FROM pinwork.jobs j WHERE j.stage = 'ready' AND j.queue = p_queue AND j.lane > w.lane)
    FROM waiting w WHERE w.lane IS NOT NULL
  ), running AS (
    SELECT app_id AS lane, count(*) FROM pinwork.jobs WHERE stage = 'running' AND queue = p_queue GROUP BY app_id
  )
  SELECT array_agg(lane), array_agg(least(room, v_queue.concurrency_per_app - coalesce(count, 0))) INTO lanes, rooms
  FROM waiting LEFT JOIN running USING (lane)
  WHERE lane > 0 AND coalesce(count, 0) < v_queue.concurrency_per_app;
END
$$;

CREATE FUNCTION pinwork.advance_lines(p_queue text) RETURNS void
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_tids   tid[];
  v_queues text[];
BEGIN
  PERFORM pg_advisory_xact_lock('pinwork.line_nudges'::regclass::oid::integer, 0);

  WITH nudged AS (
    DELETE FROM pinwork.line_nudges WHERE ctid = ANY (ARRAY(SELECT ctid FROM pinwork.line_nudges ORDER BY id LIMIT 5000))
    RETURNING app_id, order_key
  ), heads AS MATERIALIZED (
    SELECT line.*, (
      SELECT ctid FROM pinwork.jobs
      WHERE app_id = line.app_id AND id = next.id AND order_key = line.order_key AND turn = next.turn
      FOR UPDATE SKIP LOCKED
    ) AS tid
    FROM (SELECT DISTINCT app_id, order_key FROM nudged) line, LATERAL (
      SELECT id, turn FROM pinwork.jobs
      WHERE app_id = line.app_id AND order_key = line.order_key AND stage = 'blocked'
      ORDER BY turn LIMIT 1
    ) next
    WHERE NOT EXISTS (
      SELECT FROM pinwork.jobs WHERE app_id = line.app_id AND order_key = line.order_key AND stage <> 'blocked' OFFSET 0
    )
  ), postponed AS (
    INSERT INTO pinwork.line_nudges (app_id, order_key) SELECT app_id, order_key FROM heads WHERE tid IS NULL
  )
  SELECT array_agg(tid) INTO v_tids FROM heads WHERE tid IS NOT NULL;

  WITH freed AS (
    UPDATE pinwork.jobs SET stage = pinwork.pending_stage(false, run_at, clock_timestamp())
    WHERE ctid = ANY (v_tids) RETURNING queue
  )
  SELECT array_agg(DISTINCT queue) INTO v_queues FROM freed WHERE queue IS DISTINCT FROM p_queue;

  PERFORM pg_notify('pinwork', 'queue:' || queue) FROM unnest(v_queues) AS queue;
END
$$;

CREATE FUNCTION pinwork.advance_queue(p_queue text) RETURNS void
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_at      timestamptz := clock_timestamp();
  v_expired record;
  v_tids    tid[] := ARRAY(
    SELECT ctid FROM pinwork.jobs WHERE stage = 'scheduled' AND queue = p_queue AND run_at <= v_at
    ORDER BY run_at LIMIT 5000 FOR UPDATE SKIP LOCKED
  );
BEGIN
  IF cardinality(v_tids) > 0 THEN
    UPDATE pinwork.jobs SET stage = 'ready' WHERE ctid = ANY (v_tids);
  END IF;

  -- A dead worker's jobs run again at once. A remote one that timed out backs off like any other failure.
  SELECT array_agg(app_id) AS app_ids, array_agg(id) AS ids, array_agg(lease) AS leases,
         array_agg('retry'::text) AS outcomes, array_agg(message) AS messages,
         array_agg(CASE WHEN crashed THEN 0::bigint END) AS delays_ms, array_agg(ctid) FILTER (WHERE crashed) AS crashed
  INTO v_expired
  FROM (
    SELECT ctid, app_id, id, lease, pinwork.expiry_message(j) AS message,
           NOT remote OR lease_expires_at < started_at + pinwork.milliseconds(timeout_ms) AS crashed
    FROM pinwork.jobs j WHERE stage = 'running' AND queue = p_queue AND lease_expires_at <= v_at
    LIMIT 5000 FOR UPDATE SKIP LOCKED
  ) expired;

  IF v_expired.ids IS NOT NULL THEN
    UPDATE pinwork.jobs SET crashes = coalesce(crashes, 0) + 1 WHERE ctid = ANY (v_expired.crashed);
    PERFORM pinwork.settle_jobs(
      NULL, v_expired.app_ids, v_expired.ids, v_expired.leases, v_expired.outcomes, NULL, v_expired.messages,
      v_expired.delays_ms
    );
  END IF;
END
$$;

CREATE FUNCTION pinwork.append_events(app_id integer, app text, actor text, types text[], subjects text[], data jsonb[]) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
  size integer := cardinality(subjects);
BEGIN
  IF size > 1000 THEN
    -- A reader unpacks a whole row to take any event from it, so rows stay about the size of a page.
    FOR i IN 1..size BY 1000 LOOP
      PERFORM pinwork.append_events(
        app_id, app, actor,
        CASE cardinality(types) WHEN 1 THEN types ELSE types[i:i + 999] END,
        subjects[i:i + 999],
        CASE cardinality(data) WHEN 1 THEN data ELSE data[i:i + 999] END
      );
    END LOOP;
  ELSIF size > 0 THEN
    INSERT INTO pinwork.event_batches (size, bytes, app_id, app, actor, types, subjects, data)
    VALUES (size, pg_column_size(data) * (size / cardinality(data)), app_id, app, actor, types, subjects, data);
  END IF;
END
$$;

CREATE FUNCTION pinwork.backoff_ms(attempt integer, base_ms integer, max_ms integer) RETURNS double precision
    LANGUAGE sql
    RETURN ((LEAST((max_ms)::double precision, ((base_ms)::double precision * ((2)::double precision ^ (LEAST((attempt - 1), 31))::double precision))) * ((1)::double precision + random())) / (2)::double precision);

CREATE FUNCTION pinwork.cancel_job(p_app text, p_actor text, p_id bigint, OUT was_running boolean, OUT woken text[]) RETURNS record
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_app_id integer := pinwork.hold_application(p_app);
  v_job    record;
BEGIN
  SELECT lease INTO v_job FROM pinwork.jobs WHERE app_id = v_app_id AND id = p_id FOR UPDATE;
  IF FOUND THEN
    was_running := v_job.lease IS NOT NULL;
    SELECT s.woken INTO woken
    FROM pinwork.settle_jobs(p_actor, ARRAY[v_app_id], ARRAY[p_id], ARRAY[v_job.lease], '{cancel}', NULL, NULL, NULL) s;
    RETURN;
  END IF;

  was_running := false;
  woken := '{}';
  UPDATE pinwork.finished_jobs SET state = 'cancelled', finished_at = clock_timestamp()
  WHERE app_id = v_app_id AND id = p_id AND state = 'quarantined'
  RETURNING kind, queue, attempt INTO v_job;
  IF FOUND THEN
    PERFORM pinwork.append_events(v_app_id, p_app, p_actor, '{job.cancelled}', ARRAY[p_id::text], ARRAY[to_jsonb(v_job)]);
  END IF;
END
$$;

CREATE FUNCTION pinwork.claim_jobs(p_queue text, p_kinds text[], p_versions integer[], p_configs jsonb, p_max integer, p_lease uuid, p_lease_ms integer, p_remote boolean, p_priority integer, p_since timestamp with time zone, p_id bigint) RETURNS TABLE(id bigint, app_id integer, app text, queue text, kind text, version integer, payload jsonb, config_id bigint, priority integer, attempt integer, max_attempts integer, timeout_ms integer, key text, order_key text, run_at timestamp with time zone, created_at timestamp with time zone, updated_at timestamp with time zone, started_at timestamp with time zone, lease_expires_at timestamp with time zone, errors jsonb, traceparent text)
    LANGUAGE plpgsql
    AS $$
BEGIN
  -- Waits for a migration here, and not after the statement below has been planned for the table's old shape.
  LOCK pinwork.jobs IN ROW EXCLUSIVE MODE;
  RETURN QUERY
  SELECT j.id, j.app_id, j.app, j.queue, j.kind, j.version, j.payload, j.config_id,
         j.priority, j.attempt, j.max_attempts, j.timeout_ms, j.key, j.order_key,
         j.run_at, j.created_at, j.updated_at, j.started_at, j.lease_expires_at, j.errors, j.traceparent
  FROM pinwork.lease_jobs(
    p_queue, p_kinds, p_versions, p_configs, p_max, p_lease, p_lease_ms, p_remote, p_priority, p_since, p_id
  ) j;
END
$$;

CREATE FUNCTION pinwork.enqueue_jobs(p_app text, p_actor text, p_runs jsonb, p_payloads jsonb, p_sizes integer[], p_configs text[], OUT ids text[], OUT duplicates integer[], OUT pins jsonb, OUT at timestamp with time zone) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $_$
DECLARE
  v_app_id integer := pinwork.hold_application(p_app);
  v_ids    bigint[];
  v_keyed  record;
  v_met    record;
  v_events text[];
  v_logged text;
BEGIN
  at := date_trunc('milliseconds', clock_timestamp());
  duplicates := '{}';
  IF v_app_id IS NULL THEN
    RETURN;
  END IF;

  pins := '{}';
  IF cardinality(p_configs) > 0 THEN
    SELECT coalesce(jsonb_object_agg(name, jsonb_build_object('id', c.id, 'size', c.size, 'address', c.address)), '{}')
    INTO pins
    FROM (SELECT name, pinwork.find_config(v_app_id, name) AS id FROM unnest(p_configs) AS name OFFSET 0) named,
         LATERAL (SELECT id, size, address FROM pinwork.configs WHERE id = named.id FOR KEY SHARE) c;
    IF NOT pins ?& p_configs THEN
      RETURN;
    END IF;
  END IF;

  v_ids := ARRAY(SELECT nextval('pinwork.job_numbers') FROM generate_series(1, cardinality(p_sizes)));
  ids := v_ids;

  IF NOT p_runs @? '$[*].key' THEN
    INSERT INTO pinwork.jobs
    SELECT * FROM pinwork.requested_jobs(v_app_id, p_app, p_runs, p_payloads, p_sizes, v_ids, pins, at);

    IF jsonb_array_length(p_runs) = 1 THEN
      v_logged := pinwork.append_events(v_app_id, p_app, p_actor, '{job.enqueued}', ids, ARRAY[
        jsonb_build_object('kind', p_runs -> 0 -> 'kind', 'queue', p_runs -> 0 -> 'queue')
      ]);
    ELSE
      PERFORM pinwork.append_events(v_app_id, p_app, p_actor, '{job.enqueued}', ids, ARRAY(
        SELECT jsonb_build_object('kind', kind, 'queue', queue) FROM pinwork.job_runs(p_runs), generate_series(first, last)
      ));
    END IF;
  ELSE
    -- Waits for a migration now, and not with rows in hand that the table no longer fits.
    LOCK pinwork.jobs IN ROW EXCLUSIVE MODE;
    -- In the order of their keys, so that two batches wait for each other instead of deadlocking.
    FOR v_keyed IN
      SELECT job, place::integer, coalesce(replace, false) AS replace
      FROM (
        SELECT job, row_number() OVER (ORDER BY job.id) AS place
        FROM pinwork.requested_jobs(v_app_id, p_app, p_runs, p_payloads, p_sizes, v_ids, pins, at) job
      ) jobs JOIN (
        SELECT generate_series(first, last) AS place, replace FROM pinwork.job_runs(p_runs)
      ) settings USING (place)
      ORDER BY (job).key, place
    LOOP
      v_met := pinwork.insert_keyed_job(v_keyed.job, v_keyed.replace);
      ids[v_keyed.place] := v_met.job_id;
      v_events[v_keyed.place] := v_met.event;
      IF v_met.event IS DISTINCT FROM 'job.enqueued' THEN
        duplicates := duplicates || v_keyed.place;
      END IF;
    END LOOP;

    PERFORM pinwork.append_events(
      v_app_id, p_app, p_actor, array_agg(v_events[place]), array_agg(ids[place]),
      array_agg(jsonb_build_object('kind', kind, 'queue', queue))
    )
    FROM pinwork.job_runs(p_runs), generate_series(first, last) AS place
    WHERE v_events[place] IS NOT NULL;
  END IF;

  IF p_runs @? '$[*].order_key' THEN
    INSERT INTO pinwork.line_nudges (app_id, order_key)
    SELECT DISTINCT v_app_id, order_key FROM pinwork.job_runs(p_runs) WHERE order_key IS NOT NULL;
  END IF;
END
$_$;

CREATE TABLE pinwork.jobs (
    id bigint NOT NULL,
    run_at timestamp with time zone NOT NULL,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    app_id integer NOT NULL,
    stage pinwork.job_stage NOT NULL,
    lane integer NOT NULL,
    version integer NOT NULL,
    priority integer NOT NULL,
    attempt integer NOT NULL,
    max_attempts integer NOT NULL,
    timeout_ms integer NOT NULL,
    backoff_base_ms integer NOT NULL,
    backoff_max_ms integer NOT NULL,
    weight integer NOT NULL,
    app text NOT NULL COLLATE pg_catalog."C",
    queue text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    payload jsonb NOT NULL,
    config_id bigint,
    started_at timestamp with time zone,
    lease_expires_at timestamp with time zone,
    lease uuid,
    lease_ms integer,
    remote boolean,
    key text COLLATE pg_catalog."C",
    order_key text COLLATE pg_catalog."C",
    turn bigint,
    errors jsonb,
    traceparent text,
    worker uuid,
    crashes integer,
    CONSTRAINT jobs_check CHECK (((stage = 'running'::pinwork.job_stage) = (lease IS NOT NULL)))
)
WITH (autovacuum_vacuum_scale_factor='0', autovacuum_vacuum_threshold='50000', vacuum_truncate='false');

CREATE FUNCTION pinwork.expiry_message(job pinwork.jobs) RETURNS text
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
  IF job.lease_expires_at >= job.started_at + pinwork.milliseconds(job.timeout_ms) THEN
    IF job.remote THEN
      RETURN format('Timed out after %s ms', job.timeout_ms);
    ELSIF EXISTS (
      SELECT FROM pinwork.workers
      WHERE id = job.worker AND last_seen_at > job.lease_expires_at - pinwork.milliseconds(job.lease_ms * 0.6)
    ) THEN
      RETURN format('Timed out after %s ms, while a handler blocked its worker''s event loop', job.timeout_ms);
    END IF;
  END IF;
  RETURN 'The lease expired: its worker died, or lost the database' || CASE WHEN job.crashes > 0 THEN format(
    '. That has now happened %s times while this job ran, so it may be what kills its worker', job.crashes + 1
  ) ELSE '' END;
END
$$;

CREATE FUNCTION pinwork.find_config(app_id integer, address_or_ref text) RETURNS bigint
    LANGUAGE plpgsql STABLE STRICT
    AS $$
BEGIN
  IF strpos(address_or_ref, ':') > 0 THEN
    RETURN (
      SELECT c.id FROM pinwork.configs c
      WHERE c.app_id = find_config.app_id
        AND c.digest = split_part(address_or_ref, ':', 2)
        AND c.address = address_or_ref
    );
  END IF;
  RETURN (
    SELECT r.config_id FROM pinwork.rollouts r
    WHERE r.app_id = find_config.app_id AND r.ref = address_or_ref
    ORDER BY r.number DESC
    LIMIT 1
  );
END
$$;

CREATE FUNCTION pinwork.fitting_jobs(p_tids tid[], p_max_cost integer) RETURNS tid[]
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_job  record;
  v_tids tid[];
  v_cost bigint := 0;
BEGIN
  FOR v_job IN
    SELECT ctid AS tid FROM pinwork.jobs WHERE ctid = ANY (p_tids) ORDER BY -priority, run_at, id
  LOOP
    v_tids := v_tids || v_job.tid;
    v_cost := v_cost + (
      SELECT pinwork.handling_cost(concat(payload, errors, (SELECT document FROM pinwork.configs WHERE id = config_id)))
      FROM pinwork.jobs WHERE ctid = v_job.tid
    );
    EXIT WHEN v_cost >= p_max_cost;
  END LOOP;
  RETURN v_tids;
END
$$;

CREATE FUNCTION pinwork.fold_tallies() RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    AS $$
BEGIN
  IF pg_try_advisory_xact_lock('pinwork.job_tallies'::regclass::oid::integer, 0) THEN
    WITH folded AS (
      DELETE FROM pinwork.job_tallies WHERE ctid = ANY (ARRAY(
        SELECT ctid FROM (
          SELECT ctid, count(*) OVER (PARTITION BY app_id, queue, state) FROM pinwork.job_tallies
        ) tallies WHERE count > 1
      ))
      RETURNING *
    )
    INSERT INTO pinwork.job_tallies (jobs, app_id, queue, state)
    SELECT sum(jobs), app_id, queue, state FROM folded GROUP BY app_id, queue, state HAVING sum(jobs) <> 0;
  END IF;
END
$$;

CREATE FUNCTION pinwork.handling_cost(json_text text) RETURNS bigint
    LANGUAGE sql IMMUTABLE
    RETURN (((17)::bigint * octet_length(json_text)) - ((16)::bigint * octet_length(replace(replace(replace(json_text, ','::text, ''::text), '['::text, ''::text), '{'::text, ''::text))));

CREATE FUNCTION pinwork.hold_application(p_app text) RETURNS integer
    LANGUAGE plpgsql
    AS $$
BEGIN
  IF p_app = 'default' THEN
    RETURN (SELECT id FROM pinwork.applications WHERE name = p_app);
  END IF;
  RETURN (SELECT id FROM pinwork.applications WHERE name = p_app FOR KEY SHARE);
END
$$;

CREATE FUNCTION pinwork.insert_keyed_job(job pinwork.jobs, replace boolean, OUT job_id bigint, OUT event text) RETURNS record
    LANGUAGE plpgsql
    AS $$
DECLARE
  twin      record;
  same_line boolean;
BEGIN
  LOOP
    INSERT INTO pinwork.jobs SELECT job.* ON CONFLICT (app_id, key) WHERE key IS NOT NULL DO NOTHING;
    IF FOUND THEN
      job_id := job.id;
      event := 'job.enqueued';
      RETURN;
    END IF;

    IF NOT replace THEN
      SELECT id INTO job_id FROM pinwork.jobs WHERE app_id = job.app_id AND key = job.key;
      EXIT WHEN FOUND;
      CONTINUE;
    END IF;

    SELECT ctid, id, stage, order_key INTO twin
    FROM pinwork.jobs WHERE app_id = job.app_id AND key = job.key FOR UPDATE;
    CONTINUE WHEN NOT FOUND;

    IF twin.stage = 'running' THEN
      UPDATE pinwork.jobs SET key = NULL WHERE ctid = twin.ctid;
      CONTINUE;
    END IF;

    -- The job keeps its place in a line that it stays in.
    same_line := coalesce(twin.order_key = job.order_key, false);
    UPDATE pinwork.jobs
    SET queue = job.queue, lane = job.lane, kind = job.kind, version = job.version, payload = job.payload,
        weight = job.weight, config_id = job.config_id, priority = job.priority, run_at = job.run_at,
        attempt = 0, crashes = NULL, max_attempts = job.max_attempts, timeout_ms = job.timeout_ms,
        backoff_base_ms = job.backoff_base_ms, backoff_max_ms = job.backoff_max_ms,
        order_key = job.order_key, traceparent = job.traceparent, updated_at = job.updated_at,
        turn = CASE WHEN same_line THEN turn ELSE job.turn END,
        stage = CASE WHEN same_line THEN pinwork.pending_stage(stage = 'blocked', job.run_at, job.updated_at)
                     ELSE job.stage END
    WHERE ctid = twin.ctid;

    IF twin.order_key IS NOT NULL AND NOT same_line THEN
      INSERT INTO pinwork.line_nudges (app_id, order_key) VALUES (job.app_id, twin.order_key);
    END IF;
    job_id := twin.id;
    event := 'job.replaced';
    RETURN;
  END LOOP;
END
$$;

CREATE FUNCTION pinwork.is_current(given uuid, lease uuid) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN (NOT (given IS DISTINCT FROM lease));

CREATE FUNCTION pinwork.job_runs(runs jsonb) RETURNS SETOF pinwork.job_run
    LANGUAGE sql STABLE
    AS $$
  SELECT * FROM jsonb_populate_recordset(NULL::pinwork.job_run, runs)
$$;

CREATE FUNCTION pinwork.keep_apart(p_worker uuid, p_tids tid[], OUT suspect tid, OUT suspicion integer) RETURNS record
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_process uuid := (SELECT process FROM pinwork.workers WHERE id = p_worker);
  v_running integer;
BEGIN
  IF v_process IS NULL THEN
    suspicion := 2;
    RETURN;
  END IF;
  PERFORM pg_advisory_xact_lock('pinwork.workers'::regclass::oid::integer, hashtext(v_process::text));

  SELECT max(pinwork.suspicion(j)) INTO v_running FROM pinwork.jobs j
  WHERE stage = 'running' AND crashes IS NOT NULL
    AND (SELECT process FROM pinwork.workers WHERE id = j.worker) = v_process;
  suspicion := CASE v_running WHEN 2 THEN 0 ELSE 1 END;

  IF v_running IS NULL THEN
    SELECT CASE pinwork.suspicion(j) WHEN 2 THEN ctid END INTO suspect FROM pinwork.jobs j
    WHERE ctid = ANY (p_tids) AND crashes IS NOT NULL ORDER BY -priority, run_at, id LIMIT 1;
  END IF;
END
$$;

CREATE FUNCTION pinwork.keep_blocked_worker(p_worker uuid) RETURNS TABLE(id text, kind text, timed_out boolean)
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_at     timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_queues text[];
BEGIN
  UPDATE pinwork.workers w SET last_seen_at = v_at WHERE w.id = p_worker RETURNING queues INTO v_queues;

  RETURN QUERY
  UPDATE pinwork.jobs j
  SET lease_expires_at = greatest(lease_expires_at, pinwork.lease_expiry(v_at, lease_ms, true, started_at, timeout_ms))
  WHERE ctid = ANY (ARRAY(
    SELECT ctid FROM pinwork.jobs WHERE stage = 'running' AND queue = ANY (v_queues) AND worker = p_worker
    FOR UPDATE SKIP LOCKED
  ))
  RETURNING j.id::text, j.kind::text, v_at + pinwork.milliseconds(lease_ms) > started_at + pinwork.milliseconds(timeout_ms);
END
$$;

CREATE FUNCTION pinwork.knows_config(known jsonb, config_id bigint) RETURNS boolean
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
  RETURN EXISTS (SELECT FROM pinwork.configs WHERE id = config_id AND version <= (known -> kind)::integer);
END
$$;

CREATE FUNCTION pinwork.last_event_position() RETURNS bigint
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
  RETURN coalesce(
    (SELECT max(last_position) FROM pinwork.event_batches),
    (SELECT pruned_through FROM pinwork.event_horizon)
  );
END
$$;

CREATE FUNCTION pinwork.milliseconds(n double precision) RETURNS interval
    LANGUAGE sql IMMUTABLE
    RETURN (n * '00:00:00.001'::interval);

CREATE FUNCTION pinwork.lease_expiry(at timestamp with time zone, lease_ms integer, remote boolean, started_at timestamp with time zone, timeout_ms integer) RETURNS timestamp with time zone
    LANGUAGE sql STABLE
    RETURN LEAST((at + pinwork.milliseconds((lease_ms)::double precision)), CASE WHEN remote THEN (started_at + pinwork.milliseconds((timeout_ms)::double precision)) ELSE NULL::timestamp with time zone END);

CREATE FUNCTION pinwork.lease_jobs(p_queue text, p_kinds text[], p_versions integer[], p_configs jsonb, p_max integer, p_lease uuid, p_lease_ms integer, p_remote boolean, p_priority integer, p_since timestamp with time zone, p_id bigint, p_worker uuid DEFAULT NULL::uuid, p_max_suspicion integer DEFAULT NULL::integer) RETURNS SETOF pinwork.jobs
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  c_max_bytes CONSTANT integer := 16 * 1024 * 1024;
  v_queue  pinwork.queues;
  v_room   integer := p_max;
  v_lanes  integer[] := '{0}';
  v_rooms  integer[] := ARRAY[p_max];
  v_shapes integer[] := '{1}';
  v_rank   integer := -p_priority;
  v_since  timestamptz := p_since;
  v_id     bigint := p_id;
  v_tids   tid[];
  v_bytes  bigint;
  v_crash  boolean;
  v_apart  record;
  v_at     timestamptz;
BEGIN
  SELECT * INTO v_queue FROM pinwork.queues WHERE name = p_queue;
  IF v_queue.paused THEN
    RETURN;
  END IF;

  IF p_since IS NULL THEN
    PERFORM pinwork.advance_queue(p_queue);
  END IF;
  IF EXISTS (SELECT FROM pinwork.line_nudges) THEN
    PERFORM pinwork.advance_lines(p_queue);
    v_since := NULL;
  END IF;
  IF p_since IS NULL THEN
    PERFORM pinwork.sort_lanes(p_queue, v_queue.concurrency_per_app IS NOT NULL);
  END IF;

  IF num_nonnulls(v_queue.concurrency, v_queue.concurrency_per_app, v_queue.rate_limit) > 0 THEN
    SELECT * INTO v_room, v_lanes, v_rooms FROM pinwork.admit_jobs(p_queue, p_max);
    IF v_room <= 0 OR v_lanes IS NULL THEN
      RETURN;
    END IF;
    v_since := NULL;
  END IF;

  IF v_since IS NULL OR EXISTS (
    SELECT FROM generate_subscripts(p_kinds, 1) AS shape, LATERAL (
      SELECT FROM pinwork.jobs
      WHERE stage = 'ready' AND queue = p_queue AND lane = 0 AND kind = p_kinds[shape] AND version = p_versions[shape]
        AND -priority < v_rank
      LIMIT 1
    ) more_urgent
  ) THEN
    v_rank := -2147483647;
    v_since := '-infinity';
    v_id := 0;
  END IF;

  -- Each lane and shape is a range of the index. Share the room out among them before locking
  -- anything: locking the first jobs of every range would hide the surplus from other workers.
  IF cardinality(p_kinds) > 1 OR v_lanes <> '{0}' THEN
    SELECT array_agg(lane), array_agg(shape), array_agg(count) INTO v_lanes, v_shapes, v_rooms
    FROM (
      SELECT lane, shape, count(*) FROM (
        SELECT l.lane, first_in_lane.shape
        FROM unnest(v_lanes, v_rooms) AS l (lane, room), LATERAL (
          SELECT shape, job.* FROM generate_subscripts(p_kinds, 1) AS shape, LATERAL (
            SELECT priority, run_at, id FROM pinwork.jobs j
            WHERE stage = 'ready' AND queue = p_queue AND j.lane = l.lane
              AND kind = p_kinds[shape] AND version = p_versions[shape]
              AND (-priority, run_at, id) > (v_rank, v_since, v_id) AND pinwork.may_take(j, p_configs, p_max_suspicion)
            ORDER BY -priority, run_at, id LIMIT l.room
          ) job
          ORDER BY -priority, run_at, id LIMIT l.room
        ) first_in_lane
        ORDER BY -priority, run_at, id LIMIT v_room
      ) first_of_all
      GROUP BY lane, shape
    ) shares;
  END IF;

  SELECT array_agg(job.ctid), sum(job.weight), count(job.crashes) > 0 INTO v_tids, v_bytes, v_crash
  FROM generate_subscripts(v_lanes, 1) AS share, LATERAL (
    SELECT ctid, weight, crashes FROM pinwork.jobs j
    WHERE stage = 'ready' AND queue = p_queue AND lane = v_lanes[share]
      AND kind = p_kinds[v_shapes[share]] AND version = p_versions[v_shapes[share]]
      AND (-priority, run_at, id) > (v_rank, v_since, v_id) AND pinwork.may_take(j, p_configs, p_max_suspicion)
    ORDER BY -priority, run_at, id LIMIT v_rooms[share] FOR UPDATE SKIP LOCKED
  ) job;
  IF v_tids IS NULL THEN
    RETURN;
  END IF;

  IF v_crash AND p_max_suspicion IS NULL THEN
    v_apart := pinwork.keep_apart(p_worker, v_tids);
    IF v_apart.suspect IS NULL THEN
      -- Choosing afresh, and not from these, keeps the jobs that must wait from hiding those behind them.
      RETURN QUERY SELECT * FROM pinwork.lease_jobs(
        p_queue, p_kinds, p_versions, p_configs, p_max, p_lease, p_lease_ms, p_remote, p_priority, p_since, p_id,
        p_worker, v_apart.suspicion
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

  RETURN QUERY
  UPDATE pinwork.jobs
  SET stage = 'running', attempt = attempt + 1, started_at = v_at, updated_at = v_at,
      lease = p_lease, lease_ms = p_lease_ms, remote = p_remote, worker = p_worker,
      lease_expires_at = pinwork.lease_expiry(v_at, p_lease_ms, p_remote, v_at, timeout_ms)
  WHERE ctid = ANY (v_tids)
  RETURNING *;
END
$$;

CREATE FUNCTION pinwork.list_jobs(p_app text, p_state text, p_kind text, p_queue text, p_before bigint, p_limit integer) RETURNS TABLE(app_id integer, id bigint, more boolean)
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_custom_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_ending pinwork.job_ending := CASE WHEN p_state NOT IN ('pending', 'running') THEN p_state END;
  v_app_id integer := (SELECT a.id FROM pinwork.applications a WHERE a.name = p_app);
  v_job    record;
  v_bytes  bigint := 0;
BEGIN
  FOR v_job IN
    SELECT newest.*, lead(newest.id) OVER (ORDER BY newest.id DESC) IS NOT NULL AS more
    FROM (
      SELECT job.* FROM pinwork.applications a, LATERAL (
        (SELECT j.app_id, j.id, j.weight, j.errors, NULL::jsonb AS result FROM pinwork.jobs j
         WHERE j.app_id = a.id AND (p_before IS NULL OR j.id < p_before)
           AND (p_state IS NULL OR p_state = 'pending' AND j.stage <> 'running')
           AND (p_kind IS NULL OR j.kind = p_kind) AND (p_queue IS NULL OR j.queue = p_queue)
         ORDER BY j.id DESC LIMIT p_limit + 1)
        UNION ALL
        (SELECT f.app_id, f.id, f.weight, f.errors, f.result FROM pinwork.finished_jobs f
         WHERE f.app_id = a.id AND (p_before IS NULL OR f.id < p_before)
           -- As text, the state cannot lead to the index of all applications' jobs by age.
           AND (p_state IS NULL OR CASE v_ending WHEN 'completed' THEN f.state::text = p_state ELSE f.state = v_ending END)
           AND (p_kind IS NULL OR f.kind = p_kind) AND (p_queue IS NULL OR f.queue = p_queue)
         ORDER BY f.id DESC LIMIT p_limit + 1)
      ) job
      WHERE p_app IS NULL OR a.name = p_app
      UNION ALL
      -- Running jobs are few, and have one index for all applications.
      SELECT j.app_id, j.id, j.weight, j.errors, NULL FROM pinwork.jobs j
      WHERE p_state = 'running' AND j.stage = 'running' AND (p_app IS NULL OR j.app_id = v_app_id)
        AND (p_before IS NULL OR j.id < p_before)
        AND (p_kind IS NULL OR j.kind = p_kind) AND (p_queue IS NULL OR j.queue = p_queue)
      ORDER BY 2 DESC LIMIT p_limit + 1
    ) newest
    ORDER BY newest.id DESC LIMIT p_limit
  LOOP
    app_id := v_job.app_id;
    id := v_job.id;
    more := v_job.more;
    RETURN NEXT;
    -- Row by row, so that no result beyond the page is written out to be measured.
    v_bytes := v_bytes + v_job.weight + octet_length(concat(v_job.errors, v_job.result));
    EXIT WHEN v_bytes >= 4 * 1024 * 1024;
  END LOOP;
END
$$;

CREATE FUNCTION pinwork.suspicion(job pinwork.jobs) RETURNS integer
    LANGUAGE sql IMMUTABLE
    RETURN CASE WHEN ((job).crashes IS NULL) THEN 0 WHEN (((job).crashes > 1) OR (((job).attempt + (((job).stage <> 'running'::pinwork.job_stage))::integer) >= (job).max_attempts)) THEN 2 ELSE 1 END;

CREATE FUNCTION pinwork.may_take(job pinwork.jobs, configs jsonb, max_suspicion integer) RETURNS boolean
    LANGUAGE sql STABLE
    RETURN ((((job).config_id IS NULL) OR (configs IS NULL) OR pinwork.knows_config(configs, (job).config_id)) AND ((max_suspicion IS NULL) OR (pinwork.suspicion(job) <= max_suspicion)));

CREATE FUNCTION pinwork.next_due_ms(p_queue text) RETURNS double precision
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_queue pinwork.queues;
  v_at    timestamptz := clock_timestamp();
BEGIN
  SELECT * INTO v_queue FROM pinwork.queues WHERE name = p_queue;
  IF v_queue.paused THEN
    RETURN NULL;
  END IF;
  RETURN 1000 * extract(epoch FROM least(
    (SELECT min(run_at) FROM pinwork.jobs WHERE stage = 'scheduled' AND queue = p_queue),
    (SELECT min(started_at) FROM pinwork.queue_starts WHERE queue = p_queue) + pinwork.milliseconds(v_queue.rate_per_ms + 1.0),
    (SELECT v_at FROM pinwork.line_nudges LIMIT 1)
  ) - v_at);
END
$$;

CREATE FUNCTION pinwork.number_events(max_rows integer DEFAULT 10000) RETURNS integer
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  head     bigint;
  numbered integer;
BEGIN
  IF NOT EXISTS (SELECT FROM pinwork.event_batches WHERE last_position IS NULL) THEN
    RETURN 0;
  END IF;

  -- The statements below take their snapshots after the lock, so they see the last holder's work.
  PERFORM pg_advisory_xact_lock('pinwork.event_batches'::regclass::oid::integer, 0);
  head := pinwork.last_event_position();

  UPDATE pinwork.event_batches b
  SET last_position = head + pending.running_size
  FROM (
    SELECT ctid, sum(size) OVER (ORDER BY seq ROWS UNBOUNDED PRECEDING) AS running_size
    FROM pinwork.event_batches
    WHERE last_position IS NULL
    ORDER BY seq
    LIMIT max_rows
  ) pending
  WHERE b.ctid = pending.ctid;

  GET DIAGNOSTICS numbered = ROW_COUNT;
  RETURN numbered;
END
$$;

CREATE FUNCTION pinwork.oldest_due_jobs(p_queue text, p_app_id integer) RETURNS TABLE(kind text, version integer, run_at timestamp with time zone)
    LANGUAGE sql STABLE
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
  WITH RECURSIVE firsts AS (
    SELECT -1 AS lane, '' COLLATE "C" AS kind, 0 AS version, 0 AS rank, NULL::timestamptz AS run_at
    UNION ALL
    SELECT next.* FROM firsts f, LATERAL (
      SELECT j.lane, j.kind, j.version, -j.priority, j.run_at FROM pinwork.jobs j
      WHERE j.stage = 'ready' AND j.queue = p_queue
        AND (j.lane, j.kind, j.version, -j.priority) >= (f.lane, f.kind, f.version, f.rank + 1)
        AND (p_app_id IS NULL OR j.app_id = p_app_id)
      ORDER BY j.lane, j.kind, j.version, -j.priority, j.run_at LIMIT 1
    ) next
  )
  SELECT kind, version, min(run_at) FROM (
    SELECT kind, version, run_at FROM firsts WHERE lane >= 0
    UNION ALL
    (SELECT kind, version, run_at FROM pinwork.jobs
     WHERE stage = 'scheduled' AND queue = p_queue AND run_at <= now() AND (p_app_id IS NULL OR app_id = p_app_id)
     ORDER BY run_at LIMIT 100)
  ) due
  GROUP BY kind, version
$$;

CREATE FUNCTION pinwork.pending_stage(blocked boolean, run_at timestamp with time zone, at timestamp with time zone) RETURNS pinwork.job_stage
    LANGUAGE sql IMMUTABLE
    RETURN CASE WHEN blocked THEN 'blocked'::pinwork.job_stage WHEN (run_at > at) THEN 'scheduled'::pinwork.job_stage ELSE 'ready'::pinwork.job_stage END;

CREATE FUNCTION pinwork.read_events(after bigint, only_app_id integer, type_like text, max_events integer, max_bytes integer) RETURNS TABLE("position" bigint, created_at timestamp with time zone, app_id integer, app text, actor text, type text, subject text, data jsonb, bytes_so_far integer)
    LANGUAGE plpgsql STABLE
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  batches refcursor;
  b       pinwork.event_batches;
  taken   integer;
  bytes   integer := 0;
BEGIN
  -- Two queries, so that each keeps to its own index.
  IF only_app_id IS NULL THEN
    OPEN batches FOR SELECT * FROM pinwork.event_batches r
    WHERE r.last_position > after ORDER BY r.last_position;
  ELSE
    OPEN batches FOR SELECT * FROM pinwork.event_batches r
    WHERE r.app_id = only_app_id AND r.last_position > after ORDER BY r.last_position;
  END IF;

  WHILE max_events > 0 AND bytes < max_bytes LOOP
    FETCH batches INTO b;
    EXIT WHEN NOT FOUND;

    RETURN QUERY
    SELECT b.last_position - b.size + e.n, b.created_at, b.app_id, b.app, b.actor, e.type, e.subject, e.data,
           bytes + b.bytes
    FROM pinwork.unpack_events(b.types, b.subjects, b.data) e
    WHERE b.last_position - b.size + e.n > after AND (type_like IS NULL OR e.type LIKE type_like)
    LIMIT max_events;

    GET DIAGNOSTICS taken = ROW_COUNT;
    IF taken > 0 THEN
      max_events := max_events - taken;
      bytes := bytes + b.bytes;
    END IF;
  END LOOP;
  CLOSE batches;
END
$$;

CREATE FUNCTION pinwork.read_refs(apps text[], refs text[]) RETURNS TABLE(app_found boolean, ref text, number integer, address text, message text, created_at timestamp with time zone, kind text, version integer, data jsonb)
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  RETURN QUERY
  SELECT a.id IS NOT NULL, wanted.ref, newest.*
  FROM unnest(apps, refs) WITH ORDINALITY AS wanted (app, ref, n)
  LEFT JOIN LATERAL (SELECT id FROM pinwork.applications WHERE name = wanted.app LIMIT 1) a ON true
  LEFT JOIN LATERAL (
    SELECT r.number, c.address, r.message, r.created_at, c.kind, c.version, c.document -> 'data'
    FROM pinwork.rollouts r JOIN pinwork.configs c ON c.id = r.config_id
    WHERE r.app_id = a.id AND r.ref = wanted.ref
    ORDER BY r.number DESC
    LIMIT 1
  ) newest ON true
  ORDER BY wanted.n;
END
$$;

CREATE FUNCTION pinwork.refuse_config_update() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
  RAISE EXCEPTION 'pinwork.configs is immutable'
    USING ERRCODE = 'restrict_violation', HINT = 'Store the changed document: it gets an address of its own.';
END
$$;

CREATE FUNCTION pinwork.remove_application_jobs() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
  DELETE FROM pinwork.jobs WHERE app_id = OLD.id;
  DELETE FROM pinwork.finished_jobs WHERE app_id = OLD.id;
  RETURN OLD;
END
$$;

CREATE FUNCTION pinwork.renew_leases(p_app_ids integer[], p_ids bigint[], p_leases uuid[]) RETURNS TABLE(place integer, expires_at timestamp with time zone)
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_at   timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_tids tid[] := ARRAY(
    SELECT job.ctid
    FROM unnest(p_app_ids, p_ids, p_leases) AS held (app_id, id, lease), LATERAL (
      SELECT ctid FROM pinwork.jobs WHERE app_id = held.app_id AND id = held.id AND lease = held.lease
      FOR UPDATE SKIP LOCKED
    ) job
  );
BEGIN
  UPDATE pinwork.jobs SET lease_expires_at = pinwork.lease_expiry(v_at, lease_ms, remote, started_at, timeout_ms)
  WHERE ctid = ANY (v_tids);

  RETURN QUERY
  SELECT held.place::integer, job.lease_expires_at
  FROM unnest(p_app_ids, p_ids, p_leases) WITH ORDINALITY AS held (app_id, id, lease, place), LATERAL (
    SELECT lease_expires_at FROM pinwork.jobs
    WHERE app_id = held.app_id AND id = held.id AND lease = held.lease AND (lease_expires_at > v_at OR NOT remote)
    LIMIT 1
  ) job;
END
$$;

CREATE FUNCTION pinwork.requested_jobs(app_id integer, app text, runs jsonb, payloads jsonb, sizes integer[], ids bigint[], pins jsonb, at timestamp with time zone) RETURNS SETOF pinwork.jobs
    LANGUAGE sql STABLE
    AS $$
  SELECT ids[place], r.due, at, at, app_id, r.stage, r.lane, r.version, r.priority, 0, r.max_attempts, r.timeout_ms,
         r.backoff_base_ms, r.backoff_max_ms, sizes[place] + r.config_size,
         app COLLATE "C", r.queue COLLATE "C", r.kind COLLATE "C", payloads -> place - 1, r.config_id,
         NULL::timestamptz, NULL::timestamptz, NULL::uuid, NULL::integer, NULL::boolean,
         r.key COLLATE "C", r.order_key COLLATE "C", CASE WHEN r.order_key IS NOT NULL THEN ids[place] END,
         NULL::jsonb, r.traceparent, NULL::uuid, NULL::integer
  FROM (
    SELECT r.*, due, pinwork.pending_stage(r.order_key IS NOT NULL, due, at) AS stage,
           coalesce((SELECT app_id FROM pinwork.queues WHERE name = r.queue AND concurrency_per_app > 0), 0) AS lane,
           (pins -> r.config -> 'id')::bigint AS config_id, coalesce((pins -> r.config -> 'size')::integer, 0) AS config_size
    FROM pinwork.job_runs(runs) r, LATERAL (SELECT coalesce(r.run_at, at + pinwork.milliseconds(r.delay_ms), at) AS due) d
    OFFSET 0
  ) r, generate_series(r.first, r.last) AS place
$$;

CREATE FUNCTION pinwork.requeue_jobs(p_app text, p_actor text, p_ids bigint[], OUT requeued integer, OUT queues text[]) RETURNS record
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_app_id integer := pinwork.hold_application(p_app);
  v_at     timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_logged text;
BEGIN
  WITH chosen AS MATERIALIZED (
    SELECT * FROM pinwork.finished_jobs
    WHERE app_id = v_app_id AND id = ANY (p_ids) AND state <> 'completed'
    ORDER BY id FOR UPDATE
  ), back AS (
    INSERT INTO pinwork.jobs (
      id, run_at, created_at, updated_at, app_id, stage, lane, version, priority, attempt, max_attempts, timeout_ms,
      backoff_base_ms, backoff_max_ms, weight, app, queue, kind, payload, config_id, started_at, key, order_key,
      turn, errors, traceparent, worker
    )
    SELECT id, v_at, created_at, v_at, app_id, pinwork.pending_stage(order_key IS NOT NULL, v_at, v_at), 0, version,
           priority, attempt, greatest(max_attempts, attempt + 1), timeout_ms, backoff_base_ms, backoff_max_ms, weight,
           app, queue, kind, payload, config_id, started_at, key, order_key,
           CASE WHEN order_key IS NOT NULL THEN nextval('pinwork.job_numbers') END, errors, traceparent, worker
    FROM chosen
    ON CONFLICT (app_id, key) WHERE key IS NOT NULL DO NOTHING
    RETURNING id, kind, queue, order_key
  ), removed AS (
    DELETE FROM pinwork.finished_jobs WHERE app_id = v_app_id AND id = ANY (ARRAY(SELECT id FROM back))
  ), nudged AS (
    INSERT INTO pinwork.line_nudges (app_id, order_key)
    SELECT DISTINCT v_app_id, order_key FROM back WHERE order_key IS NOT NULL
  )
  SELECT count(*), coalesce(array_agg(DISTINCT queue), '{}'), pinwork.append_events(
    v_app_id, p_app, p_actor, '{job.requeued}', array_agg(id::text),
    array_agg(jsonb_build_object('kind', kind, 'queue', queue))
  ) INTO requeued, queues, v_logged
  FROM back;
END
$$;

CREATE FUNCTION pinwork.settle_jobs(p_actor text, p_app_ids integer[], p_ids bigint[], p_leases uuid[], p_outcomes text[], p_results text[], p_messages text[], p_delays_ms bigint[], OUT settled integer[], OUT woken text[]) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $_$
DECLARE
  v_at      timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_ended   text[];
  v_lines   jsonb;
  v_crashed boolean;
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
    RETURNING place, id, app_id,
              CASE p_outcomes[place]
                WHEN 'complete' THEN 'completed'::pinwork.job_ending
                WHEN 'cancel' THEN 'cancelled'
                WHEN 'quarantine' THEN 'quarantined'
                ELSE 'failed'
              END AS state,
              attempt - (p_outcomes[place] = 'quarantine')::integer AS attempt, app, queue, kind, order_key,
              run_at, created_at, version, priority, max_attempts, timeout_ms, backoff_base_ms, backoff_max_ms, weight,
              payload, config_id, started_at, key, traceparent, worker, crashes,
              pinwork.with_error(errors, attempt, v_at, p_messages[place], worker) AS errors
  ), kept AS (
    INSERT INTO pinwork.finished_jobs
    SELECT id, run_at, created_at, v_at, app_id, state, version, priority, attempt, max_attempts, timeout_ms,
           backoff_base_ms, backoff_max_ms, weight, app, queue, kind, payload, config_id, started_at, key, order_key,
           errors, p_results[place]::jsonb, traceparent, worker
    FROM ended
  ), logged AS MATERIALIZED (
    SELECT queue, count(crashes) > 0 AS crashed,
           jsonb_agg(jsonb_build_array(app_id, order_key)) FILTER (WHERE order_key IS NOT NULL) AS lines,
           pinwork.append_events(
             app_id, app, p_actor, ARRAY['job.' || state], array_agg(id::text),
             ARRAY[jsonb_build_object('kind', kind, 'queue', queue, 'attempt', attempt)]
           )
    FROM ended GROUP BY app_id, app, state, kind, queue, attempt
  )
  SELECT ARRAY(SELECT place FROM ended), array_agg(queue), jsonb_agg(lines) FILTER (WHERE lines IS NOT NULL), bool_or(crashed)
  INTO settled, v_ended, v_lines, v_crashed FROM logged;

  IF v_lines IS NULL AND v_crashed IS NOT TRUE THEN
    woken := ARRAY(
      SELECT name FROM pinwork.queues
      WHERE name = ANY (v_ended) AND (concurrency IS NOT NULL OR concurrency_per_app IS NOT NULL)
    );
  ELSE
    woken := v_ended;
    INSERT INTO pinwork.line_nudges (app_id, order_key)
    SELECT (line ->> 0)::integer, line ->> 1 FROM jsonb_path_query(v_lines, '$[*][*]') AS line;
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
      RETURNING place, j.id, j.app_id, j.app, j.kind, j.queue, j.attempt, p_outcomes[place] = 'retry' AS failed
    ), logged AS MATERIALIZED (
      SELECT queue, pinwork.append_events(
        app_id, app, p_actor, '{job.retrying}', array_agg(id::text) FILTER (WHERE failed),
        array_agg(jsonb_build_object('kind', kind, 'queue', queue, 'attempt', attempt)) FILTER (WHERE failed)
      )
      FROM waiting GROUP BY app_id, app, queue
    )
    SELECT settled || ARRAY(SELECT place FROM waiting), woken || array_agg(queue) INTO settled, woken FROM logged;
  END IF;
END
$_$;

CREATE FUNCTION pinwork.settle_remote_jobs(p_actor text, p_app_ids integer[], p_ids bigint[], p_leases uuid[], p_outcomes text[], p_results text[], p_messages text[], p_delays_ms bigint[], OUT settled integer[], OUT woken text[], OUT attempts jsonb) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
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

CREATE FUNCTION pinwork.sort_lanes(p_queue text, p_capped boolean) RETURNS integer
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_tids tid[] := ARRAY(
    SELECT ctid FROM pinwork.jobs
    WHERE stage = 'ready' AND queue = p_queue
      AND lane BETWEEN CASE WHEN p_capped THEN 0 ELSE 1 END AND CASE WHEN p_capped THEN 0 ELSE 2147483647 END
    LIMIT 5000 FOR UPDATE SKIP LOCKED
  );
BEGIN
  IF cardinality(v_tids) > 0 THEN
    UPDATE pinwork.jobs SET lane = CASE WHEN p_capped THEN app_id ELSE 0 END WHERE ctid = ANY (v_tids);
  END IF;
  RETURN cardinality(v_tids);
END
$$;

CREATE FUNCTION pinwork.store_configs(app text, actor text, algorithm text, addresses text[], documents jsonb, OUT hash text, OUT created text[], OUT collided text[]) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  owner    integer;
  -- A config's grace is kept to the second, so a popular one is written once a second at most.
  recently timestamptz := clock_timestamp() - interval '1 second';
  inserted text[];
  facts    jsonb[];
  reused   integer;
  stale    bigint[];
BEGIN
  created := '{}';
  collided := '{}';
  SELECT a.id, a.hash INTO owner, hash FROM pinwork.applications a WHERE a.name = app FOR KEY SHARE;
  IF hash IS DISTINCT FROM algorithm THEN
    RETURN;
  END IF;

  -- Goes round again only if collection took a config between the two statements.
  LOOP
    -- In one order, so that two batches never wait for each other.
    WITH new AS (
      INSERT INTO pinwork.configs (app_id, address, document)
      SELECT owner, w.address, documents -> (w.n::integer - 1)
      FROM unnest(addresses) WITH ORDINALITY AS w (address, n)
      ORDER BY w.address COLLATE "C"
      ON CONFLICT (app_id, digest, size) DO NOTHING
      RETURNING address, kind, version
    )
    SELECT array_agg(address), array_agg(jsonb_build_object('kind', kind, 'version', version))
    INTO inserted, facts FROM new;

    IF inserted IS NOT NULL THEN
      PERFORM pinwork.append_events(owner, app, actor, '{config.stored}', inserted, facts);
      created := created || inserted;
      EXIT WHEN cardinality(created) = cardinality(addresses);
    END IF;

    -- A statement of its own, since the insert's snapshot lacks the row of a writer that it waited for.
    SELECT count(*),
           coalesce(array_agg(w.address) FILTER (WHERE c.document <> documents -> (w.n::integer - 1)), '{}'),
           array_agg(c.id) FILTER (WHERE c.created_at < recently)
    INTO reused, collided, stale
    FROM unnest(addresses) WITH ORDINALITY AS w (address, n), LATERAL (
      SELECT c.id, c.created_at, c.document FROM pinwork.configs c
      WHERE (c.app_id, c.digest, c.size) = (owner, split_part(w.address, ':', 2), split_part(w.address, ':', 3)::integer)
      FOR KEY SHARE
    ) c
    WHERE w.address NOT IN (SELECT unnest(created));
    EXIT WHEN cardinality(created) + reused = cardinality(addresses);
  END LOOP;

  IF stale IS NOT NULL THEN
    WITH cleared AS (
      DELETE FROM pinwork.config_reuses WHERE ctid = ANY (ARRAY(
        SELECT ctid FROM pinwork.config_reuses
        WHERE config_id = ANY (stale) AND stored_at < recently
        FOR UPDATE SKIP LOCKED
      ))
    )
    INSERT INTO pinwork.config_reuses (config_id)
    SELECT unnest(stale)
    EXCEPT
    SELECT config_id FROM pinwork.config_reuses WHERE config_id = ANY (stale) AND stored_at >= recently;
  END IF;
END
$$;

CREATE FUNCTION pinwork.tally_finished_jobs() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
  INSERT INTO pinwork.job_tallies (jobs, app_id, queue, state)
  SELECT count(*) * TG_ARGV[0]::integer, app_id, queue, state FROM changed GROUP BY app_id, queue, state;
  RETURN NULL;
END
$$;

CREATE FUNCTION pinwork.tally_jobs() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
  INSERT INTO pinwork.job_tallies (jobs, app_id, queue)
  SELECT count(*) * TG_ARGV[0]::integer, app_id, queue FROM changed GROUP BY app_id, queue;
  RETURN NULL;
END
$$;

CREATE FUNCTION pinwork.tally_moved_job() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
  IF TG_TABLE_NAME = 'jobs' THEN
    INSERT INTO pinwork.job_tallies (jobs, app_id, queue) VALUES (-1, OLD.app_id, OLD.queue), (1, NEW.app_id, NEW.queue);
  ELSE
    INSERT INTO pinwork.job_tallies (jobs, app_id, queue, state)
    VALUES (-1, OLD.app_id, OLD.queue, OLD.state), (1, NEW.app_id, NEW.queue, NEW.state);
  END IF;
  RETURN NULL;
END
$$;

CREATE FUNCTION pinwork.unpack_events(types text[], subjects text[], data jsonb[]) RETURNS TABLE(n bigint, type text, subject text, data jsonb)
    LANGUAGE sql IMMUTABLE
    AS $_$
  SELECT e.n, coalesce(e.type, types[1]), e.subject, CASE cardinality($3) WHEN 1 THEN $3[1] ELSE e.data END
  FROM unnest(types, subjects, $3) WITH ORDINALITY AS e (type, subject, data, n)
$_$;

CREATE FUNCTION pinwork.with_error(errors jsonb, attempt integer, at timestamp with time zone, message text, worker uuid DEFAULT NULL::uuid) RETURNS jsonb
    LANGUAGE sql STABLE
    RETURN CASE WHEN (message IS NULL) THEN errors ELSE (CASE WHEN (jsonb_array_length(errors) >= 100) THEN (errors - 0) ELSE COALESCE(errors, '[]'::jsonb) END || jsonb_strip_nulls(jsonb_build_object('attempt', attempt, 'at', at, 'message', message, 'worker', worker))) END;

CREATE TABLE pinwork.finished_jobs (
    id bigint NOT NULL,
    run_at timestamp with time zone NOT NULL,
    created_at timestamp with time zone NOT NULL,
    finished_at timestamp with time zone NOT NULL,
    app_id integer NOT NULL,
    state pinwork.job_ending NOT NULL,
    version integer NOT NULL,
    priority integer NOT NULL,
    attempt integer NOT NULL,
    max_attempts integer NOT NULL,
    timeout_ms integer NOT NULL,
    backoff_base_ms integer NOT NULL,
    backoff_max_ms integer NOT NULL,
    weight integer NOT NULL,
    app text NOT NULL COLLATE pg_catalog."C",
    queue text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    payload jsonb NOT NULL,
    config_id bigint,
    started_at timestamp with time zone,
    key text COLLATE pg_catalog."C",
    order_key text COLLATE pg_catalog."C",
    errors jsonb,
    result jsonb,
    traceparent text,
    worker uuid
);

CREATE VIEW pinwork.all_jobs AS
 SELECT jobs.id,
    jobs.app_id,
    jobs.app,
    jobs.queue,
        CASE jobs.stage
            WHEN 'running'::pinwork.job_stage THEN 'running'::text
            ELSE 'pending'::text
        END AS state,
    jobs.kind,
    jobs.version,
    jobs.payload,
    jobs.config_id,
    jobs.priority,
    jobs.attempt,
    jobs.max_attempts,
    jobs.timeout_ms,
    jobs.key,
    jobs.order_key,
    jobs.run_at,
    jobs.created_at,
    jobs.updated_at,
    jobs.started_at,
    NULL::timestamp with time zone AS finished_at,
    jobs.errors,
    NULL::jsonb AS result,
    jobs.worker
   FROM pinwork.jobs
UNION ALL
 SELECT finished_jobs.id,
    finished_jobs.app_id,
    finished_jobs.app,
    finished_jobs.queue,
    (finished_jobs.state)::text AS state,
    finished_jobs.kind,
    finished_jobs.version,
    finished_jobs.payload,
    finished_jobs.config_id,
    finished_jobs.priority,
    finished_jobs.attempt,
    finished_jobs.max_attempts,
    finished_jobs.timeout_ms,
    finished_jobs.key,
    finished_jobs.order_key,
    finished_jobs.run_at,
    finished_jobs.created_at,
    finished_jobs.finished_at AS updated_at,
    finished_jobs.started_at,
    finished_jobs.finished_at,
    finished_jobs.errors,
    finished_jobs.result,
    finished_jobs.worker
   FROM pinwork.finished_jobs;

CREATE TABLE pinwork.applications (
    id integer NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    hash text DEFAULT 'xxh3'::text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT applications_hash_check CHECK ((hash = ANY (ARRAY['xxh3'::text, 'sha256'::text])))
);

ALTER TABLE pinwork.applications ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork.applications_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE pinwork.config_reuses (
    id bigint NOT NULL,
    config_id bigint NOT NULL,
    stored_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL
);

ALTER TABLE pinwork.config_reuses ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork.config_reuses_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE pinwork.configs (
    id bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    app_id integer NOT NULL,
    size integer GENERATED ALWAYS AS ((split_part(address, ':'::text, 3))::integer) STORED NOT NULL,
    version integer GENERATED ALWAYS AS (((document ->> 'version'::text))::integer) STORED NOT NULL,
    digest text GENERATED ALWAYS AS (split_part(address, ':'::text, 2)) STORED NOT NULL COLLATE pg_catalog."C",
    address text NOT NULL COLLATE pg_catalog."C",
    kind text GENERATED ALWAYS AS ((document ->> 'kind'::text)) STORED NOT NULL COLLATE pg_catalog."C",
    document jsonb NOT NULL
);

ALTER TABLE pinwork.configs ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork.configs_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE pinwork.consumers (
    id bigint NOT NULL,
    app_id integer,
    name text NOT NULL COLLATE pg_catalog."C",
    "position" bigint NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL
);

ALTER TABLE pinwork.consumers ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork.consumers_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE pinwork.event_batches (
    seq bigint NOT NULL,
    last_position bigint,
    created_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    size integer NOT NULL,
    bytes integer NOT NULL,
    app_id integer,
    app text,
    actor text,
    types text[] NOT NULL,
    subjects text[] NOT NULL,
    data jsonb[] NOT NULL
);

ALTER TABLE ONLY pinwork.event_batches REPLICA IDENTITY FULL;

ALTER TABLE pinwork.event_batches ALTER COLUMN seq ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork.event_batches_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE pinwork.event_horizon (
    singleton boolean DEFAULT true NOT NULL,
    pruned_through bigint DEFAULT 0 NOT NULL,
    CONSTRAINT event_horizon_singleton_check CHECK (singleton)
);

CREATE VIEW pinwork.events AS
 SELECT ((b.last_position - b.size) + e.n) AS "position",
    b.created_at,
    b.app_id,
    b.app,
    b.actor,
    e.type,
    e.subject,
    e.data
   FROM pinwork.event_batches b,
    LATERAL pinwork.unpack_events(b.types, b.subjects, b.data) e(n, type, subject, data)
  WHERE (b.last_position IS NOT NULL);

CREATE TABLE pinwork.idempotency_keys (
    app_id integer NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    operation text NOT NULL COLLATE pg_catalog."C",
    key text NOT NULL COLLATE pg_catalog."C",
    fingerprint text NOT NULL,
    answer json
);

CREATE SEQUENCE pinwork.job_numbers
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

CREATE TABLE pinwork.job_tallies (
    jobs bigint NOT NULL,
    app_id integer NOT NULL,
    state pinwork.job_ending,
    queue text NOT NULL COLLATE pg_catalog."C"
);

ALTER TABLE ONLY pinwork.job_tallies REPLICA IDENTITY FULL;

CREATE TABLE pinwork.lease_receipts (
    job_id bigint NOT NULL,
    settled_at timestamp with time zone DEFAULT now() NOT NULL,
    lease uuid NOT NULL,
    outcome text NOT NULL
);

CREATE TABLE pinwork.line_nudges (
    id bigint NOT NULL,
    app_id integer NOT NULL,
    order_key text NOT NULL COLLATE pg_catalog."C"
);

ALTER TABLE pinwork.line_nudges ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork.line_nudges_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE pinwork.maintenance (
    singleton boolean DEFAULT true NOT NULL,
    last_seen_at timestamp with time zone NOT NULL,
    CONSTRAINT maintenance_singleton_check CHECK (singleton)
);

CREATE TABLE pinwork.migrations (
    name text NOT NULL,
    checksum text NOT NULL,
    applied_at timestamp with time zone DEFAULT now() NOT NULL
);

CREATE TABLE pinwork.queue_starts (
    started_at timestamp with time zone NOT NULL,
    total bigint NOT NULL,
    jobs integer NOT NULL,
    queue text NOT NULL COLLATE pg_catalog."C"
);

CREATE TABLE pinwork.queues (
    name text NOT NULL COLLATE pg_catalog."C",
    paused boolean DEFAULT false NOT NULL,
    concurrency integer,
    concurrency_per_app integer,
    rate_limit integer,
    rate_per_ms integer,
    CONSTRAINT queues_check CHECK (((rate_limit IS NULL) = (rate_per_ms IS NULL))),
    CONSTRAINT queues_concurrency_check CHECK ((concurrency > 0)),
    CONSTRAINT queues_concurrency_per_app_check CHECK ((concurrency_per_app > 0)),
    CONSTRAINT queues_rate_limit_check CHECK ((rate_limit > 0)),
    CONSTRAINT queues_rate_per_ms_check CHECK ((rate_per_ms > 0))
);

CREATE TABLE pinwork.refs (
    app_id integer NOT NULL,
    number integer DEFAULT 0 NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C"
)
WITH (fillfactor='80');

CREATE TABLE pinwork.rollouts (
    app_id integer NOT NULL,
    number integer NOT NULL,
    config_id bigint NOT NULL,
    created_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    ref text NOT NULL COLLATE pg_catalog."C",
    message text
);

CREATE TABLE pinwork.schedules (
    next_run_at timestamp with time zone NOT NULL,
    last_run_at timestamp with time zone,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL,
    config_id bigint,
    app_id integer NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    cron text NOT NULL,
    time_zone text NOT NULL,
    job jsonb NOT NULL,
    settings jsonb NOT NULL,
    last_error text
);

CREATE TABLE pinwork.schema_changes (
    name text NOT NULL,
    checksum text NOT NULL,
    release integer NOT NULL,
    oldest_release integer NOT NULL,
    applied_at timestamp with time zone DEFAULT now() NOT NULL
);

CREATE TABLE pinwork.tokens (
    id bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone,
    app_id integer,
    role text NOT NULL,
    digest text NOT NULL COLLATE pg_catalog."C",
    name text,
    CONSTRAINT tokens_check CHECK (((app_id IS NULL) OR (role = ANY (ARRAY['read'::text, 'write'::text])))),
    CONSTRAINT tokens_role_check CHECK ((role = ANY (ARRAY['read'::text, 'write'::text, 'worker'::text, 'admin'::text])))
);

ALTER TABLE pinwork.tokens ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork.tokens_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE pinwork.workers (
    id uuid NOT NULL,
    process uuid,
    started_at timestamp with time zone DEFAULT now() NOT NULL,
    last_seen_at timestamp with time zone DEFAULT now() NOT NULL,
    stopped_at timestamp with time zone,
    lease_ms integer NOT NULL,
    pid integer,
    host text,
    queues text[] NOT NULL,
    kinds jsonb NOT NULL,
    config_kinds jsonb
)
WITH (fillfactor='50');

ALTER TABLE ONLY pinwork.applications
    ADD CONSTRAINT applications_name_key UNIQUE (name);

ALTER TABLE ONLY pinwork.applications
    ADD CONSTRAINT applications_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pinwork.config_reuses
    ADD CONSTRAINT config_reuses_pkey PRIMARY KEY (config_id, id);

ALTER TABLE ONLY pinwork.configs
    ADD CONSTRAINT configs_id_key UNIQUE (id);

ALTER TABLE ONLY pinwork.configs
    ADD CONSTRAINT configs_pkey PRIMARY KEY (app_id, digest, size);

ALTER TABLE ONLY pinwork.consumers
    ADD CONSTRAINT consumers_name_app_id_key UNIQUE NULLS NOT DISTINCT (name, app_id);

ALTER TABLE ONLY pinwork.consumers
    ADD CONSTRAINT consumers_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pinwork.event_horizon
    ADD CONSTRAINT event_horizon_pkey PRIMARY KEY (singleton);

ALTER TABLE ONLY pinwork.finished_jobs
    ADD CONSTRAINT finished_jobs_pkey PRIMARY KEY (app_id, id);

ALTER TABLE ONLY pinwork.idempotency_keys
    ADD CONSTRAINT idempotency_keys_pkey PRIMARY KEY (app_id, operation, key);

ALTER TABLE ONLY pinwork.jobs
    ADD CONSTRAINT jobs_pkey PRIMARY KEY (app_id, id) WITH (fillfactor='45');

ALTER TABLE ONLY pinwork.lease_receipts
    ADD CONSTRAINT lease_receipts_pkey PRIMARY KEY (job_id, lease);

ALTER TABLE ONLY pinwork.line_nudges
    ADD CONSTRAINT line_nudges_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pinwork.maintenance
    ADD CONSTRAINT maintenance_pkey PRIMARY KEY (singleton);

ALTER TABLE ONLY pinwork.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (name);

ALTER TABLE ONLY pinwork.queue_starts
    ADD CONSTRAINT queue_starts_pkey PRIMARY KEY (queue, started_at, total);

ALTER TABLE ONLY pinwork.queues
    ADD CONSTRAINT queues_pkey PRIMARY KEY (name);

ALTER TABLE ONLY pinwork.refs
    ADD CONSTRAINT refs_pkey PRIMARY KEY (app_id, name);

ALTER TABLE ONLY pinwork.rollouts
    ADD CONSTRAINT rollouts_pkey PRIMARY KEY (app_id, ref, number);

ALTER TABLE ONLY pinwork.schedules
    ADD CONSTRAINT schedules_pkey PRIMARY KEY (app_id, name);

ALTER TABLE ONLY pinwork.schema_changes
    ADD CONSTRAINT schema_changes_pkey PRIMARY KEY (name);

ALTER TABLE ONLY pinwork.tokens
    ADD CONSTRAINT tokens_digest_key UNIQUE (digest);

ALTER TABLE ONLY pinwork.tokens
    ADD CONSTRAINT tokens_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pinwork.workers
    ADD CONSTRAINT workers_pkey PRIMARY KEY (id);

CREATE INDEX configs_by_kind ON pinwork.configs USING btree (kind, app_id, digest, size);

CREATE INDEX event_batches_by_app ON pinwork.event_batches USING btree (app_id, last_position) WHERE (last_position IS NOT NULL);

CREATE UNIQUE INDEX event_batches_numbered ON pinwork.event_batches USING btree (last_position) WHERE (last_position IS NOT NULL);

CREATE INDEX event_batches_pending ON pinwork.event_batches USING btree (seq) WHERE (last_position IS NULL);

CREATE INDEX finished_jobs_by_age ON pinwork.finished_jobs USING btree (state, finished_at);

CREATE INDEX finished_jobs_by_config ON pinwork.finished_jobs USING btree (config_id) WHERE (config_id IS NOT NULL);

CREATE INDEX finished_jobs_unsuccessful ON pinwork.finished_jobs USING btree (app_id, state, id) WHERE (state <> 'completed'::pinwork.job_ending);

CREATE INDEX idempotency_keys_by_age ON pinwork.idempotency_keys USING btree (created_at);

CREATE INDEX jobs_blocked ON pinwork.jobs USING btree (app_id, order_key, turn) WHERE (stage = 'blocked'::pinwork.job_stage);

CREATE INDEX jobs_by_config ON pinwork.jobs USING btree (config_id) WHERE (config_id IS NOT NULL);

CREATE UNIQUE INDEX jobs_key ON pinwork.jobs USING btree (app_id, key) WHERE (key IS NOT NULL);

CREATE UNIQUE INDEX jobs_line_head ON pinwork.jobs USING btree (app_id, order_key) WHERE ((order_key IS NOT NULL) AND (stage <> 'blocked'::pinwork.job_stage));

CREATE INDEX jobs_ready ON pinwork.jobs USING btree (queue, lane, kind, version, ((- priority)), run_at, id) WITH (deduplicate_items=off) WHERE (stage = 'ready'::pinwork.job_stage);

CREATE INDEX jobs_running ON pinwork.jobs USING btree (queue, lease_expires_at) WHERE (stage = 'running'::pinwork.job_stage);

CREATE INDEX jobs_scheduled ON pinwork.jobs USING btree (queue, run_at) WHERE (stage = 'scheduled'::pinwork.job_stage);

CREATE INDEX lease_receipts_by_age ON pinwork.lease_receipts USING btree (settled_at);

CREATE INDEX rollouts_by_config ON pinwork.rollouts USING btree (config_id);

CREATE INDEX schedules_by_config ON pinwork.schedules USING btree (config_id) WHERE (config_id IS NOT NULL);

CREATE INDEX schedules_by_next_run ON pinwork.schedules USING btree (next_run_at);

CREATE TRIGGER immutable BEFORE UPDATE ON pinwork.configs FOR EACH STATEMENT EXECUTE FUNCTION pinwork.refuse_config_update();

CREATE TRIGGER remove_jobs BEFORE DELETE ON pinwork.applications FOR EACH ROW EXECUTE FUNCTION pinwork.remove_application_jobs();

CREATE TRIGGER tally_delete AFTER DELETE ON pinwork.finished_jobs REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION pinwork.tally_finished_jobs('-1');

CREATE TRIGGER tally_delete AFTER DELETE ON pinwork.jobs REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION pinwork.tally_jobs('-1');

CREATE TRIGGER tally_insert AFTER INSERT ON pinwork.finished_jobs REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION pinwork.tally_finished_jobs('1');

CREATE TRIGGER tally_insert AFTER INSERT ON pinwork.jobs REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION pinwork.tally_jobs('1');

CREATE TRIGGER tally_update AFTER UPDATE OF queue, state ON pinwork.finished_jobs FOR EACH ROW EXECUTE FUNCTION pinwork.tally_moved_job();

CREATE TRIGGER tally_update AFTER UPDATE OF queue ON pinwork.jobs FOR EACH ROW WHEN ((old.queue <> new.queue)) EXECUTE FUNCTION pinwork.tally_moved_job();

ALTER TABLE ONLY pinwork.config_reuses
    ADD CONSTRAINT config_reuses_config_id_fkey FOREIGN KEY (config_id) REFERENCES pinwork.configs(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork.configs
    ADD CONSTRAINT configs_app_id_fkey FOREIGN KEY (app_id) REFERENCES pinwork.applications(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork.consumers
    ADD CONSTRAINT consumers_app_id_fkey FOREIGN KEY (app_id) REFERENCES pinwork.applications(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork.finished_jobs
    ADD CONSTRAINT finished_jobs_config_id_fkey FOREIGN KEY (config_id) REFERENCES pinwork.configs(id);

ALTER TABLE ONLY pinwork.idempotency_keys
    ADD CONSTRAINT idempotency_keys_app_id_fkey FOREIGN KEY (app_id) REFERENCES pinwork.applications(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork.jobs
    ADD CONSTRAINT jobs_config_id_fkey FOREIGN KEY (config_id) REFERENCES pinwork.configs(id);

ALTER TABLE ONLY pinwork.queue_starts
    ADD CONSTRAINT queue_starts_queue_fkey FOREIGN KEY (queue) REFERENCES pinwork.queues(name) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork.refs
    ADD CONSTRAINT refs_app_id_fkey FOREIGN KEY (app_id) REFERENCES pinwork.applications(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork.rollouts
    ADD CONSTRAINT rollouts_app_id_ref_fkey FOREIGN KEY (app_id, ref) REFERENCES pinwork.refs(app_id, name) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork.rollouts
    ADD CONSTRAINT rollouts_config_id_fkey FOREIGN KEY (config_id) REFERENCES pinwork.configs(id);

ALTER TABLE ONLY pinwork.schedules
    ADD CONSTRAINT schedules_app_id_fkey FOREIGN KEY (app_id) REFERENCES pinwork.applications(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork.schedules
    ADD CONSTRAINT schedules_config_id_fkey FOREIGN KEY (config_id) REFERENCES pinwork.configs(id);

ALTER TABLE ONLY pinwork.tokens
    ADD CONSTRAINT tokens_app_id_fkey FOREIGN KEY (app_id) REFERENCES pinwork.applications(id) ON DELETE CASCADE;
