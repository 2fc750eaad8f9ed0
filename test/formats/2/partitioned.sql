CREATE SCHEMA pinwork;

CREATE SCHEMA pinwork_p1;

CREATE TYPE pinwork.drawn_attempt AS (
	app_id integer,
	id bigint,
	canary_id bigint,
	canary_step integer,
	on_candidate boolean,
	ok boolean,
	waits boolean
);

CREATE TYPE pinwork.job_ending AS ENUM (
    'completed',
    'failed',
    'cancelled',
    'quarantined'
);

CREATE TYPE pinwork.job_filter AS (
	state text,
	kind text,
	queue text,
	key text,
	order_key text,
	group_key text,
	config_ids bigint[],
	created_after timestamp with time zone,
	created_before timestamp with time zone,
	data jsonb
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
	traceparent text,
	group_key text,
	after_ids bigint[],
	after_places integer[],
	on_dependency_failure text
);

CREATE TYPE pinwork.job_stage AS ENUM (
    'blocked',
    'scheduled',
    'ready',
    'running',
    'waiting'
);

CREATE TYPE pinwork_p1.drawn_attempt AS (
	app_id integer,
	id bigint,
	canary_id bigint,
	canary_step integer,
	on_candidate boolean,
	ok boolean,
	waits boolean
);

CREATE TYPE pinwork_p1.job_ending AS ENUM (
    'completed',
    'failed',
    'cancelled',
    'quarantined'
);

CREATE TYPE pinwork_p1.job_filter AS (
	state text,
	kind text,
	queue text,
	key text,
	order_key text,
	group_key text,
	config_ids bigint[],
	created_after timestamp with time zone,
	created_before timestamp with time zone,
	data jsonb
);

CREATE TYPE pinwork_p1.job_run AS (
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
	traceparent text,
	group_key text,
	after_ids bigint[],
	after_places integer[],
	on_dependency_failure text
);

CREATE TYPE pinwork_p1.job_stage AS ENUM (
    'blocked',
    'scheduled',
    'ready',
    'running',
    'waiting'
);

CREATE FUNCTION pinwork.abandon_jobs(p_worker uuid, p_queue text) RETURNS void
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_at timestamptz := date_trunc('milliseconds', clock_timestamp());
BEGIN
  UPDATE pinwork.jobs SET lease_expires_at = v_at WHERE ctid = ANY (ARRAY(
    SELECT ctid FROM pinwork.jobs WHERE stage = 'running' AND queue = p_queue AND worker = p_worker FOR UPDATE SKIP LOCKED
  ));
  PERFORM pinwork.advance_queue(p_queue);
END
$$;

CREATE FUNCTION pinwork.abort_overtaken_canaries(p_app_id integer, p_actor text, p_refs text[]) RETURNS void
    LANGUAGE plpgsql
    AS $$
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

CREATE FUNCTION pinwork.add_dependencies(p_actor text, p_app_id integer, p_runs jsonb, p_ids bigint[], p_new bigint[]) RETURNS void
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_runs    pinwork.job_run[] := ARRAY(SELECT r FROM pinwork.job_runs(p_runs) r WHERE after_ids IS NOT NULL);
  v_ids     bigint[];
  v_reasons text[];
  v_open    bigint[];
BEGIN
  WITH waiting AS MATERIALIZED (
    SELECT p_new[place] AS job_id, coalesce(on_dependency_failure, 'wait') AS on_failure,
           after_ids || ARRAY(SELECT p_ids[earlier] FROM unnest(after_places) AS earlier) AS dependency_ids
    FROM unnest(v_runs), generate_series(first, last) AS place
    -- Not one that met a twin, nor one that a later item has already replaced.
    WHERE (SELECT stage FROM pinwork.jobs WHERE app_id = p_app_id AND id = p_new[place]) = 'waiting'
  ), added AS (
    INSERT INTO pinwork.job_dependencies (job_id, dependency_id, app_id, on_failure, ending)
    SELECT job_id, dependency_id, p_app_id, on_failure,
           (SELECT state::text FROM pinwork.finished_jobs WHERE app_id = p_app_id AND id = dependency_id FOR KEY SHARE)
    FROM waiting, LATERAL (SELECT DISTINCT unnest(dependency_ids) AS dependency_id ORDER BY 1) each
    RETURNING job_id, dependency_id, ending, met, pinwork.cancel_reason(dependency_id, ending, on_failure) AS reason
  )
  SELECT array_agg(job_id), array_agg(reason),
         ARRAY(SELECT dependency_id FROM added WHERE ending IS NULL EXCEPT SELECT unnest(p_new))
  INTO v_ids, v_reasons, v_open
  FROM (
    SELECT job_id, min(reason) AS reason FROM added GROUP BY job_id HAVING bool_and(met) OR min(reason) IS NOT NULL
  ) decided;

  PERFORM pinwork.nudge_jobs(p_app_id, v_open, NULL);
  PERFORM pinwork.advance_dependents(p_actor, p_app_id, v_ids, v_reasons);
END
$$;

CREATE FUNCTION pinwork.admit_jobs(p_queue text, p_max integer, OUT room integer, OUT cap integer) RETURNS record
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_queue  pinwork.queues;
  v_before timestamptz;
BEGIN
  SELECT * INTO v_queue FROM pinwork.queues WHERE name = p_queue FOR NO KEY UPDATE;
  room := CASE WHEN v_queue.paused THEN 0 ELSE p_max END;
  cap := v_queue.concurrency_per_app;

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
END
$$;

CREATE FUNCTION pinwork.advance_canary(p_id bigint) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_at     timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_canary pinwork.ref_canaries;
BEGIN
  UPDATE pinwork.ref_canaries SET step = step + 1, step_started_at = v_at, step_met_at = NULL
  WHERE id = p_id AND state = 'running' RETURNING * INTO STRICT v_canary;
  PERFORM pinwork.log_canary(v_canary, NULL, 'canary.advanced');
END
$$;

CREATE FUNCTION pinwork.advance_dependents(p_actor text, p_app_id integer, p_ids bigint[], p_reasons text[]) RETURNS text[]
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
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
      SELECT j.ctid FROM pinwork.jobs j WHERE j.ctid = next.tid AND j.xmin = next.writer FOR UPDATE SKIP LOCKED
    ) AS tid
    FROM (SELECT DISTINCT app_id, order_key FROM nudged) line, pinwork.next_in_line(line.app_id, line.order_key) next
    WHERE NOT EXISTS (
      SELECT FROM pinwork.jobs WHERE app_id = line.app_id AND order_key = line.order_key AND stage <> 'blocked' OFFSET 0
    )
  ), postponed AS (
    INSERT INTO pinwork.line_nudges (app_id, order_key) SELECT app_id, order_key FROM heads WHERE tid IS NULL
  )
  SELECT array_agg(tid) INTO v_tids FROM heads WHERE tid IS NOT NULL;

  v_queues := pinwork.unblock_jobs(v_tids);
  PERFORM pg_notify('pinwork', 'queue:' || queue) FROM unnest(v_queues) AS queue WHERE queue IS DISTINCT FROM p_queue;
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

CREATE FUNCTION pinwork.advance_workflows(p_queue text) RETURNS boolean
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_xact  bigint := txid_current();
  v_room  integer := 5000;
  v_moved boolean := false;
  v_woken text[];
  v_nudge record;
  v_jobs  record;
BEGIN
  IF NOT pg_try_advisory_xact_lock('pinwork.dependency_nudges'::regclass::oid::integer, 0) THEN
    RETURN false;
  END IF;

  FOR v_nudge IN SELECT * FROM pinwork.dependency_nudges WHERE xact <> v_xact ORDER BY id LIMIT 100 LOOP
    DELETE FROM pinwork.dependency_nudges WHERE id = v_nudge.id;
    IF v_nudge.reasons IS NULL THEN
      v_jobs := pinwork.check_dependencies(v_nudge.app_id, v_nudge.job_ids);
    ELSE
      v_jobs := pinwork.decided_dependents(v_nudge.app_id, v_nudge.job_ids, v_nudge.reasons);
    END IF;
    IF v_jobs.ids IS NOT NULL THEN
      v_woken := v_woken || pinwork.advance_dependents(NULL, v_nudge.app_id, v_jobs.ids, v_jobs.reasons);
      v_moved := true;
    END IF;
    v_room := v_room - cardinality(v_nudge.job_ids);
    EXIT WHEN v_room <= 0;
  END LOOP;

  PERFORM pg_notify('pinwork', 'queue:' || queue) FROM (SELECT DISTINCT unnest(v_woken)) woken (queue)
  WHERE queue IS DISTINCT FROM p_queue;
  RETURN v_moved;
END
$$;

CREATE FUNCTION pinwork.app_digits(app_id integer) RETURNS text
    LANGUAGE sql IMMUTABLE
    RETURN ((app_id + '10000000000'::bigint))::text;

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
    group_key text COLLATE pg_catalog."C",
    progress jsonb,
    logs jsonb,
    canary_id bigint,
    canary_step integer,
    on_candidate boolean,
    workflow boolean,
    awaited_signal text COLLATE pg_catalog."C",
    CONSTRAINT jobs_check CHECK (((stage = 'running'::pinwork.job_stage) = (lease IS NOT NULL)))
)
WITH (autovacuum_vacuum_scale_factor='0', autovacuum_vacuum_threshold='50000', vacuum_truncate='false');

CREATE FUNCTION pinwork.awaits_turn(job pinwork.jobs) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN (CASE WHEN ((job).lane < 0) THEN (job).stage ELSE NULL::pinwork.job_stage END = 'ready'::pinwork.job_stage);

CREATE FUNCTION pinwork.backoff_ms(attempt integer, base_ms integer, max_ms integer) RETURNS double precision
    LANGUAGE sql
    RETURN ((LEAST((max_ms)::double precision, ((base_ms)::double precision * ((2)::double precision ^ (LEAST((attempt - 1), 31))::double precision))) * ((1)::double precision + random())) / (2)::double precision);

CREATE FUNCTION pinwork.begin_waits(p_actor text, p_app_ids integer[], p_ids bigint[], p_outcomes text[], p_results text[], p_places integer[]) RETURNS void
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_wait record;
  v_job  record;
  v_step record;
  v_open boolean;
BEGIN
  FOR v_wait IN
    SELECT p_app_ids[place] AS app_id, p_ids[place] AS id, wait.*
    FROM (SELECT place FROM unnest(p_places) AS place WHERE p_outcomes[place] = 'snooze' AND p_results[place] IS NOT NULL OFFSET 0) snoozed,
         jsonb_to_record(p_results[place]::jsonb) AS wait (name text, signal boolean, timed boolean)
  LOOP
    SELECT run_at, updated_at AS at INTO v_job FROM pinwork.jobs WHERE app_id = v_wait.app_id AND id = v_wait.id;
    SELECT deadline, ended_at INTO v_step FROM pinwork.job_steps
    WHERE app_id = v_wait.app_id AND job_id = v_wait.id AND is_signal = v_wait.signal AND name = v_wait.name;

    IF NOT FOUND THEN
      IF (pinwork.check_room(v_wait.app_id, v_wait.id, 1, 0)).refusal IS NOT NULL THEN
        PERFORM pinwork.settle_jobs(
          p_actor, ARRAY[v_wait.app_id], ARRAY[v_wait.id], NULL, '{fail}', NULL,
          ARRAY[format('There is no room for %s: a job may have 1000 steps, sleeps and signals', to_json(v_wait.name))], NULL
        );
        CONTINUE;
      END IF;
      INSERT INTO pinwork.job_steps (job_id, started_at, deadline, app_id, is_signal, name)
      VALUES (v_wait.id, clock_timestamp(), CASE WHEN v_wait.timed THEN v_job.run_at END, v_wait.app_id, v_wait.signal, v_wait.name)
      RETURNING deadline, ended_at INTO v_step;
    END IF;

    v_open := v_step.ended_at IS NULL;
    UPDATE pinwork.jobs
    SET workflow = true, awaited_signal = CASE WHEN v_wait.signal AND v_open THEN v_wait.name END,
        run_at = CASE WHEN v_open THEN greatest(v_step.deadline, v_job.at) ELSE v_job.at END,
        stage = CASE WHEN NOT v_open THEN 'ready' WHEN v_step.deadline IS NULL THEN 'waiting'
                     ELSE pinwork.pending_stage(false, v_step.deadline, v_job.at) END
    WHERE app_id = v_wait.app_id AND id = v_wait.id;
  END LOOP;
END
$$;

CREATE FUNCTION pinwork.blames_config(errors jsonb, address text) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN starts_with(((errors -> '-1'::integer) ->> 'message'::text), ('The pinned config '::text || address));

CREATE FUNCTION pinwork.bytes_of_jobs(p_pages bigint) RETURNS bigint
    LANGUAGE plpgsql
    SET jit TO 'off'
    AS $$
DECLARE
  v_share double precision := least(1, 300.0 / greatest(p_pages, 1));
BEGIN
  RETURN (
    SELECT coalesce(sum(350 + pg_column_size(payload) + coalesce(pg_column_size(errors), 0) + coalesce(pg_column_size(logs), 0)), 0)
    FROM pinwork.jobs TABLESAMPLE SYSTEM (100 * v_share)
  ) / v_share;
END
$$;

CREATE FUNCTION pinwork.canaries_to_take_back() RETURNS SETOF bigint
    LANGUAGE plpgsql STABLE
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_id bigint := 0;
BEGIN
  LOOP
    SELECT least(
      (SELECT min(canary_id) FROM pinwork.jobs WHERE on_candidate AND canary_id > v_id),
      (SELECT min(canary_id) FROM pinwork.finished_jobs WHERE on_candidate AND state = 'quarantined' AND canary_id > v_id)
    ) INTO v_id;
    EXIT WHEN v_id IS NULL;
    RETURN QUERY SELECT id FROM pinwork.ref_canaries WHERE id = v_id AND pinwork.is_withdrawn(state);
  END LOOP;
END
$$;

CREATE FUNCTION pinwork.cancel_job(p_app text, p_actor text, p_id bigint, OUT was_running boolean, OUT woken text[]) RETURNS record
    LANGUAGE plpgsql
    AS $$
BEGIN
  SELECT * INTO was_running, woken FROM pinwork.cancel_jobs(p_app, p_actor, ARRAY[p_id]);
END
$$;

CREATE FUNCTION pinwork.cancel_jobs(p_app text, p_actor text, p_ids bigint[], OUT was_running boolean, OUT woken text[]) RETURNS record
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_app_id integer := pinwork.hold_application(p_app);
  v_jobs   record;
BEGIN
  SELECT array_agg(v_app_id) AS app_ids, array_agg(id) AS ids, array_agg(lease) AS leases,
         array_agg('cancel'::text) AS outcomes, count(lease) > 0 AS running
  INTO v_jobs FROM (SELECT id, lease FROM pinwork.jobs WHERE app_id = v_app_id AND id = ANY (p_ids) FOR UPDATE) locked;
  was_running := v_jobs.running;
  woken := '{}';
  IF v_jobs.ids IS NOT NULL THEN
    SELECT s.woken INTO woken
    FROM pinwork.settle_jobs(p_actor, v_jobs.app_ids, v_jobs.ids, v_jobs.leases, v_jobs.outcomes, NULL, NULL, NULL) s;
  END IF;

  WITH cancelled AS (
    UPDATE pinwork.finished_jobs SET state = 'cancelled', finished_at = (SELECT clock_timestamp())
    WHERE app_id = v_app_id AND id = ANY (p_ids) AND (state = 'quarantined') IS TRUE
    RETURNING id, kind, queue, attempt
  )
  SELECT array_agg(id::text) AS ids, array_agg(to_jsonb(cancelled) - 'id') AS data INTO v_jobs FROM cancelled;
  PERFORM pinwork.append_events(v_app_id, p_app, p_actor, '{job.cancelled}', v_jobs.ids, v_jobs.data);
END
$$;

CREATE FUNCTION pinwork.cancel_reason(dependency_id bigint, ending text, on_failure text) RETURNS text
    LANGUAGE sql IMMUTABLE
    RETURN CASE WHEN ((ending = ANY (ARRAY['pruned'::text, 'erased'::text, 'removed'::text])) OR ((ending <> 'completed'::text) AND (on_failure = 'cancel'::text))) THEN ((('Cancelled, since its dependency, job '::text || (dependency_id)::text) || CASE ending WHEN 'failed'::text THEN ', '::text ELSE ', was '::text END) || ending) ELSE NULL::text END;

CREATE FUNCTION pinwork.check_arguments(p_request jsonb) RETURNS void
    LANGUAGE plpgsql STABLE
    AS $_$
DECLARE
  v_fault text;
BEGIN
  v_fault := CASE
    WHEN NOT p_request ? 'kind' THEN '"kind" is null'
    -- A tenant's column that is null must not put its job in the default application.
    WHEN NOT p_request ? 'app' THEN '"app" is null. Leave it out for the default application'
    WHEN p_request ?& '{run_at,delay_ms}' THEN 'give "run_at" or "delay_ms", not both'
    WHEN p_request ?& '{after_ids,order_key}' THEN 'give "after" or "order_key", not both'
    WHEN p_request ? 'after_ids' AND p_request ->> 'on_duplicate' = 'replace' THEN 'give "after" or replacement, not both'
    WHEN jsonb_array_length(p_request -> 'after_ids') > 100000 THEN 'expected "after" to have at most 100000 jobs'
    WHEN p_request @? 'strict $.after_ids[*] ? (@.type() != "number")' THEN 'expected "after" to be a list of job ids, with no null'
    ELSE (
      SELECT format('expected "%s" to be %s, and it is %s', name, expected, to_json(left(value, 300)))
      FROM jsonb_each_text(p_request) AS argument (name, value), pinwork.expected_of_argument(name, value) AS expected
      WHERE expected IS NOT NULL LIMIT 1
    )
  END;
  IF v_fault IS NOT NULL THEN
    RAISE invalid_parameter_value USING MESSAGE = 'Cannot enqueue: ' || v_fault;
  END IF;
END
$_$;

CREATE FUNCTION pinwork.check_data(p_request jsonb, p_data jsonb) RETURNS integer
    LANGUAGE plpgsql STABLE
    SET extra_float_digits TO '1'
    AS $_$
DECLARE
  v_text   text := jsonb_build_object('kind', p_request -> 'kind', 'version', p_request -> 'version', 'data', p_data);
  v_size   integer := octet_length(v_text);
  v_number numeric;
BEGIN
  -- The limit is on JSON without spaces. Counting them is worth it only when they could make the difference.
  IF v_size > 1048576 THEN
    v_size := v_size - pinwork.spaces_in_json(v_text);
  END IF;
  IF v_size > 1048576 THEN
    RAISE program_limit_exceeded USING
      MESSAGE = format('Cannot enqueue: the payload has %s bytes, and the limit is 1048576', v_size);
  END IF;

  -- Here the data is level 0, and in its document level 2.
  IF p_data @? 'strict $.**{63} ? (@.type() == "object" || @.type() == "array")' THEN
    RAISE program_limit_exceeded USING MESSAGE = 'Cannot enqueue: the payload is nested more than 64 levels deep';
  END IF;

  -- Workers read numbers as doubles. Postgres prints a double in two ways, and either may be the one that was meant.
  FOR v_number IN SELECT jsonb_path_query(p_data, 'strict $.** ? (@.type() == "number" && @.abs() > 9007199254740991)') LOOP
    IF (CASE WHEN abs(v_number) > 1.7976931348623157e308 THEN true
             ELSE v_number NOT IN (v_number::float8::numeric, v_number::float8::text::numeric) END) THEN
      RAISE numeric_value_out_of_range USING
        MESSAGE = format('Cannot enqueue: a worker would round the number %s in "data"', left(v_number::text, 40)),
        HINT = 'Cast it to text.';
    END IF;
  END LOOP;
  RETURN v_size;
END
$_$;

CREATE FUNCTION pinwork.check_dependencies(p_app_id integer, p_ids bigint[], OUT ids bigint[], OUT reasons text[]) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_ids     bigint[];
  v_endings text[];
  v_busy    bigint[];
BEGIN
  SELECT array_agg(id) FILTER (WHERE state <> 'unfinished'), array_agg(state) FILTER (WHERE state <> 'unfinished'),
         array_agg(id) FILTER (WHERE state IS NULL)
  INTO v_ids, v_endings, v_busy
  FROM (
    SELECT named AS id, coalesce(
      -- A row that was never locked or deleted needs no lock, which would hide it from claims for a moment.
      (SELECT 'unfinished' FROM pinwork.jobs WHERE app_id = p_app_id AND id = named AND xmax = '0'),
      (SELECT 'unfinished' FROM pinwork.jobs WHERE app_id = p_app_id AND id = named FOR KEY SHARE SKIP LOCKED),
      (SELECT state::text FROM pinwork.finished_jobs WHERE app_id = p_app_id AND id = named FOR KEY SHARE SKIP LOCKED),
      (SELECT 'removed' WHERE NOT EXISTS (SELECT FROM pinwork.jobs WHERE app_id = p_app_id AND id = named)
                          AND NOT EXISTS (SELECT FROM pinwork.finished_jobs WHERE app_id = p_app_id AND id = named))
    ) AS state
    FROM unnest(p_ids) AS named OFFSET 0
  ) each;

  PERFORM pinwork.nudge_jobs(p_app_id, v_busy, NULL);
  SELECT * INTO ids, reasons FROM pinwork.note_endings(v_ids, v_endings);
END
$$;

CREATE FUNCTION pinwork.check_room(p_app_id integer, p_id bigint, p_rows integer, p_size integer, OUT refusal text, OUT bytes integer) RETURNS record
    LANGUAGE plpgsql
    AS $$
BEGIN
  SELECT CASE WHEN count(*) + p_rows > 1000 THEN 'too-many' WHEN sum(size) + p_size > 4 * 1024 * 1024 THEN 'too-large' END,
         sum(size) + p_size
  INTO refusal, bytes FROM pinwork.job_steps WHERE app_id = p_app_id AND job_id = p_id;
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
    p_queue, p_kinds, p_versions, p_configs, p_max, p_lease, p_lease_ms, p_remote, p_priority, p_since, p_id,
    p_workflows => false
  ) j;
END
$$;

CREATE FUNCTION pinwork.clear_workflows(p_app_id integer, p_ids bigint[]) RETURNS void
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  DELETE FROM pinwork.job_steps WHERE app_id = p_app_id AND job_id = ANY (p_ids);
  DELETE FROM pinwork.job_dependencies WHERE app_id = p_app_id AND job_id = ANY (p_ids);
END
$$;

CREATE FUNCTION pinwork.count_attempts(p_attempts pinwork.drawn_attempt[]) RETURNS void
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_waiting pinwork.drawn_attempt[] := ARRAY(SELECT a FROM unnest(p_attempts) a WHERE waits);
BEGIN
  INSERT INTO pinwork.canary_tallies (canary_id, step, on_candidate, succeeded, failed)
  SELECT canary_id, CASE WHEN ok THEN c.step ELSE canary_step END, on_candidate,
         CASE WHEN ok THEN jobs ELSE 0 END, CASE WHEN ok THEN 0 ELSE jobs END
  FROM (
    SELECT canary_id, canary_step, on_candidate, ok, count(*) AS jobs FROM unnest(p_attempts)
    WHERE canary_step IS NOT NULL AND ok IS NOT NULL GROUP BY canary_id, canary_step, on_candidate, ok
  ) a, LATERAL (SELECT step, state FROM pinwork.ref_canaries WHERE id = a.canary_id LIMIT 1) c
  WHERE c.state = 'running';

  IF cardinality(v_waiting) > 0 THEN
    UPDATE pinwork.jobs SET canary_step = NULL WHERE ctid = ANY (ARRAY(
      SELECT (SELECT ctid FROM pinwork.jobs WHERE app_id = a.app_id AND id = a.id)
      FROM unnest(v_waiting) a WHERE a.canary_step IS NOT NULL AND NOT a.ok
    ));
    PERFORM pinwork.take_back_jobs(array_agg(canary_id), array_agg(id)) FROM unnest(v_waiting) WHERE on_candidate;
  END IF;
END
$$;

CREATE FUNCTION pinwork.count_groups(p_running_in text, p_tids tid[]) RETURNS jsonb
    LANGUAGE plpgsql
    AS $$
BEGIN
  RETURN (
    WITH groups AS (
      SELECT app_id, group_key, count(*) FROM (
        SELECT app_id, group_key FROM pinwork.jobs WHERE stage = 'running' AND queue = p_running_in
        UNION ALL
        SELECT app_id, group_key FROM pinwork.jobs WHERE ctid = ANY (p_tids)
      ) jobs GROUP BY app_id, group_key
    )
    SELECT jsonb_object_agg(app_id::text || ' ' || group_key, count) FROM (
      SELECT * FROM groups WHERE group_key IS NOT NULL
      UNION ALL
      SELECT app_id, '', sum(count) FROM groups GROUP BY app_id
    ) counts
  );
END
$$;

CREATE FUNCTION pinwork.count_in(counts jsonb, app_id integer, group_key text) RETURNS integer
    LANGUAGE sql IMMUTABLE
    RETURN CASE WHEN (counts IS NULL) THEN 0 ELSE COALESCE(((counts -> (((app_id)::text || ' '::text) || group_key)))::integer, 0) END;

CREATE FUNCTION pinwork.count_subjects(p_app_id integer, p_ref text, p_subjects text[], p_addresses text[], p_oks boolean[], OUT counted integer) RETURNS integer
    LANGUAGE plpgsql
    SET jit TO 'off'
    AS $$
DECLARE
  v_canary record;
BEGIN
  counted := 0;
  SELECT * INTO v_canary FROM pinwork.live_canary(p_app_id, p_ref);
  IF NOT FOUND THEN
    RETURN;
  END IF;

  WITH firsts AS (
    INSERT INTO pinwork.canary_subjects (canary_id, step, subject)
    SELECT v_canary.id, CASE WHEN ok THEN v_canary.step ELSE 0 END AS step, hash
    FROM unnest(p_subjects, p_addresses, p_oks) AS reported (subject, address, ok),
         pinwork.subject_hash(v_canary.salt, subject) AS hash
    WHERE address = CASE WHEN pinwork.is_on_candidate(hash, v_canary.percent) THEN v_canary.candidate ELSE v_canary.stable END
    -- In one order, so that two reports wait for each other instead of deadlocking.
    ORDER BY step, hash
    ON CONFLICT DO NOTHING
    RETURNING step > 0 AS ok, pinwork.is_on_candidate(subject, v_canary.percent) AS on_candidate
  ), tallied AS (
    INSERT INTO pinwork.canary_tallies (canary_id, step, on_candidate, succeeded, failed)
    SELECT v_canary.id, v_canary.step, on_candidate, count(*) FILTER (WHERE ok), count(*) FILTER (WHERE NOT ok)
    FROM firsts GROUP BY on_candidate
  )
  SELECT count(*) INTO counted FROM firsts;
END
$$;

CREATE FUNCTION pinwork.decided_dependents(p_app_id integer, p_ids bigint[], p_reasons text[], OUT ids bigint[], OUT reasons text[]) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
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

CREATE FUNCTION pinwork.draw_jobs(p_app_id integer, p_runs jsonb, p_pins jsonb) RETURNS jsonb
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_canary record;
BEGIN
  FOR v_canary IN
    SELECT c.*, named.ref, named.places
    FROM (
      SELECT config AS ref, array_agg(place) AS places FROM pinwork.job_runs(p_runs), generate_series(first, last) AS place
      GROUP BY config
    ) named, pinwork.live_canary(p_app_id, named.ref) c
    -- The ref may have moved, and got a canary, since it was pinned.
    WHERE c.stable_id = (p_pins -> named.ref -> 'id')::bigint
  LOOP
    p_pins := jsonb_set(p_pins, ARRAY[v_canary.ref, 'canary'], jsonb_build_object(
      'id', v_canary.id, 'step', v_canary.step, 'configId', v_canary.candidate_id, 'address', v_canary.candidate,
      'size', pinwork.size_of(v_canary.candidate),
      'drawn', (
        SELECT coalesce(jsonb_object_agg(place, true) FILTER (WHERE random() * 100 < v_canary.percent), '{}')
        FROM unnest(v_canary.places) AS place
      )
    ));
  END LOOP;
  RETURN p_pins;
END
$$;

CREATE FUNCTION pinwork.end_canary(p_id bigint, p_actor text, p_state text, p_reason text) RETURNS text[]
    LANGUAGE plpgsql
    AS $$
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
    worker uuid,
    group_key text COLLATE pg_catalog."C",
    progress jsonb,
    logs jsonb,
    canary_id bigint,
    canary_step integer,
    on_candidate boolean
);

CREATE FUNCTION pinwork.ended_in_state(job pinwork.finished_jobs, state text) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN ((state IS NULL) OR CASE state WHEN 'completed'::text THEN (((job).state = 'completed'::pinwork.job_ending) IS TRUE) WHEN 'failed'::text THEN ((job).state = 'failed'::pinwork.job_ending) WHEN 'cancelled'::text THEN ((job).state = 'cancelled'::pinwork.job_ending) WHEN 'quarantined'::text THEN ((job).state = 'quarantined'::pinwork.job_ending) ELSE false END);

CREATE FUNCTION pinwork.enqueue(kind text, data jsonb DEFAULT NULL::jsonb, version integer DEFAULT NULL::integer, app text DEFAULT 'default'::text, queue text DEFAULT NULL::text, priority integer DEFAULT NULL::integer, run_at timestamp with time zone DEFAULT NULL::timestamp with time zone, delay_ms bigint DEFAULT NULL::bigint, max_attempts integer DEFAULT NULL::integer, timeout_ms integer DEFAULT NULL::integer, config text DEFAULT NULL::text, key text DEFAULT NULL::text, on_duplicate text DEFAULT NULL::text, order_key text DEFAULT NULL::text, idempotency_key text DEFAULT NULL::text, "group" text DEFAULT NULL::text, notify boolean DEFAULT NULL::boolean, after bigint[] DEFAULT NULL::bigint[], on_dependency_failure text DEFAULT NULL::text) RETURNS bigint
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET "TimeZone" TO 'UTC'
    AS $_$
DECLARE
  v_data    jsonb := coalesce(data, '{}');
  -- Text arguments bring the collation of the caller's columns, which would clash with Pinwork's. JSON has none.
  v_request jsonb := jsonb_strip_nulls(jsonb_build_object(
    'kind', kind, 'version', coalesce(version, 1), 'app', app, 'queue', queue, 'priority', priority,
    'run_at', date_trunc('milliseconds', run_at), 'delay_ms', delay_ms, 'max_attempts', max_attempts,
    'timeout_ms', timeout_ms, 'config', config, 'key', key, 'on_duplicate', on_duplicate, 'order_key', order_key,
    'idempotency_key', idempotency_key, 'group', "group",
    'after_ids', nullif(after, '{}'), 'on_dependency_failure', on_dependency_failure
  ));
  v_size    integer;
  v_run     jsonb;
  v_id      bigint;
  v_schema  text;
BEGIN
  PERFORM pinwork.check_arguments(v_request);
  v_size := pinwork.check_data(v_request, v_data);
  v_run := pinwork.run_with_defaults(v_request);
  IF v_request ->> 'app' <> 'default' THEN
    SELECT btrim('pinwork', '"') || '_p' || p.partition INTO v_schema
    FROM pinwork.app_placements p WHERE p.app = v_request ->> 'app' AND p.partition > 0;
  END IF;
  IF v_schema IS NOT NULL THEN
    EXECUTE format('SELECT %1$I.enqueue_request($1, $2, $3, $4), CASE WHEN $5 THEN %1$I.hint_at_commit($6) END', v_schema)
    INTO v_id USING v_request, v_run, v_data, v_size, notify IS NOT false, 'queue:' || (v_run ->> 'queue');
    RETURN v_id;
  END IF;

  v_id := pinwork.enqueue_request(v_request, v_run, v_data, v_size);
  IF notify IS NOT false THEN
    PERFORM pinwork.hint_at_commit('queue:' || (v_run ->> 'queue'));
  END IF;
  RETURN v_id;
END
$_$;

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
  v_canary boolean;
  v_waits  boolean := p_runs @? '$[*].after_ids';
BEGIN
  at := date_trunc('milliseconds', clock_timestamp());
  duplicates := '{}';
  IF v_app_id IS NULL THEN
    RETURN;
  END IF;

  pins := '{}';
  IF cardinality(p_configs) > 0 THEN
    SELECT coalesce(jsonb_object_agg(name, jsonb_build_object('id', c.id, 'size', c.size, 'address', c.address)), '{}'),
           EXISTS (SELECT FROM pinwork.ref_canaries WHERE app_id = v_app_id AND ref = ANY (p_configs) AND state = 'running')
    INTO pins, v_canary
    FROM (SELECT name, pinwork.find_config(v_app_id, name) AS id FROM unnest(p_configs) AS name OFFSET 0) named,
         LATERAL (SELECT id, size, address FROM pinwork.configs WHERE id = named.id FOR KEY SHARE) c;
    IF NOT pins ?& p_configs THEN
      RETURN;
    ELSIF v_canary THEN
      pins := pinwork.draw_jobs(v_app_id, p_runs, pins);
    END IF;
  END IF;

  IF v_waits AND pinwork.unknown_dependency(v_app_id, p_runs) IS NOT NULL THEN
    RETURN;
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

  IF v_waits THEN
    PERFORM pinwork.add_dependencies(p_actor, v_app_id, p_runs, ids::bigint[], v_ids);
  END IF;
  IF p_runs @? '$[*].order_key' THEN
    INSERT INTO pinwork.line_nudges (app_id, order_key)
    SELECT DISTINCT v_app_id, order_key FROM pinwork.job_runs(p_runs) WHERE order_key IS NOT NULL;
  END IF;
END
$_$;

CREATE FUNCTION pinwork.enqueue_request(p_request jsonb, p_run jsonb, p_data jsonb, p_size integer) RETURNS bigint
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_app    text := p_request ->> 'app';
  v_config text := p_request ->> 'config';
  v_key    text := p_request ->> 'idempotency_key';
  v_app_id integer := pinwork.hold_application(v_app);
  v_id     bigint;
  v_answer record;
BEGIN
  IF v_app_id IS NULL THEN
    RAISE undefined_object USING MESSAGE = format('There is no application %s', to_json(v_app));
  END IF;
  IF v_key IS NOT NULL THEN
    v_id := pinwork.take_idempotency_key(v_app_id, v_key, jsonb_build_array(p_request, p_data));
    IF v_id IS NOT NULL THEN
      RETURN v_id;
    END IF;
  END IF;

  v_answer := pinwork.enqueue_jobs(
    v_app, NULL, jsonb_build_array(p_run), jsonb_build_array(p_data), ARRAY[p_size], array_remove(ARRAY[v_config], NULL)
  );
  v_id := v_answer.ids[1];
  IF v_id IS NULL AND (v_config IS NULL OR v_answer.pins ? v_config) THEN
    RAISE undefined_object USING MESSAGE = format(
      'There is no job %s in the application %s', pinwork.unknown_dependency(v_app_id, jsonb_build_array(p_run)), to_json(v_app)
    );
  ELSIF v_id IS NULL THEN
    RAISE undefined_object USING MESSAGE = format(
      'There is no %s %s in the application %s',
      CASE strpos(v_config, ':') WHEN 0 THEN 'ref' ELSE 'config' END, to_json(v_config), to_json(v_app)
    );
  END IF;

  IF v_key IS NOT NULL THEN
    UPDATE pinwork.idempotency_keys SET answer = json_build_object('id', v_id::text)
    WHERE app_id = v_app_id AND operation = 'enqueueFromSql' AND key = v_key;
  END IF;
  RETURN v_id;
END
$$;

CREATE FUNCTION pinwork.enter_partition(p_first_shard bigint, p_writes boolean) RETURNS boolean
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
  IF current_setting('pinwork_partition.entered', true) = 'pinwork' THEN
    RETURN true;
  END IF;
  IF p_writes THEN
    PERFORM lock_shard_metadata(5, ARRAY[p_first_shard]);
  END IF;
  PERFORM FROM pg_dist_placement JOIN pg_dist_local_group USING (groupid) WHERE shardid = p_first_shard;
  IF NOT FOUND OR NOT p_writes THEN
    RETURN FOUND;
  END IF;

  -- A snapshot from before the lock would not show a move. Locking the row fails if there has been one.
  IF current_setting('transaction_isolation') <> 'read committed' THEN
    PERFORM FROM pg_dist_placement WHERE shardid = p_first_shard FOR SHARE;
  END IF;
  IF NOT pinwork.has_numbers((SELECT numbers_from FROM pinwork.this_partition)) THEN
    PERFORM pinwork.start_numbers();
  END IF;
  PERFORM set_config('pinwork_partition.entered', 'pinwork', true);
  RETURN true;
END
$$;

CREATE FUNCTION pinwork.erase_jobs(p_app text, p_actor text, p_ids bigint[]) RETURNS void
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_app_id integer := pinwork.hold_application(p_app);
  v_erased record;
BEGIN
  WITH erased AS (DELETE FROM pinwork.finished_jobs WHERE app_id = v_app_id AND id = ANY (p_ids) RETURNING id, kind, queue)
  SELECT array_agg(id::text) AS ids, array_agg(to_jsonb(erased) - 'id') AS data INTO v_erased FROM erased;
  PERFORM pinwork.append_events(v_app_id, p_app, p_actor, '{job.deleted}', v_erased.ids, v_erased.data);
  PERFORM pinwork.forget_jobs(p_actor, v_app_id, v_erased.ids::bigint[], 'erased');
END
$$;

CREATE FUNCTION pinwork.erase_saved_jobs(p_app text, p_after text) RETURNS text
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  c_blank CONSTANT jsonb := '{"key": null, "orderKey": null, "group": null, "errors": [], "progress": null, "result": null}';
  v_app_id integer := pinwork.hold_application(p_app);
  v_last   text;
  v_keys   text[];
BEGIN
  SELECT max(key), array_agg(key) FILTER (WHERE NOT EXISTS (
    SELECT FROM pinwork.jobs WHERE app_id = v_app_id AND id = saved.job_id
  ) AND NOT EXISTS (
    SELECT FROM pinwork.finished_jobs WHERE app_id = v_app_id AND id = saved.job_id
  )) INTO v_last, v_keys
  FROM (
    SELECT key, (answer ->> 'id')::bigint AS job_id FROM pinwork.idempotency_keys
    WHERE app_id = v_app_id AND operation = 'enqueueDocument' AND key > p_after ORDER BY key LIMIT 1000
  ) saved;

  UPDATE pinwork.idempotency_keys SET answer = jsonb_set(answer::jsonb || c_blank, '{payload, data}', 'null')::json
  WHERE app_id = v_app_id AND operation = 'enqueueDocument' AND key = ANY (v_keys)
    AND answer::jsonb <> jsonb_set(answer::jsonb || c_blank, '{payload, data}', 'null');
  RETURN v_last;
END
$$;

CREATE FUNCTION pinwork.expected_of_argument(name text, value text) RETURNS text
    LANGUAGE sql STABLE
    RETURN CASE WHEN (name = ANY (ARRAY['app'::text, 'queue'::text])) THEN CASE WHEN ((length(value) > 128) OR (value !~ '^[A-Za-z0-9_][A-Za-z0-9._-]*$'::text)) THEN 'a name of 1 to 128 letters, digits, "_", "." and "-" that does not start with "." or "-"'::text ELSE NULL::text END WHEN (name = 'kind'::text) THEN CASE WHEN (((length(value) < 1) OR (length(value) > 128)) OR (value ~ '[\u0001-\u001f\u007f-\u009f\u2028\u2029]|@[0-9]+$'::text)) THEN '1 to 128 printable characters that do not end in @ and a number'::text ELSE NULL::text END WHEN (name = ANY (ARRAY['version'::text, 'max_attempts'::text, 'timeout_ms'::text])) THEN CASE WHEN ((value)::integer < 1) THEN 'at least 1'::text ELSE NULL::text END WHEN (name = 'priority'::text) THEN CASE WHEN (((value)::integer < '-1000'::integer) OR ((value)::integer > 1000)) THEN 'a number from -1000 to 1000'::text ELSE NULL::text END WHEN (name = 'delay_ms'::text) THEN CASE WHEN (((value)::bigint < 0) OR ((value)::bigint > '3153600000000'::bigint)) THEN 'a number from 0 to 3153600000000, which is a hundred years'::text ELSE NULL::text END WHEN (name = 'run_at'::text) THEN CASE WHEN ((EXTRACT(year FROM ((value)::timestamp with time zone AT TIME ZONE 'UTC'::text)) < (1)::numeric) OR (EXTRACT(year FROM ((value)::timestamp with time zone AT TIME ZONE 'UTC'::text)) > (9999)::numeric)) THEN 'a time between the years 1 and 9999'::text ELSE NULL::text END WHEN (name = ANY (ARRAY['config'::text, 'key'::text, 'order_key'::text, 'idempotency_key'::text, 'group'::text])) THEN CASE WHEN ((octet_length(value) < 1) OR (octet_length(value) > 256)) THEN '1 to 256 bytes'::text ELSE NULL::text END WHEN (name = 'on_duplicate'::text) THEN CASE WHEN (value <> ALL (ARRAY['keep'::text, 'replace'::text])) THEN '"keep" or "replace"'::text ELSE NULL::text END WHEN (name = 'on_dependency_failure'::text) THEN CASE WHEN (value <> ALL (ARRAY['wait'::text, 'cancel'::text, 'run'::text])) THEN '"wait", "cancel" or "run"'::text ELSE NULL::text END ELSE NULL::text END;

CREATE FUNCTION pinwork.expiry_message(job pinwork.jobs) RETURNS text
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
  IF job.lease_expires_at >= job.started_at + pinwork.milliseconds(job.timeout_ms) THEN
    IF job.remote THEN
      RETURN format('Timed out after %s ms', job.timeout_ms);
    ELSIF EXISTS (
      SELECT FROM pinwork.seen_workers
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

CREATE FUNCTION pinwork.failed_example(p_id bigint, p_candidate text, OUT job_id text, OUT undecodable boolean) RETURNS record
    LANGUAGE plpgsql STABLE
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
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

CREATE FUNCTION pinwork.find_jobs(p_app text, p_filter pinwork.job_filter, p_from bigint, p_before bigint, p_limit integer, p_finished boolean) RETURNS TABLE(app_id integer, id bigint, bytes integer)
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_custom_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_app_id  integer := (SELECT a.id FROM pinwork.applications a WHERE a.name = p_app);
  v_running boolean := p_filter.state IS NOT DISTINCT FROM 'running';
BEGIN
  RETURN QUERY
  SELECT job.* FROM pinwork.applications a, LATERAL (
    (SELECT j.app_id, j.id, pinwork.payload_bytes(j.payload, j.weight) FROM pinwork.jobs j
     WHERE NOT v_running AND p_filter.key IS NULL AND j.app_id = a.id AND j.id >= p_from AND j.id < p_before
       AND pinwork.in_state(j, p_filter.state) AND pinwork.fits_filter(j, p_filter)
     ORDER BY j.id DESC LIMIT p_limit)
    UNION ALL
    -- One unfinished job at most has a key.
    (SELECT j.app_id, j.id, 0 FROM pinwork.jobs j
     WHERE NOT v_running AND j.app_id = a.id AND j.key = p_filter.key AND (j.id >= p_from AND j.id < p_before) IS TRUE
       AND pinwork.in_state(j, p_filter.state) AND pinwork.fits_filter(j, p_filter)
     LIMIT 1)
    UNION ALL
    (SELECT f.app_id, f.id, pinwork.payload_bytes(f.payload, f.weight) FROM pinwork.finished_jobs f
     WHERE p_finished AND f.app_id = a.id AND f.id >= p_from AND f.id < p_before
       AND pinwork.ended_in_state(f, p_filter.state) AND pinwork.fits_filter(f, p_filter)
     ORDER BY f.id DESC LIMIT p_limit)
  ) job
  WHERE p_app IS NULL OR a.name = p_app
  UNION ALL
  -- Running jobs are few, and have one index for all applications.
  SELECT j.app_id, j.id, 0 FROM pinwork.jobs j
  WHERE v_running AND j.stage = 'running' AND pinwork.fits_filter(j, p_filter)
    AND ((p_app IS NULL OR j.app_id = v_app_id) AND j.id >= p_from AND j.id < p_before) IS TRUE
  ORDER BY 2 DESC LIMIT p_limit;
END
$$;

CREATE FUNCTION pinwork.fits_filter(job anyelement, f pinwork.job_filter) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    AS $$
  SELECT (
    (f.kind IS NULL OR job.kind = f.kind) AND (f.queue IS NULL OR job.queue = f.queue)
    AND (f.key IS NULL OR job.key = f.key) AND (f.order_key IS NULL OR job.order_key = f.order_key)
    AND (f.group_key IS NULL OR job.group_key = f.group_key) AND (f.config_ids IS NULL OR job.config_id = ANY (f.config_ids))
    AND (f.created_after IS NULL OR job.created_at > f.created_after)
    AND (f.created_before IS NULL OR job.created_at < f.created_before)
    AND (f.data IS NULL OR job.payload @> f.data)
  ) IS TRUE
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
      SELECT pinwork.handling_cost(concat(payload, errors, progress, (SELECT document FROM pinwork.configs WHERE id = config_id), (
        SELECT string_agg(name || coalesce(value::text, ''), ',') FROM pinwork.job_steps
        WHERE j.workflow AND app_id = j.app_id AND job_id = j.id
      )))
      FROM pinwork.jobs j WHERE ctid = v_job.tid
    );
    EXIT WHEN v_cost >= p_max_cost;
  END LOOP;
  RETURN v_tids;
END
$$;

CREATE FUNCTION pinwork.fold_canary_tallies() RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    AS $$
BEGIN
  IF pg_try_advisory_xact_lock('pinwork.canary_tallies'::regclass::oid::integer, 0) THEN
    WITH folded AS (
      DELETE FROM pinwork.canary_tallies WHERE ctid = ANY (ARRAY(
        SELECT ctid FROM (
          SELECT ctid, count(*) OVER (PARTITION BY canary_id, step, on_candidate) FROM pinwork.canary_tallies
          WHERE canary_id = ANY (ARRAY(SELECT id FROM pinwork.ref_canaries WHERE state = 'running'))
        ) tallies WHERE count > 1
      ))
      RETURNING *
    )
    INSERT INTO pinwork.canary_tallies (canary_id, step, on_candidate, succeeded, failed)
    SELECT canary_id, step, on_candidate, sum(succeeded), sum(failed) FROM folded GROUP BY canary_id, step, on_candidate;
  END IF;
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

CREATE FUNCTION pinwork.forget_jobs(p_actor text, p_app_id integer, p_ids bigint[], p_how text) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_noted record;
BEGIN
  PERFORM pinwork.clear_workflows(p_app_id, p_ids);
  v_noted := pinwork.note_endings(p_ids, array_fill(p_how, ARRAY[coalesce(cardinality(p_ids), 0)]));
  PERFORM pinwork.advance_dependents(p_actor, p_app_id, v_noted.ids, v_noted.reasons);
END
$$;

CREATE TABLE pinwork.queues (
    name text NOT NULL COLLATE pg_catalog."C",
    paused boolean DEFAULT false NOT NULL,
    concurrency integer,
    concurrency_per_app integer,
    rate_limit integer,
    rate_per_ms integer,
    concurrency_per_group integer,
    group_rate_limit integer,
    group_rate_per_ms integer,
    CONSTRAINT no_whole_queue_limits_with_partitions CHECK (((concurrency IS NULL) AND (rate_limit IS NULL))),
    CONSTRAINT queues_check CHECK (((rate_limit IS NULL) = (rate_per_ms IS NULL))),
    CONSTRAINT queues_check1 CHECK (((group_rate_limit IS NULL) = (group_rate_per_ms IS NULL))),
    CONSTRAINT queues_concurrency_check CHECK ((concurrency > 0)),
    CONSTRAINT queues_concurrency_per_app_check CHECK ((concurrency_per_app > 0)),
    CONSTRAINT queues_concurrency_per_group_check CHECK ((concurrency_per_group > 0)),
    CONSTRAINT queues_group_rate_limit_check CHECK ((group_rate_limit > 0)),
    CONSTRAINT queues_group_rate_per_ms_check CHECK ((group_rate_per_ms > 0)),
    CONSTRAINT queues_rate_limit_check CHECK ((rate_limit > 0)),
    CONSTRAINT queues_rate_per_ms_check CHECK ((rate_per_ms > 0))
);

CREATE FUNCTION pinwork.group_rate_wait(p_queue pinwork.queues) RETURNS interval
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_window interval := pinwork.milliseconds(p_queue.group_rate_per_ms);
BEGIN
  RETURN (
    SELECT v_window / 20 FROM pinwork.group_turns
    WHERE queue = p_queue.name AND served_at > clock_timestamp() - 2 * v_window
      AND EXISTS (
        SELECT FROM pinwork.jobs j
        WHERE pinwork.awaits_turn(j) AND pinwork.turn_key(j) COLLATE "C" BETWEEN p_queue.name || ' ' AND p_queue.name || ' :'
      )
    LIMIT 1
  );
END
$$;

CREATE FUNCTION pinwork.handling_cost(json_text text) RETURNS bigint
    LANGUAGE sql IMMUTABLE
    RETURN (((17)::bigint * octet_length(json_text)) - ((16)::bigint * octet_length(replace(replace(replace(json_text, ','::text, ''::text), '['::text, ''::text), '{'::text, ''::text))));

CREATE FUNCTION pinwork.has_more_urgent(p_queue text, p_rank integer) RETURNS boolean
    LANGUAGE plpgsql
    AS $$
BEGIN
  RETURN EXISTS (SELECT FROM pinwork.jobs j WHERE pinwork.is_in_order(j) AND queue = p_queue AND -priority < p_rank);
END
$$;

CREATE FUNCTION pinwork.has_numbers(p_from bigint) RETURNS boolean
    LANGUAGE plpgsql
    AS $$
BEGIN
  RETURN coalesce(pg_sequence_last_value(to_regclass('pinwork.job_numbers')) - p_from BETWEEN 0 AND 5000000000, false);
END
$$;

CREATE FUNCTION pinwork.hint_at_commit(p_topic text) RETURNS boolean
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_period bigint := floor(extract(epoch FROM transaction_timestamp()) * 20);
  v_share  bigint := hashtextextended(p_topic COLLATE "C", v_period) & 63;
BEGIN
  IF NOT pg_try_advisory_xact_lock(hashtextextended('pinwork.hints', v_period * 64 + v_share)) THEN
    RETURN false;
  END IF;
  -- Postgres would refuse the commit once a listener that is stuck has filled its queue.
  IF pg_notification_queue_usage() > 0.5 THEN
    RETURN false;
  END IF;
  PERFORM pg_notify('pinwork', 'shared ' || p_topic);
  RETURN true;
END
$$;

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

CREATE FUNCTION pinwork.hold_partition() RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
  PERFORM FROM pinwork.this_partition;
END
$$;

CREATE FUNCTION pinwork.if_readable(known jsonb, config_id bigint) RETURNS SETOF boolean
    LANGUAGE sql STABLE
    AS $$
  SELECT true WHERE config_id IS NULL OR known IS NULL
    OR (SELECT c.version <= (known -> c.kind)::integer FROM pinwork.configs c WHERE c.id = config_id)
$$;

CREATE FUNCTION pinwork.in_state(job pinwork.jobs, state text) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN ((state IS NULL) OR ((state = 'pending'::text) AND ((job).stage <> 'running'::pinwork.job_stage)) OR ((state = 'running'::text) AND ((job).stage = 'running'::pinwork.job_stage)));

CREATE FUNCTION pinwork.indexed_jobs(p_filter pinwork.job_filter) RETURNS tid[]
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_custom_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'on'
    SET jit TO 'off'
    AS $_$
DECLARE
  c_jobs CONSTANT integer := 20000;
  v_keys text[] := nullif(array_remove(ARRAY[p_filter.key, p_filter.order_key, p_filter.group_key], NULL), '{}');
  -- The index holds only strings, numbers, booleans and nulls. Asked for none of them, it would be read whole.
  v_data jsonb := CASE WHEN p_filter.data @? 'strict $.** ? (@.type() != "object" && @.type() != "array")' THEN p_filter.data END;
  v_tids tid[];
BEGIN
  IF (v_keys IS NOT NULL OR v_data IS NOT NULL)
    AND (SELECT indisvalid FROM pg_index WHERE indexrelid = to_regclass('pinwork.finished_jobs_search'))
  THEN
    v_tids := ARRAY(
      SELECT ctid FROM pinwork.finished_jobs
      WHERE (v_keys IS NULL OR array_remove(ARRAY[key, order_key, group_key], NULL) @> v_keys)
        AND (v_data IS NULL OR payload @> v_data)
      LIMIT c_jobs + 1
    );
    IF cardinality(v_tids) <= c_jobs THEN
      RETURN v_tids;
    END IF;
  END IF;

  IF p_filter.config_ids IS NOT NULL THEN
    v_tids := ARRAY(
      SELECT ctid FROM pinwork.finished_jobs WHERE config_id = ANY (p_filter.config_ids) ORDER BY config_id LIMIT c_jobs + 1
    );
    IF cardinality(v_tids) <= c_jobs THEN
      RETURN v_tids;
    END IF;
  END IF;

  -- A job ends after it is created.
  IF p_filter.created_after IS NOT NULL THEN
    v_tids := ARRAY(
      SELECT job.ctid FROM unnest(enum_range(NULL::pinwork.job_ending)) AS ending, LATERAL (
        SELECT ctid FROM pinwork.finished_jobs WHERE state = ending AND finished_at > p_filter.created_after
        ORDER BY finished_at LIMIT c_jobs + 1
      ) job
      WHERE p_filter.state IS NULL OR ending::text = p_filter.state LIMIT c_jobs + 1
    );
    IF cardinality(v_tids) <= c_jobs THEN
      RETURN v_tids;
    END IF;
  END IF;
  RETURN NULL;
END
$_$;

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

    SELECT ctid, id, stage, order_key, workflow INTO twin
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
        group_key = job.group_key, progress = NULL, logs = NULL, workflow = NULL, awaited_signal = NULL,
        canary_id = job.canary_id, canary_step = job.canary_step, on_candidate = job.on_candidate,
        turn = CASE WHEN same_line THEN turn ELSE job.turn END,
        stage = CASE WHEN same_line THEN pinwork.pending_stage(stage = 'blocked', job.run_at, job.updated_at)
                     ELSE job.stage END
    WHERE ctid = twin.ctid;

    -- Its steps, signals and dependencies were those of the old payload.
    IF twin.workflow THEN
      PERFORM pinwork.clear_workflows(job.app_id, ARRAY[twin.id]);
    END IF;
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

CREATE FUNCTION pinwork.is_in_order(job pinwork.jobs) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN (CASE WHEN ((job).lane >= 0) THEN (job).stage ELSE NULL::pinwork.job_stage END = 'ready'::pinwork.job_stage);

CREATE FUNCTION pinwork.is_on_candidate(hash bytea, percent integer) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN ((((('x'::text || encode(substr(hash, 1, 6), 'hex'::text)))::bit(48))::bigint % (100)::bigint) < percent);

CREATE FUNCTION pinwork.is_withdrawn(state text) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN (state = ANY (ARRAY['rolled-back'::text, 'aborted'::text]));

CREATE FUNCTION pinwork.job_runs(runs jsonb) RETURNS SETOF pinwork.job_run
    LANGUAGE sql STABLE
    AS $$
  SELECT * FROM jsonb_populate_recordset(NULL::pinwork.job_run, runs)
$$;

CREATE FUNCTION pinwork.jobs_ahead(p_count integer, p_queue text, p_kinds text[], p_versions integer[], p_rank integer, p_since timestamp with time zone, p_id bigint, p_configs jsonb, p_max_suspicion integer, p_app_id integer) RETURNS TABLE(tid tid, writer xid, app_id integer, rank integer, run_at timestamp with time zone, id bigint, wanted boolean)
    LANGUAGE sql STABLE
    AS $$
  SELECT j.ctid, j.xmin, app_id, -priority, run_at, id,
         (kind, version) IN (SELECT * FROM unnest(p_kinds, p_versions))
           AND pinwork.may_take(j, p_max_suspicion, p_app_id, true)
           AND EXISTS (SELECT FROM pinwork.if_readable(p_configs, j.config_id))
  FROM pinwork.jobs j
  WHERE pinwork.is_in_order(j) AND queue = p_queue AND (-priority, run_at, id) > (p_rank, p_since, p_id)
  ORDER BY -priority, run_at, id LIMIT p_count
$$;

CREATE FUNCTION pinwork.keep_apart(p_worker uuid, p_tids tid[], OUT suspect tid, OUT suspicion integer) RETURNS record
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_process uuid := (SELECT process FROM pinwork.seen_workers WHERE id = p_worker);
  v_running integer;
BEGIN
  IF v_process IS NULL THEN
    suspicion := 2;
    RETURN;
  END IF;
  PERFORM pg_advisory_xact_lock('pinwork.seen_workers'::regclass::oid::integer, hashtext(v_process::text));

  SELECT max(pinwork.suspicion(j)) INTO v_running FROM pinwork.jobs j
  WHERE stage = 'running' AND crashes IS NOT NULL
    AND (SELECT process FROM pinwork.seen_workers WHERE id = j.worker) = v_process;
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
  UPDATE pinwork.seen_workers w SET last_seen_at = v_at WHERE w.id = p_worker RETURNING queues INTO v_queues;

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

CREATE FUNCTION pinwork.keep_needed_job() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
  IF EXISTS (
    SELECT FROM pinwork.job_dependencies d
    WHERE dependency_id = OLD.id AND EXISTS (SELECT FROM pinwork.jobs WHERE app_id = d.app_id AND id = d.job_id OFFSET 0)
  ) THEN
    RETURN NULL;
  END IF;
  PERFORM pinwork.forget_jobs(NULL, OLD.app_id, ARRAY[OLD.id], 'pruned');
  RETURN OLD;
END
$$;

CREATE FUNCTION pinwork.knows_config(known jsonb, config_id bigint) RETURNS boolean
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
  RETURN EXISTS (SELECT FROM pinwork.if_readable(known, config_id));
END
$$;

CREATE FUNCTION pinwork.limits_groups(queue pinwork.queues) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN (((queue).concurrency_per_group IS NOT NULL) OR ((queue).group_rate_limit IS NOT NULL));

CREATE FUNCTION pinwork.lane_of(queue pinwork.queues, app_id integer) RETURNS integer
    LANGUAGE sql IMMUTABLE
    RETURN CASE WHEN pinwork.limits_groups(queue) THEN '-1'::integer WHEN ((queue).concurrency_per_app IS NOT NULL) THEN app_id ELSE 0 END;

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

CREATE FUNCTION pinwork.lease_jobs(p_queue text, p_kinds text[], p_versions integer[], p_configs jsonb, p_max integer, p_lease uuid, p_lease_ms integer, p_remote boolean, p_priority integer, p_since timestamp with time zone, p_id bigint, p_worker uuid DEFAULT NULL::uuid, p_max_suspicion integer DEFAULT NULL::integer, p_app_id integer DEFAULT NULL::integer, p_workflows boolean DEFAULT true) RETURNS SETOF pinwork.jobs
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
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

CREATE FUNCTION pinwork.list_dependencies(p_app_id integer, p_id bigint, p_after bigint, p_limit integer, OUT ids text[], OUT more boolean) RETURNS record
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_id    bigint;
  v_bytes bigint := 0;
BEGIN
  ids := '{}';
  more := false;
  FOR v_id IN
    SELECT dependency_id FROM pinwork.job_dependencies
    WHERE app_id = p_app_id AND job_id = p_id AND dependency_id > p_after ORDER BY dependency_id LIMIT p_limit + 1
  LOOP
    more := cardinality(ids) = p_limit OR v_bytes >= 4 * 1024 * 1024;
    EXIT WHEN more;
    ids := ids || v_id::text;
    v_bytes := v_bytes + coalesce(
      (SELECT octet_length(concat(payload, errors, result)) FROM pinwork.finished_jobs WHERE app_id = p_app_id AND id = v_id),
      (SELECT octet_length(concat(payload, errors)) FROM pinwork.jobs WHERE app_id = p_app_id AND id = v_id),
      0
    );
  END LOOP;
END
$$;

CREATE FUNCTION pinwork.list_jobs(p_app text, p_state text, p_kind text, p_queue text, p_before bigint, p_limit integer) RETURNS TABLE(app_id integer, id bigint, more boolean)
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
  v_filter pinwork.job_filter;
BEGIN
  v_filter.state := p_state;
  v_filter.kind := p_kind;
  v_filter.queue := p_queue;
  RETURN QUERY
  SELECT unnest(page.app_ids), unnest(page.ids), page.next IS NOT NULL
  FROM pinwork.page_of_jobs(p_app, v_filter, p_before, p_limit, false) page;
END
$$;

CREATE FUNCTION pinwork.live_canary(p_app_id integer, p_ref text) RETURNS TABLE(id bigint, step integer, percent integer, salt uuid, stable_id bigint, stable text, candidate_id bigint, candidate text)
    LANGUAGE plpgsql STABLE ROWS 1
    AS $$
BEGIN
  RETURN QUERY
  SELECT c.id, c.step, (c.steps -> c.step - 1 -> 'percent')::integer, c.salt, c.stable_id, c.stable, c.candidate_id, c.candidate
  FROM pinwork.ref_canaries c
  WHERE c.app_id = p_app_id AND c.ref = p_ref AND c.state = 'running' AND c.deadline_at > statement_timestamp()
    AND c.rollout = (SELECT max(r.number) FROM pinwork.rollouts r WHERE r.app_id = p_app_id AND r.ref = p_ref);
END
$$;

CREATE FUNCTION pinwork.lock_in_order(p_queue text, p_kinds text[], p_versions integer[], p_room integer, p_cap integer, p_rank integer, p_since timestamp with time zone, p_id bigint, p_configs jsonb, p_max_suspicion integer, p_app_id integer) RETURNS tid[]
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_reach   integer := 2 * p_room + 20;
  v_running jsonb := CASE WHEN p_cap IS NOT NULL THEN pinwork.count_groups(p_queue, NULL) END;
BEGIN
  -- Jobs that cannot start gather at the front, so the first ten tell whether it is worth reading on.
  PERFORM FROM (
    SELECT count(*) - least(count(*) FILTER (WHERE wanted), p_cap - pinwork.count_in(v_running, app_id, '')) AS stuck
    FROM pinwork.jobs_ahead(10, p_queue, p_kinds, p_versions, p_rank, p_since, p_id, p_configs, p_max_suspicion, p_app_id)
    GROUP BY app_id
  ) apps HAVING sum(stuck) > 5;
  IF FOUND THEN
    RETURN NULL;
  END IF;

  RETURN (
    WITH ahead AS MATERIALIZED (
      SELECT * FROM pinwork.jobs_ahead(
        v_reach, p_queue, p_kinds, p_versions, p_rank, p_since, p_id, p_configs, p_max_suspicion, p_app_id
      )
    ), allowed AS (
      SELECT tid, writer FROM ahead WHERE wanted AND p_cap IS NULL
      UNION ALL (
        SELECT tid, writer FROM (
          SELECT *, row_number() OVER (PARTITION BY app_id ORDER BY rank, run_at, id ROWS UNBOUNDED PRECEDING) AS in_app
          FROM ahead WHERE wanted AND p_cap IS NOT NULL
        ) numbered
        WHERE in_app <= p_cap - pinwork.count_in(v_running, app_id, '') ORDER BY rank, run_at, id
      )
    ), locked AS (
      -- A job that has been written since it was read is passed over, like one that is locked.
      SELECT job.tid FROM allowed, LATERAL (
        SELECT j.ctid AS tid FROM pinwork.jobs j WHERE j.ctid = allowed.tid AND j.xmin = allowed.writer FOR UPDATE SKIP LOCKED
      ) job
      LIMIT p_room
    )
    SELECT CASE WHEN count(*) = p_room OR (SELECT count(*) FROM ahead) < v_reach THEN coalesce(array_agg(tid), '{}') END
    FROM locked
  );
END
$$;

CREATE FUNCTION pinwork.lock_matching(p_app text, p_filter pinwork.job_filter, p_ids bigint[], OUT locked bigint[], OUT busy bigint[]) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_custom_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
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

CREATE TABLE pinwork.ref_canaries (
    id bigint NOT NULL,
    stable_id bigint NOT NULL,
    candidate_id bigint NOT NULL,
    created_at timestamp with time zone NOT NULL,
    deadline_at timestamp with time zone NOT NULL,
    step_started_at timestamp with time zone NOT NULL,
    step_met_at timestamp with time zone,
    ended_at timestamp with time zone,
    app_id integer NOT NULL,
    rollout integer NOT NULL,
    step integer NOT NULL,
    salt uuid NOT NULL,
    app text NOT NULL COLLATE pg_catalog."C",
    ref text NOT NULL COLLATE pg_catalog."C",
    state text NOT NULL,
    stable text NOT NULL,
    candidate text NOT NULL,
    steps jsonb NOT NULL,
    message text,
    reason text,
    tallies jsonb,
    CONSTRAINT ref_canaries_check CHECK (((state = 'running'::text) = (ended_at IS NULL))),
    CONSTRAINT ref_canaries_state_check CHECK ((state = ANY (ARRAY['running'::text, 'promoted'::text, 'rolled-back'::text, 'aborted'::text])))
);

CREATE FUNCTION pinwork.log_canary(canary pinwork.ref_canaries, actor text, type text) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
  PERFORM pinwork.append_events(canary.app_id, canary.app, actor, ARRAY[type], ARRAY[canary.ref], ARRAY[
    jsonb_strip_nulls(jsonb_build_object(
      'id', canary.id::text, 'stable', canary.stable, 'candidate', canary.candidate, 'step', canary.step,
      'percent', canary.steps -> canary.step - 1 -> 'percent', 'reason', canary.reason
    ))
  ]);
END
$$;

CREATE FUNCTION pinwork.log_taken_back(canary pinwork.ref_canaries, ids text[], kinds text[], queues text[]) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
  PERFORM pinwork.append_events(canary.app_id, canary.app, NULL, '{job.repinned}', ids, ARRAY(
    SELECT jsonb_build_object(
      'kind', kind, 'queue', queue, 'from', canary.candidate, 'to', canary.stable, 'canary', canary.id::text
    ) FROM unnest(kinds, queues) AS job (kind, queue)
  ));
END
$$;

CREATE FUNCTION pinwork.mark_present() RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
  INSERT INTO pinwork.last_maintenance (last_seen_at)
  SELECT now() WHERE NOT EXISTS (SELECT FROM pinwork.last_maintenance WHERE last_seen_at > now() - interval '4 seconds')
  ON CONFLICT (singleton) DO UPDATE SET last_seen_at = excluded.last_seen_at;
END
$$;

CREATE FUNCTION pinwork.suspicion(job pinwork.jobs) RETURNS integer
    LANGUAGE sql IMMUTABLE
    RETURN CASE WHEN ((job).crashes IS NULL) THEN 0 WHEN (((job).crashes > 1) OR (((job).attempt + (((job).stage <> 'running'::pinwork.job_stage))::integer) >= (job).max_attempts)) THEN 2 ELSE 1 END;

CREATE FUNCTION pinwork.may_take(job pinwork.jobs, max_suspicion integer, only_app integer, workflows boolean) RETURNS boolean
    LANGUAGE sql STABLE
    RETURN (((only_app IS NULL) OR ((job).app_id = only_app)) AND (workflows OR ((job).workflow IS NULL)) AND ((max_suspicion IS NULL) OR (pinwork.suspicion(job) <= max_suspicion)));

CREATE FUNCTION pinwork.move_jobs_forward(p_page bigint) RETURNS integer
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_limit tid := format('(%s,0)', p_page);
  v_tids  tid[] := ARRAY(
    SELECT ctid FROM pinwork.jobs WHERE ctid > v_limit AND lease IS NULL LIMIT 100 FOR UPDATE SKIP LOCKED
  );
  v_count integer := cardinality(v_tids);
BEGIN
  FOR i IN 1..100 LOOP
    EXIT WHEN cardinality(v_tids) = 0;
    WITH moved AS (UPDATE pinwork.jobs SET weight = weight WHERE ctid = ANY (v_tids) RETURNING ctid AS tid)
    SELECT ARRAY(SELECT tid FROM moved WHERE tid > v_limit) INTO v_tids;
  END LOOP;
  RETURN v_count - cardinality(v_tids);
END
$$;

CREATE FUNCTION pinwork.move_to_lanes(p_name text, p_queue pinwork.queues) RETURNS integer
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_tids tid[] := ARRAY(
    SELECT job.ctid FROM (VALUES (-1, -1), (0, 0), (1, 2147483647)) AS lanes (first, last), LATERAL (
      SELECT ctid FROM pinwork.jobs WHERE stage = 'ready' AND queue = p_name AND lane BETWEEN first AND last
      FOR UPDATE SKIP LOCKED
    ) job
    WHERE first <> pinwork.lane_of(p_queue, 1) LIMIT 5000
  );
BEGIN
  IF cardinality(v_tids) > 0 THEN
    UPDATE pinwork.jobs SET lane = pinwork.lane_of(p_queue, app_id) WHERE ctid = ANY (v_tids);
  END IF;
  RETURN cardinality(v_tids);
END
$$;

CREATE FUNCTION pinwork.needed_jobs(p_ids bigint[]) RETURNS bigint[]
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  RETURN ARRAY(
    SELECT DISTINCT dependency_id FROM pinwork.job_dependencies d
    WHERE dependency_id = ANY (p_ids) AND (met OR ending IS NULL)
      AND EXISTS (SELECT FROM pinwork.jobs WHERE app_id = d.app_id AND id = d.job_id OFFSET 0)
  );
END
$$;

CREATE FUNCTION pinwork.next_app_id() RETURNS integer
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_id integer;
BEGIN
  UPDATE pinwork.this_partition SET last_app_id = last_app_id + 1 RETURNING last_app_id INTO v_id;
  RETURN v_id;
END
$$;

CREATE FUNCTION pinwork.next_due_ms(p_queue text) RETURNS double precision
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_queue  pinwork.queues;
  v_groups interval;
  v_at     timestamptz := clock_timestamp();
BEGIN
  SELECT * INTO v_queue FROM pinwork.queues WHERE name = p_queue;
  IF v_queue.paused THEN
    RETURN NULL;
  END IF;
  IF v_queue.group_rate_limit IS NOT NULL THEN
    v_groups := pinwork.group_rate_wait(v_queue);
  END IF;
  RETURN 1000 * extract(epoch FROM least(
    (SELECT min(run_at) FROM pinwork.jobs WHERE stage = 'scheduled' AND queue = p_queue),
    (SELECT min(started_at) FROM pinwork.queue_starts WHERE queue = p_queue) + pinwork.milliseconds(v_queue.rate_per_ms + 1.0),
    v_at + v_groups,
    (SELECT v_at FROM pinwork.line_nudges LIMIT 1),
    (SELECT v_at FROM pinwork.dependency_nudges LIMIT 1)
  ) - v_at);
END
$$;

CREATE FUNCTION pinwork.next_in_line(p_app_id integer, p_order_key text) RETURNS TABLE(tid tid, writer xid)
    LANGUAGE sql STABLE
    AS $$
  SELECT j.ctid, j.xmin FROM pinwork.jobs j WHERE app_id = p_app_id AND order_key = p_order_key AND stage = 'blocked'
  ORDER BY turn LIMIT 1
$$;

CREATE FUNCTION pinwork.next_number() RETURNS bigint
    LANGUAGE plpgsql
    AS $$
BEGIN
  RETURN nextval('pinwork.job_numbers');
END
$$;

CREATE FUNCTION pinwork.next_token_id() RETURNS bigint
    LANGUAGE plpgsql
    AS $$
BEGIN
  RETURN nextval('pinwork.tokens_id_seq');
END
$$;

CREATE FUNCTION pinwork.note_endings(p_ids bigint[], p_endings text[], OUT ids bigint[], OUT reasons text[]) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  WITH noted AS (
    UPDATE pinwork.job_dependencies d SET ending = CASE WHEN e.gone THEN 'gone' ELSE e.ending END
    FROM (SELECT *, ending IN ('pruned', 'erased', 'removed') AS gone FROM unnest(p_ids, p_endings) AS given (id, ending)) e
    WHERE d.dependency_id = ANY (ARRAY[e.id]) AND (d.ending IS NULL OR e.gone)
    RETURNING d.job_id, d.met, pinwork.cancel_reason(e.id, e.ending, d.on_failure) AS reason
  )
  SELECT array_agg(job_id), array_agg(reason) INTO ids, reasons
  FROM (SELECT job_id, min(reason) AS reason FROM noted WHERE met OR reason IS NOT NULL GROUP BY job_id ORDER BY job_id) each;
END
$$;

CREATE FUNCTION pinwork.note_group_starts(p_queue pinwork.queues, p_app_id integer, p_tids tid[], p_at timestamp with time zone) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
  INSERT INTO pinwork.group_turns (queue, only_app, kind, version, priority, app_id, group_key, served_at)
  SELECT queue, coalesce(p_app_id, 0), kind, version, priority, app_id, coalesce(group_key, ''), clock_timestamp()
  FROM pinwork.jobs WHERE ctid = p_tids[cardinality(p_tids)]
  ON CONFLICT (queue, only_app, kind, version, priority) DO UPDATE
  SET app_id = excluded.app_id, group_key = excluded.group_key, served_at = excluded.served_at;

  IF p_queue.group_rate_limit IS NOT NULL THEN
    INSERT INTO pinwork.group_starts (queue, app_id, group_key, started_at, jobs, total)
    SELECT p_queue.name, app_id, group_key, p_at, count(*), count(*) + coalesce((
      SELECT total FROM pinwork.group_starts s
      WHERE s.group_key = j.group_key AND s.app_id = j.app_id AND queue = p_queue.name
      ORDER BY started_at DESC, total DESC LIMIT 1
    ), 0)
    FROM pinwork.jobs j WHERE ctid = ANY (p_tids) AND group_key IS NOT NULL GROUP BY app_id, group_key;
  END IF;
END
$$;

CREATE FUNCTION pinwork.notify_unless_prepared(p_channel text, p_payload text) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
  IF current_setting('application_name') NOT LIKE 'citus_internal%' THEN
    PERFORM pg_notify(p_channel, p_payload);
  END IF;
END
$$;

CREATE FUNCTION pinwork.nudge_jobs(p_app_id integer, p_ids bigint[], p_reasons text[]) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_xact bigint := txid_current();
BEGIN
  FOR i IN 1..coalesce(cardinality(p_ids), 0) BY 1000 LOOP
    INSERT INTO pinwork.dependency_nudges (xact, app_id, job_ids, reasons)
    VALUES (v_xact, p_app_id, p_ids[i:i + 999], p_reasons[i:i + 999]);
  END LOOP;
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
    SELECT -2 AS lane, '' COLLATE "C" AS kind, 0 AS version, 0 AS rank, NULL::timestamptz AS run_at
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
    SELECT kind, version, run_at FROM firsts WHERE lane > -2
    UNION ALL
    (SELECT kind, version, run_at FROM pinwork.jobs
     WHERE stage = 'scheduled' AND queue = p_queue AND run_at <= now() AND (p_app_id IS NULL OR app_id = p_app_id)
     ORDER BY run_at LIMIT 100)
  ) due
  GROUP BY kind, version
$$;

CREATE FUNCTION pinwork.open_lanes(p_queue text, p_kinds text[], p_versions integer[], p_cap integer, p_configs jsonb, p_max_suspicion integer, p_app_id integer, p_workflows boolean, OUT lanes integer[], OUT rooms integer[]) RETURNS record
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_running jsonb := pinwork.count_groups(p_queue, NULL);
BEGIN
  WITH RECURSIVE heads (lane, kind, version, rank, run_at, id, room, wanted) AS (
    SELECT coalesce(p_app_id, 1) - 1, '' COLLATE "C", 0, 0, NULL::timestamptz, NULL::bigint, 0, false
    UNION ALL
    SELECT head.* FROM heads last, LATERAL (
      SELECT j.lane, j.kind, j.version, -j.priority, j.run_at, j.id, l.room, r.wanted
      FROM pinwork.jobs j, LATERAL (SELECT p_cap - pinwork.count_in(v_running, j.lane, '') AS room) l, LATERAL (
        SELECT l.room > 0 AND j.lane = coalesce(p_app_id, j.lane)
           AND (j.kind, j.version) IN (SELECT * FROM unnest(p_kinds, p_versions)) AS wanted
      ) r
      WHERE stage = 'ready' AND queue = p_queue
        AND (j.lane, j.kind, j.version) > (last.lane + (last.room <= 0)::integer, CASE WHEN last.room > 0 THEN last.kind ELSE '' END, last.version)
        AND (
          pinwork.may_take(j, p_max_suspicion, p_app_id, p_workflows)
          AND EXISTS (SELECT FROM pinwork.if_readable(p_configs, j.config_id))
          OR NOT r.wanted
        )
      ORDER BY j.lane, j.kind, j.version, -j.priority, j.run_at, j.id LIMIT 1
    ) head
    WHERE last.lane <= coalesce(p_app_id, last.lane)
  )
  SELECT array_agg(lane), array_agg(room) INTO lanes, rooms FROM (
    SELECT lane, room FROM (
      SELECT DISTINCT ON (lane) * FROM heads WHERE wanted ORDER BY lane, rank, run_at, id
    ) firsts ORDER BY rank, run_at, id
  ) ordered;
END
$$;

CREATE FUNCTION pinwork.page_of_jobs(p_app text, p_filter pinwork.job_filter, p_before bigint, p_limit integer, p_bounded boolean, OUT app_ids integer[], OUT ids bigint[], OUT next bigint) RETURNS record
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_bytes bigint := 0;
BEGIN
  SELECT * INTO app_ids, ids, next FROM pinwork.search_jobs(p_app, p_filter, p_before, p_limit, p_bounded);
  -- Row by row, so that no result beyond the page is written out to be measured.
  FOR place IN 1..cardinality(ids) - 1 LOOP
    v_bytes := v_bytes + (
      SELECT weight + octet_length(concat(errors, progress, result)) FROM pinwork.finished_jobs
      WHERE app_id = app_ids[place] AND id = ids[place]
      UNION ALL
      SELECT weight + octet_length(concat(errors, progress)) FROM pinwork.jobs WHERE app_id = app_ids[place] AND id = ids[place]
      LIMIT 1
    );
    IF v_bytes >= 4 * 1024 * 1024 THEN
      next := ids[place];
      app_ids := app_ids[:place];
      ids := ids[:place];
      RETURN;
    END IF;
  END LOOP;
END
$$;

CREATE FUNCTION pinwork.pass_on_endings(p_actor text, p_app_ids integer[], p_ids bigint[], p_places integer[]) RETURNS text[]
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_ended record;
  v_noted record;
  v_woken text[] := '{}';
BEGIN
  FOR v_ended IN
    SELECT app_id, array_agg(id) AS ids, array_agg(state::text) AS endings, array_agg(DISTINCT queue) AS queues
    FROM unnest(p_places) AS place, LATERAL (
      SELECT app_id, id, state, queue FROM pinwork.finished_jobs WHERE app_id = p_app_ids[place] AND id = p_ids[place] LIMIT 1
    ) job
    GROUP BY app_id
  LOOP
    -- A transaction with one snapshot cannot see the dependents that were added since it began.
    IF current_setting('transaction_isolation') <> 'read committed' THEN
      PERFORM pinwork.nudge_jobs(v_ended.app_id, v_ended.ids, NULL);
    END IF;
    v_noted := pinwork.note_endings(v_ended.ids, v_ended.endings);
    CONTINUE WHEN v_noted.ids IS NULL;
    -- Any claim reads the nudges, and these jobs' own queues are sure to have workers.
    v_woken := v_woken || v_ended.queues || pinwork.advance_dependents(p_actor, v_ended.app_id, v_noted.ids, v_noted.reasons);
  END LOOP;
  RETURN v_woken;
END
$$;

CREATE FUNCTION pinwork.pass_on_turns(p_lines jsonb) RETURNS text[]
    LANGUAGE plpgsql
    AS $_$
DECLARE
  -- Under an older snapshot, locking a job that has changed since would fail the transaction.
  v_current boolean := current_setting('transaction_isolation') = 'read committed';
  v_tids    tid[];
BEGIN
  WITH heads AS MATERIALIZED (
    SELECT place, line.app_id, line.order_key, CASE WHEN v_current AND (ended -> 2)::boolean THEN (
      SELECT job.tid FROM pinwork.next_in_line(line.app_id, line.order_key) next, LATERAL (
        SELECT j.ctid AS tid FROM pinwork.jobs j WHERE j.ctid = next.tid AND j.xmin = next.writer FOR UPDATE SKIP LOCKED
      ) job
    ) END AS tid
    FROM jsonb_path_query(p_lines, '$[*][*]') WITH ORDINALITY AS lines (ended, place),
         LATERAL (SELECT (ended -> 0)::integer AS app_id, ended ->> 1 AS order_key OFFSET 0) line
  ), nudged AS (
    INSERT INTO pinwork.line_nudges (app_id, order_key) SELECT app_id, order_key FROM heads WHERE tid IS NULL OR place = 1
  )
  SELECT array_agg(tid) INTO v_tids FROM heads WHERE tid IS NOT NULL;
  RETURN pinwork.unblock_jobs(v_tids);
END
$_$;

CREATE FUNCTION pinwork.payload_bytes(payload jsonb, weight integer) RETURNS integer
    LANGUAGE sql STABLE
    RETURN CASE WHEN (pg_column_compression(payload) IS NULL) THEN pg_column_size(payload) ELSE weight END;

CREATE FUNCTION pinwork.pending_stage(blocked boolean, run_at timestamp with time zone, at timestamp with time zone) RETURNS pinwork.job_stage
    LANGUAGE sql IMMUTABLE
    RETURN CASE WHEN blocked THEN 'blocked'::pinwork.job_stage WHEN (run_at > at) THEN 'scheduled'::pinwork.job_stage ELSE 'ready'::pinwork.job_stage END;

CREATE FUNCTION pinwork.place_application() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
  IF TG_OP = 'DELETE' THEN
    DELETE FROM pinwork.app_placements WHERE app = OLD.name;
    RETURN NULL;
  END IF;
  INSERT INTO pinwork.app_placements (app, partition, hash, created_at) VALUES (NEW.name, 0, NEW.hash, NEW.created_at)
  ON CONFLICT DO NOTHING;
  IF NOT FOUND THEN
    RAISE unique_violation USING
      MESSAGE = format('The application "%s" is in another partition. Provide Partitions.layer to reach it', NEW.name);
  END IF;
  RETURN NULL;
END
$$;

CREATE FUNCTION pinwork.prune_groups() RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    AS $$
BEGIN
  IF pg_try_advisory_xact_lock('pinwork.group_starts'::regclass::oid::integer, 0) THEN
    DELETE FROM pinwork.group_starts s USING pinwork.queues q
    WHERE q.name = s.queue AND started_at < now() - (coalesce(group_rate_per_ms, 0) + 1000.0) * interval '1 millisecond';
    DELETE FROM pinwork.group_turns WHERE served_at < now() - interval '30 days';
  END IF;
END
$$;

CREATE FUNCTION pinwork.prune_jobs(p_state pinwork.job_ending, p_before timestamp with time zone, p_limit integer, p_after timestamp with time zone, p_skipped bigint[], OUT reached text, OUT kept text[]) RETURNS record
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_app_ids integer[];
  v_ids     bigint[];
  v_times   timestamptz[];
  v_needed  bigint[];
  v_last    timestamptz;
  v_app     record;
BEGIN
  SELECT array_agg(app_id), array_agg(id), array_agg(finished_at), max(finished_at) INTO v_app_ids, v_ids, v_times, v_last
  FROM (
    SELECT app_id, id, finished_at FROM pinwork.finished_jobs
    WHERE state = p_state AND finished_at >= p_after AND finished_at < p_before AND id <> ALL (p_skipped)
    ORDER BY finished_at LIMIT p_limit FOR UPDATE SKIP LOCKED
  ) old;
  -- After the locks, so that it sees every enqueue that held one of these.
  v_needed := pinwork.needed_jobs(v_ids);

  FOR v_app IN
    SELECT app_id, array_agg(id) AS ids FROM unnest(v_app_ids, v_ids) AS old (app_id, id)
    WHERE id NOT IN (SELECT unnest(v_needed)) GROUP BY app_id
  LOOP
    DELETE FROM pinwork.finished_jobs WHERE app_id = v_app.app_id AND id = ANY (v_app.ids);
    PERFORM pinwork.forget_jobs(NULL, v_app.app_id, v_app.ids, 'pruned');
  END LOOP;

  reached := CASE WHEN cardinality(v_ids) = p_limit THEN to_json(v_last) #>> '{}' END;
  -- Many jobs can share one time, so those that were kept at the last are named.
  kept := CASE WHEN v_last = p_after THEN p_skipped ELSE '{}' END || ARRAY(
    SELECT id FROM unnest(v_ids, v_times) AS old (id, at) WHERE at = v_last AND id IN (SELECT unnest(v_needed))
  );
END
$$;

CREATE FUNCTION pinwork.read_addresses(apps text[], refs text[], subjects text[]) RETURNS TABLE(number integer, address text)
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  RETURN QUERY
  SELECT newest.number, coalesce((
    SELECT c.candidate FROM pinwork.live_canary(newest.app_id, wanted.ref) c
    WHERE wanted.subject IS NOT NULL AND pinwork.is_on_candidate(pinwork.subject_hash(c.salt, wanted.subject), c.percent)
  ), (SELECT c.address FROM pinwork.configs c WHERE c.id = newest.config_id))
  FROM unnest(apps, refs, subjects) WITH ORDINALITY AS wanted (app, ref, subject, n)
  LEFT JOIN LATERAL (
    SELECT r.app_id, r.number, r.config_id FROM pinwork.rollouts r
    WHERE r.app_id = (SELECT id FROM pinwork.applications WHERE name = wanted.app) AND r.ref = wanted.ref
    ORDER BY r.number DESC
    LIMIT 1
  ) newest ON true
  ORDER BY wanted.n;
END
$$;

CREATE FUNCTION pinwork.read_canaries(p_ids bigint[]) RETURNS TABLE(canary pinwork.ref_canaries, tallies jsonb, overtaken boolean, straggling boolean, candidate_shape text, unread_queue text, failed_jobs bigint)
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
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

CREATE FUNCTION pinwork.rejoin_workflows(p_actor text, p_app_id integer, p_ids bigint[]) RETURNS text[]
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_at      timestamptz := clock_timestamp();
  v_waiting bigint[];
BEGIN
  UPDATE pinwork.job_dependencies SET ending = NULL WHERE dependency_id = ANY (p_ids);

  WITH rejoined AS (
    UPDATE pinwork.jobs j
    SET workflow = true, run_at = greatest(run_at, wakes_at),
        stage = CASE WHEN waits THEN 'waiting' ELSE pinwork.pending_stage(stage = 'blocked', wakes_at, v_at) END
    FROM unnest(p_ids) AS back (id), LATERAL (
      SELECT count(*) > 0 AS saved, max(deadline) FILTER (WHERE NOT is_signal AND ended_at IS NULL) AS wakes_at,
             EXISTS (SELECT FROM pinwork.job_dependencies WHERE app_id = p_app_id AND job_id = back.id) AS waits
      FROM pinwork.job_steps WHERE app_id = p_app_id AND job_id = back.id
    ) flow
    WHERE j.app_id = p_app_id AND j.id = ANY (ARRAY[back.id]) AND (saved OR waits)
    RETURNING j.id, waits
  )
  SELECT array_agg(id) INTO v_waiting FROM rejoined WHERE waits;
  IF v_waiting IS NULL THEN
    RETURN '{}';
  END IF;

  -- One of these may be on its way out, pruned by a transaction that saw no job waiting for it.
  PERFORM pinwork.nudge_jobs(p_app_id, ARRAY(
    SELECT DISTINCT dependency_id FROM pinwork.job_dependencies
    WHERE app_id = p_app_id AND job_id = ANY (v_waiting) AND ending IS NOT NULL
  ), NULL);
  RETURN pinwork.advance_dependents(p_actor, p_app_id, v_waiting, array_fill(NULL::text, ARRAY[cardinality(v_waiting)]));
END
$$;

CREATE FUNCTION pinwork.remove_application_jobs() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
  DELETE FROM pinwork.jobs WHERE app_id = OLD.id;
  DELETE FROM pinwork.finished_jobs WHERE app_id = OLD.id;
  DELETE FROM pinwork.job_dependencies WHERE app_id = OLD.id;
  DELETE FROM pinwork.job_steps WHERE app_id = OLD.id;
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

CREATE FUNCTION pinwork.repin_jobs(p_app text, p_actor text, p_ids bigint[], p_config_id bigint) RETURNS boolean
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_config record;
  v_jobs   record;
BEGIN
  SELECT app_id, address, size INTO v_config FROM pinwork.configs WHERE id = p_config_id FOR KEY SHARE;
  IF NOT FOUND THEN
    RETURN false;
  END IF;

  SELECT array_agg(j.id::text) AS ids,
         array_agg(jsonb_build_object('kind', j.kind, 'queue', queue, 'from', c.address, 'to', v_config.address)) AS data
  INTO v_jobs FROM pinwork.jobs j LEFT JOIN pinwork.configs c ON c.id = j.config_id
  WHERE j.app_id = v_config.app_id AND j.id = ANY (p_ids) AND j.config_id IS DISTINCT FROM p_config_id;

  UPDATE pinwork.jobs j
  SET config_id = p_config_id, canary_id = NULL, canary_step = NULL, on_candidate = NULL,
      weight = weight + v_config.size - coalesce((SELECT size FROM pinwork.configs WHERE id = j.config_id), 0)
  WHERE app_id = v_config.app_id AND id = ANY (p_ids);
  PERFORM pinwork.append_events(v_config.app_id, p_app, p_actor, '{job.repinned}', v_jobs.ids, v_jobs.data);
  RETURN true;
END
$$;

CREATE FUNCTION pinwork.report_jobs(p_reports jsonb) RETURNS integer
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_at timestamptz := date_trunc('milliseconds', clock_timestamp());
  r    record;
BEGIN
  FOR r IN
    SELECT * FROM jsonb_to_recordset(p_reports) AS (app_id integer, id bigint, lease uuid, attempt integer, progress text, lines jsonb)
  LOOP
    -- A heartbeat passes over a row that is locked, so this has to renew the lease in its place.
    UPDATE pinwork.jobs
    SET progress = coalesce(r.progress::jsonb, progress), logs = pinwork.with_lines(logs, attempt, r.lines),
        lease_expires_at = pinwork.lease_expiry(v_at, lease_ms, remote, started_at, timeout_ms)
    WHERE app_id = r.app_id AND id = r.id AND lease = r.lease;

    IF NOT FOUND AND r.attempt IS NOT NULL THEN
      UPDATE pinwork.finished_jobs
      SET progress = coalesce(r.progress::jsonb, progress), logs = pinwork.with_lines(logs, attempt, r.lines)
      WHERE app_id = r.app_id AND id = r.id AND attempt = r.attempt;
    END IF;
  END LOOP;
  RETURN jsonb_array_length(p_reports);
END
$$;

CREATE FUNCTION pinwork.requested_jobs(app_id integer, app text, runs jsonb, payloads jsonb, sizes integer[], ids bigint[], pins jsonb, at timestamp with time zone) RETURNS SETOF pinwork.jobs
    LANGUAGE sql STABLE
    AS $$
  SELECT ids[place], r.due, at, at, app_id, r.stage, r.lane, r.version, r.priority, 0, r.max_attempts, r.timeout_ms,
         r.backoff_base_ms, r.backoff_max_ms,
         sizes[place] + CASE WHEN drawn THEN r.candidate_size ELSE r.config_size END,
         app COLLATE "C", r.queue COLLATE "C", r.kind COLLATE "C", payloads -> place - 1,
         CASE WHEN drawn THEN r.candidate_id ELSE r.config_id END,
         NULL::timestamptz, NULL::timestamptz, NULL::uuid, NULL::integer, NULL::boolean,
         r.key COLLATE "C", r.order_key COLLATE "C", CASE WHEN r.order_key IS NOT NULL THEN ids[place] END,
         NULL::jsonb, r.traceparent, NULL::uuid, NULL::integer,
         r.group_key COLLATE "C", NULL::jsonb, NULL::jsonb,
         r.canary_id, r.canary_step, drawn,
         CASE WHEN r.after_ids IS NOT NULL THEN true END, NULL::text COLLATE "C"
  FROM (
    SELECT r.*, due,
           CASE WHEN r.after_ids IS NULL THEN pinwork.pending_stage(r.order_key IS NOT NULL, due, at) ELSE 'waiting' END AS stage,
           coalesce((SELECT pinwork.lane_of(q, app_id) FROM pinwork.queues q WHERE name = r.queue), 0) AS lane,
           (pins -> r.config -> 'id')::bigint AS config_id, coalesce((pins -> r.config -> 'size')::integer, 0) AS config_size,
           (pins #> ARRAY[r.config, 'canary', 'id'])::bigint AS canary_id,
           (pins #> ARRAY[r.config, 'canary', 'step'])::integer AS canary_step,
           (pins #> ARRAY[r.config, 'canary', 'configId'])::bigint AS candidate_id,
           (pins #> ARRAY[r.config, 'canary', 'size'])::integer AS candidate_size
    FROM pinwork.job_runs(runs) r, LATERAL (SELECT coalesce(r.run_at, at + pinwork.milliseconds(r.delay_ms), at) AS due) d
    OFFSET 0
  ) r, generate_series(r.first, r.last) AS place, LATERAL (
    SELECT CASE WHEN r.canary_id IS NOT NULL THEN pins #> ARRAY[r.config, 'canary', 'drawn', place::text] IS NOT NULL END
  ) side (drawn)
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
  v_trials bigint[];
  v_tried  bigint[];
  v_back   bigint[];
BEGIN
  p_ids := pinwork.with_all_dependencies(v_app_id, p_ids);
  WITH chosen AS MATERIALIZED (
    SELECT * FROM pinwork.finished_jobs
    WHERE app_id = v_app_id AND id = ANY (p_ids) AND state <> 'completed'
    ORDER BY id FOR UPDATE
  ), back AS (
    INSERT INTO pinwork.jobs (
      id, run_at, created_at, updated_at, app_id, stage, lane, version, priority, attempt, max_attempts, timeout_ms,
      backoff_base_ms, backoff_max_ms, weight, app, queue, kind, payload, config_id, started_at, key, order_key,
      turn, errors, traceparent, worker, group_key, logs, canary_id, canary_step, on_candidate
    )
    SELECT id, v_at, created_at, v_at, app_id, pinwork.pending_stage(order_key IS NOT NULL, v_at, v_at), 0, version,
           priority, attempt, greatest(max_attempts, attempt + 1), timeout_ms, backoff_base_ms, backoff_max_ms, weight,
           app, queue, kind, payload, config_id, started_at, key, order_key,
           CASE WHEN order_key IS NOT NULL THEN nextval('pinwork.job_numbers') END, errors, traceparent, worker,
           group_key, logs, canary_id, canary_step, on_candidate
    FROM chosen
    ON CONFLICT (app_id, key) WHERE key IS NOT NULL DO NOTHING
    RETURNING id, kind, queue, order_key, canary_id, on_candidate
  ), removed AS (
    DELETE FROM pinwork.finished_jobs WHERE app_id = v_app_id AND id = ANY (ARRAY(SELECT id FROM back))
  ), nudged AS (
    INSERT INTO pinwork.line_nudges (app_id, order_key)
    SELECT DISTINCT v_app_id, order_key FROM back WHERE order_key IS NOT NULL
  )
  SELECT count(*), coalesce(array_agg(DISTINCT queue), '{}'), pinwork.append_events(
    v_app_id, p_app, p_actor, '{job.requeued}', array_agg(id::text),
    array_agg(jsonb_build_object('kind', kind, 'queue', queue))
  ), array_agg(canary_id) FILTER (WHERE on_candidate), array_agg(id) FILTER (WHERE on_candidate), array_agg(id)
  INTO requeued, queues, v_logged, v_trials, v_tried, v_back
  FROM back;
  queues := queues || pinwork.rejoin_workflows(p_actor, v_app_id, v_back);

  IF v_trials IS NOT NULL THEN
    PERFORM pinwork.take_back_jobs(v_trials, v_tried);
  END IF;
END
$$;

CREATE FUNCTION pinwork.resume_jobs(p_app_ids integer[], p_ids bigint[], p_leases uuid[]) RETURNS TABLE(place integer, is_signal boolean, name text, value text)
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_at timestamptz := clock_timestamp();
BEGIN
  UPDATE pinwork.job_steps s SET ended_at = least(deadline, v_at)
  FROM unnest(p_app_ids, p_ids, p_leases) AS held (app_id, id, lease)
  WHERE s.app_id = ANY (ARRAY[held.app_id]) AND s.job_id = held.id AND ended_at IS NULL AND (NOT s.is_signal OR deadline <= v_at)
    AND held.lease = (SELECT lease FROM pinwork.jobs WHERE app_id = held.app_id AND id = held.id);

  RETURN QUERY
  SELECT held.place::integer, s.is_signal, s.name::text COLLATE "default", s.value::text
  FROM unnest(p_app_ids, p_ids) WITH ORDINALITY AS held (app_id, id, place), LATERAL (
    SELECT * FROM pinwork.job_steps WHERE app_id = held.app_id AND job_id = held.id AND ended_at IS NOT NULL ORDER BY ended_at
  ) s;
END
$$;

CREATE FUNCTION pinwork.run_in_transaction(p_xid text, p_template text, p_values text) RETURNS text
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_xid       text := pg_current_xact_id();
  v_statement text;
  v_cursor    refcursor;
  v_row       record;
  v_names     text[] := '{}';
  v_rows      bytea[] := '{}';
BEGIN
  IF v_xid = p_xid THEN
    v_statement := format(p_template, VARIADIC ARRAY(SELECT json_array_elements_text(p_values::json)));
    -- Opening runs nothing yet, so this block spends no subtransaction id.
    BEGIN
      OPEN v_cursor NO SCROLL FOR EXECUTE v_statement;
    EXCEPTION WHEN invalid_cursor_definition THEN
      v_cursor := NULL;
      EXECUTE v_statement;
    END;
  END IF;

  IF v_cursor IS NOT NULL THEN
    LOOP
      FETCH v_cursor INTO v_row;
      EXIT WHEN NOT FOUND;
      IF cardinality(v_rows) = 0 THEN
        v_names := ARRAY(SELECT json_object_keys(to_json(v_row)));
      END IF;
      v_rows := array_append(v_rows, record_send(v_row));
    END LOOP;
    CLOSE v_cursor;
  END IF;
  RETURN encode(record_send(ROW(v_xid, v_names, v_rows)), 'hex');
END
$$;

CREATE FUNCTION pinwork.run_job(p_app text, p_actor text, p_id bigint) RETURNS void
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_app_id integer := pinwork.hold_application(p_app);
  v_at     timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_job    record;
BEGIN
  UPDATE pinwork.jobs SET run_at = v_at, updated_at = v_at, stage = CASE stage WHEN 'scheduled' THEN 'ready' ELSE stage END
  WHERE app_id = v_app_id AND id = p_id AND stage <> 'running' AND run_at > v_at
  RETURNING kind, queue INTO v_job;
  IF FOUND THEN
    PERFORM pinwork.append_events(v_app_id, p_app, p_actor, '{job.rescheduled}', ARRAY[p_id::text], ARRAY[to_jsonb(v_job)]);
  END IF;
END
$$;

CREATE FUNCTION pinwork.run_with_defaults(p_request jsonb) RETURNS jsonb
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
  v_defaults jsonb := (SELECT defaults FROM pinwork.kind_defaults WHERE kind = p_request ->> 'kind');
BEGIN
  IF v_defaults IS NULL AND NOT p_request ? 'queue' THEN
    RAISE undefined_object USING
      MESSAGE = format('No server or worker has recorded the kind %s, so its queue is not known', p_request -> 'kind'),
      HINT = 'Check its spelling. Then start a server or a worker that has this kind, or give "queue".';
  END IF;
  RETURN jsonb_build_object(
    'first', 1,
    'last', 1,
    'queue', coalesce(v_defaults -> 'queue', '"default"'),
    'priority', coalesce(v_defaults -> 'priority', '0'),
    'max_attempts', coalesce(v_defaults -> 'maxAttempts', '10'),
    'timeout_ms', coalesce(v_defaults -> 'timeoutMs', '900000'),
    'backoff_base_ms', coalesce(v_defaults -> 'backoff' -> 'baseMs', '1000'),
    'backoff_max_ms', coalesce(v_defaults -> 'backoff' -> 'maxMs', '3600000'),
    'replace', p_request ->> 'on_duplicate' = 'replace',
    'group_key', p_request -> 'group'
  ) || p_request;
END
$$;

CREATE TABLE pinwork.consumers (
    id bigint NOT NULL,
    app_id integer,
    name text NOT NULL COLLATE pg_catalog."C",
    "position" bigint NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL
);

CREATE FUNCTION pinwork.save_checkpoint(p_name text, p_app_id integer, p_position bigint, p_expect bigint) RETURNS SETOF pinwork.consumers
    LANGUAGE plpgsql
    AS $$
BEGIN
  RETURN QUERY
  INSERT INTO pinwork.consumers AS c (name, app_id, position)
  SELECT p_name, p_app_id, p_position
  WHERE coalesce(p_expect, 0) = 0
     OR EXISTS (SELECT FROM pinwork.consumers WHERE name = p_name AND app_id IS NOT DISTINCT FROM p_app_id)
  ON CONFLICT (name, app_id) DO UPDATE SET position = excluded.position, updated_at = excluded.updated_at
  WHERE c.position = coalesce(p_expect, c.position)
  RETURNING c.*;
END
$$;

CREATE FUNCTION pinwork.save_steps(p_app_ids integer[], p_ids bigint[], p_leases uuid[], p_names text[], p_values text[], p_durations_ms integer[]) RETURNS TABLE(outcome text, kept text, bytes integer)
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_step  record;
  v_begun boolean;
  v_at    timestamptz;
BEGIN
  FOR v_step IN
    SELECT *, octet_length(value) AS size
    FROM unnest(p_app_ids, p_ids, p_leases, p_names, p_values, p_durations_ms) AS given (app_id, id, lease, name, value, ms)
  LOOP
    -- The lock keeps the lease from being taken before this commits, so the next attempt is sure to see the step.
    SELECT workflow INTO v_begun FROM pinwork.jobs
    WHERE app_id = v_step.app_id AND id = v_step.id AND lease = v_step.lease FOR NO KEY UPDATE;
    outcome := CASE WHEN NOT FOUND THEN 'lost' END;
    kept := NULL;

    IF v_begun THEN
      SELECT coalesce(value::text, 'null') INTO kept FROM pinwork.job_steps
      WHERE app_id = v_step.app_id AND job_id = v_step.id AND NOT is_signal AND name = v_step.name;
      IF FOUND THEN
        outcome := 'kept';
      ELSE
        SELECT * INTO outcome, bytes FROM pinwork.check_room(v_step.app_id, v_step.id, 1, v_step.size);
      END IF;
    END IF;

    IF outcome IS NULL THEN
      outcome := 'saved';
      v_at := clock_timestamp();
      INSERT INTO pinwork.job_steps (job_id, started_at, ended_at, app_id, size, is_signal, name, value)
      VALUES (v_step.id, v_at - pinwork.milliseconds(v_step.ms), v_at, v_step.app_id, v_step.size, false, v_step.name, v_step.value::json);
      UPDATE pinwork.jobs SET workflow = true, weight = weight + v_step.size WHERE app_id = v_step.app_id AND id = v_step.id;
    END IF;
    RETURN NEXT;
  END LOOP;
END
$$;

CREATE FUNCTION pinwork.search_floor(p_app text, p_filter pinwork.job_filter, p_before bigint, p_finished boolean) RETURNS bigint
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_custom_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  c_jobs  CONSTANT integer := 13000;
  c_bytes CONSTANT integer := 64 * 1024 * 1024;
  v_each  integer := c_jobs / greatest(1, (SELECT count(*) FROM pinwork.applications WHERE p_app IS NULL OR name = p_app));
  v_any   pinwork.job_filter := p_filter;
  v_floor bigint;
  v_span  record;
BEGIN
  -- Counting each application's jobs gets over gaps in the ids, and going lower by a number of ids gets through one
  -- application that has most of the jobs. The state is tested only where an index has it.
  SELECT greatest(0, max(job.id) - c_jobs) INTO v_floor FROM pinwork.applications a, LATERAL (
    (SELECT j.id FROM pinwork.jobs j
     WHERE coalesce(p_filter.state, 'pending') = 'pending' AND p_filter.key IS NULL AND j.app_id = a.id AND j.id < p_before
     ORDER BY j.id DESC OFFSET v_each LIMIT 1)
    UNION ALL
    (SELECT f.id FROM pinwork.finished_jobs f
     WHERE p_finished AND pinwork.ended_in_state(f, nullif(p_filter.state, 'completed')) AND f.app_id = a.id AND f.id < p_before
     ORDER BY f.id DESC OFFSET v_each LIMIT 1)
  ) job
  WHERE p_app IS NULL OR a.name = p_app;

  v_any.data := NULL;
  WHILE p_filter.data IS NOT NULL LOOP
    SELECT sum(bytes) AS bytes, min(id) AS first, max(id) AS last INTO v_span
    FROM pinwork.find_jobs(p_app, v_any, v_floor, p_before, NULL, p_finished);
    EXIT WHEN coalesce(v_span.bytes, 0) <= c_bytes OR v_span.first = v_span.last;
    v_floor := v_span.last - (v_span.last - v_span.first) / 2;
  END LOOP;
  RETURN v_floor;
END
$$;

CREATE FUNCTION pinwork.search_jobs(p_app text, p_filter pinwork.job_filter, p_before bigint, p_limit integer, p_bounded boolean, OUT app_ids integer[], OUT ids bigint[], OUT next bigint) RETURNS record
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_custom_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_before bigint := coalesce(p_before, 9223372036854775807);
  v_floor  bigint := 0;
  v_app_id integer;
  v_tids   tid[];
  v_more   record;
BEGIN
  IF p_bounded THEN
    v_floor := pinwork.search_floor(p_app, p_filter, v_before, true);
  END IF;
  SELECT coalesce(array_agg(app_id), '{}'), coalesce(array_agg(id), '{}') INTO app_ids, ids
  FROM pinwork.find_jobs(p_app, p_filter, v_floor, v_before, p_limit + 1, true);

  -- Only now is an index worth asking: what is common has filled the page already, and would be slow to look up.
  IF v_floor > 0 AND cardinality(ids) <= p_limit AND p_filter.state IS DISTINCT FROM 'pending' THEN
    v_tids := pinwork.indexed_jobs(p_filter);
  END IF;
  IF v_tids IS NOT NULL THEN
    v_before := v_floor;
    v_floor := pinwork.search_floor(p_app, p_filter, v_before, false);
    v_app_id := (SELECT id FROM pinwork.applications WHERE name = p_app);
    SELECT array_agg(app_id) AS app_ids, array_agg(id) AS ids INTO v_more
    FROM pinwork.find_jobs(p_app, p_filter, v_floor, v_before, p_limit + 1, false);

    SELECT app_ids || array_agg(app_id ORDER BY id DESC), ids || array_agg(id ORDER BY id DESC) INTO app_ids, ids FROM (
      SELECT * FROM unnest(v_more.app_ids, v_more.ids) AS unfinished (app_id, id)
      UNION ALL
      SELECT app_id, id FROM pinwork.finished_jobs f
      WHERE ctid = ANY (v_tids) AND pinwork.fits_filter(f, p_filter) AND (
        (p_app IS NULL OR app_id = v_app_id) AND id >= v_floor AND id < v_before AND pinwork.ended_in_state(f, p_filter.state)
      ) IS TRUE
    ) found;
  END IF;

  next := CASE WHEN cardinality(ids) > p_limit THEN ids[p_limit] ELSE nullif(v_floor, 0) END;
  app_ids := app_ids[:p_limit];
  ids := ids[:p_limit];
END
$$;

CREATE FUNCTION pinwork.send_signal(p_app text, p_actor text, p_id bigint, p_name text, p_data text, OUT outcome text, OUT bytes integer, OUT woken text) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_app_id integer := pinwork.hold_application(p_app);
  v_size   integer := octet_length(p_data);
  v_job    record;
  v_wait   record;
  v_at     timestamptz;
  v_ms     timestamptz;
BEGIN
  SELECT id, kind, queue, awaited_signal INTO v_job FROM pinwork.jobs WHERE app_id = v_app_id AND id = p_id FOR NO KEY UPDATE;
  SELECT name, value IS NOT NULL AS came, ended_at, deadline INTO v_wait FROM pinwork.job_steps
  WHERE app_id = v_app_id AND job_id = p_id AND is_signal AND name = p_name FOR UPDATE;
  v_at := clock_timestamp();
  v_ms := date_trunc('milliseconds', v_at);

  outcome := CASE WHEN v_wait.came THEN 'duplicate' WHEN v_wait.ended_at IS NOT NULL OR v_wait.deadline <= v_at THEN 'late' END;
  IF outcome IS NOT NULL OR v_job.id IS NULL THEN
    RETURN;
  END IF;
  SELECT * INTO outcome, bytes FROM pinwork.check_room(v_app_id, p_id, (v_wait.name IS NULL)::integer, v_size);
  IF outcome IS NOT NULL THEN
    RETURN;
  END IF;

  outcome := 'accepted';
  INSERT INTO pinwork.job_steps (job_id, ended_at, app_id, size, is_signal, name, value)
  VALUES (p_id, v_at, v_app_id, v_size, true, p_name, p_data::json)
  ON CONFLICT (app_id, job_id, is_signal, name) DO UPDATE SET ended_at = v_at, size = v_size, value = excluded.value;

  IF v_job.awaited_signal = p_name THEN
    woken := v_job.queue;
    UPDATE pinwork.jobs SET weight = weight + v_size, awaited_signal = NULL, stage = 'ready', run_at = v_ms, updated_at = v_ms
    WHERE app_id = v_app_id AND id = p_id;
  ELSE
    UPDATE pinwork.jobs SET weight = weight + v_size, workflow = true WHERE app_id = v_app_id AND id = p_id;
  END IF;
  PERFORM pinwork.append_events(v_app_id, p_app, p_actor, '{job.signalled}', ARRAY[p_id::text], ARRAY[
    jsonb_build_object('kind', v_job.kind, 'queue', v_job.queue, 'signal', p_name)
  ]);
END
$$;

CREATE FUNCTION pinwork.settle_jobs(p_actor text, p_app_ids integer[], p_ids bigint[], p_leases uuid[], p_outcomes text[], p_results text[], p_messages text[], p_delays_ms bigint[], OUT settled integer[], OUT woken text[]) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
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

CREATE FUNCTION pinwork.settle_remote_jobs(p_actor text, p_app_ids integer[], p_ids bigint[], p_leases uuid[], p_outcomes text[], p_results text[], p_messages text[], p_delays_ms bigint[], OUT settled integer[], OUT woken text[], OUT attempts jsonb) RETURNS record
    LANGUAGE plpgsql
    AS $$
BEGIN
  SELECT r.settled, r.woken, to_jsonb(ARRAY(
    SELECT jsonb_build_object('kind', kinds[place], 'outcome', p_outcomes[place], 'last', lasts[place], 'seconds', seconds[place])
    FROM unnest(ended) AS place
  )) INTO settled, woken, attempts
  FROM pinwork.settle_reported_jobs(p_actor, p_app_ids, p_ids, p_leases, p_outcomes, p_results, p_messages, p_delays_ms) r;
END
$$;

CREATE FUNCTION pinwork.settle_reported_jobs(p_actor text, p_app_ids integer[], p_ids bigint[], p_leases uuid[], p_outcomes text[], p_results text[], p_messages text[], p_delays_ms bigint[], OUT settled integer[], OUT woken text[], OUT ended integer[], OUT kinds text[], OUT lasts boolean[], OUT seconds double precision[]) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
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

CREATE FUNCTION pinwork.shape_prefix(queue text, kind text, version integer) RETURNS text
    LANGUAGE sql IMMUTABLE
    RETURN (((((((queue || ' '::text) || (length(kind))::text) || ' '::text) || kind) || ' '::text) || (version)::text) || ' '::text);

CREATE FUNCTION pinwork.share_lanes(p_queue text, p_kinds text[], p_versions integer[], p_room integer, p_cap integer, p_configs jsonb, p_max_suspicion integer, p_app_id integer, p_workflows boolean, OUT lanes integer[], OUT shapes integer[], OUT rooms integer[]) RETURNS record
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_open  record := pinwork.open_lanes(p_queue, p_kinds, p_versions, p_cap, p_configs, p_max_suspicion, p_app_id, p_workflows);
  v_count integer;
BEGIN
  FOREACH v_count IN ARRAY ARRAY[least(p_room / 4 + 2, p_room), p_room] LOOP
    SELECT * INTO lanes, shapes, rooms FROM pinwork.share_room(
      p_queue, p_kinds, p_versions, p_room, v_open.lanes[:v_count], v_open.rooms[:v_count], -2147483647, '-infinity', 0,
      p_configs, p_max_suspicion, p_app_id, p_workflows
    );
    EXIT WHEN v_count = p_room OR v_open.lanes[v_count + 1] IS NULL
      OR v_open.lanes[v_count] <> ALL (lanes) AND (SELECT sum(room) FROM unnest(rooms) AS room) = p_room;
  END LOOP;
END
$$;

CREATE FUNCTION pinwork.share_room(p_queue text, p_kinds text[], p_versions integer[], p_room integer, p_lanes integer[], p_rooms integer[], p_rank integer, p_since timestamp with time zone, p_id bigint, p_configs jsonb, p_max_suspicion integer, p_app_id integer, p_workflows boolean, OUT lanes integer[], OUT shapes integer[], OUT rooms integer[]) RETURNS record
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_depth integer := 2 * p_room / greatest(cardinality(p_lanes) * cardinality(p_kinds), 1) + 1;
BEGIN
  WITH leading_jobs AS MATERIALIZED (
    SELECT *, row_number() OVER (ORDER BY rank, run_at, id ROWS UNBOUNDED PRECEDING) AS place
    FROM (
      SELECT l.lane, l.room, first_in_lane.*
      FROM unnest(p_lanes, p_rooms) AS l (lane, room), LATERAL (
        SELECT shape, job.* FROM generate_subscripts(p_kinds, 1) AS shape, LATERAL (
          SELECT -priority AS rank, run_at, id FROM pinwork.jobs j, pinwork.if_readable(p_configs, j.config_id)
          WHERE stage = 'ready' AND queue = p_queue AND j.lane = l.lane
            AND kind = p_kinds[shape] AND version = p_versions[shape] AND (-priority, run_at, id) > (p_rank, p_since, p_id)
            AND pinwork.may_take(j, p_max_suspicion, p_app_id, p_workflows)
          ORDER BY -priority, run_at, id LIMIT least(l.room, v_depth)
        ) job
        ORDER BY rank, run_at, id LIMIT l.room
      ) first_in_lane
      ORDER BY rank, run_at, id LIMIT p_room
    ) first_of_all
  ), read_out AS (
    SELECT lane, room, shape, max(place) AS place FROM leading_jobs
    GROUP BY lane, room, shape HAVING count(*) = v_depth AND room > v_depth
  ), candidates AS (
    SELECT lane, room, shape, rank, run_at, id FROM leading_jobs
    UNION ALL
    SELECT r.lane, r.room, r.shape, job.* FROM read_out r, LATERAL (
      SELECT -priority, run_at, id FROM pinwork.jobs j, pinwork.if_readable(p_configs, j.config_id)
      WHERE stage = 'ready' AND queue = p_queue AND j.lane = r.lane
        AND kind = p_kinds[r.shape] AND version = p_versions[r.shape] AND (-priority, run_at, id) > (p_rank, p_since, p_id)
        AND pinwork.may_take(j, p_max_suspicion, p_app_id, p_workflows)
      ORDER BY -priority, run_at, id OFFSET v_depth LIMIT least(r.room - v_depth, p_room - r.place)
    ) job
  )
  SELECT array_agg(lane), array_agg(shape), array_agg(count) INTO lanes, shapes, rooms
  FROM (
    SELECT lane, shape, count(*) FROM (
      SELECT lane, shape FROM (
        SELECT *, row_number() OVER (PARTITION BY lane ORDER BY rank, run_at, id ROWS UNBOUNDED PRECEDING) AS in_lane
        FROM candidates
      ) numbered
      WHERE in_lane <= room ORDER BY rank, run_at, id LIMIT p_room
    ) chosen
    GROUP BY lane, shape
  ) shares;
END
$$;

CREATE FUNCTION pinwork.size_of(address text) RETURNS integer
    LANGUAGE sql IMMUTABLE
    RETURN (split_part(address, ':'::text, 3))::integer;

CREATE FUNCTION pinwork.sort_lanes(p_queue text, p_capped boolean DEFAULT NULL::boolean) RETURNS integer
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_queue pinwork.queues;
BEGIN
  SELECT * INTO v_queue FROM pinwork.queues WHERE name = p_queue;
  RETURN pinwork.move_to_lanes(p_queue, v_queue);
END
$$;

CREATE FUNCTION pinwork.spaces_in_json(p_text text) RETURNS bigint
    LANGUAGE sql IMMUTABLE
    RETURN (SELECT sum((octet_length(parts.part) - octet_length(replace(parts.part, ' '::text, ''::text)))) AS sum FROM string_to_table(replace(replace(spaces_in_json.p_text, '\\'::text, ''::text), '\"'::text, ''::text), '"'::text) WITH ORDINALITY parts(part, place) WHERE ((parts.place % (2)::bigint) = 1));

CREATE FUNCTION pinwork.start_canary(p_app_id integer, p_app text, p_actor text, p_ref text, p_rollout integer, p_stable text, p_candidate text, p_steps jsonb, p_deadline_ms bigint, p_message text) RETURNS bigint
    LANGUAGE plpgsql
    AS $$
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

CREATE FUNCTION pinwork.start_numbers() RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_propagation text := current_setting('citus.enable_ddl_propagation');
  v_from        bigint;
BEGIN
  SELECT numbers_from INTO v_from FROM pinwork.this_partition FOR UPDATE;
  IF pinwork.has_numbers(v_from) THEN
    RETURN;
  END IF;
  IF to_regclass('pinwork.job_numbers') IS NULL THEN
    PERFORM set_config('citus.enable_ddl_propagation', 'off', true);
    CREATE SEQUENCE pinwork.job_numbers;
    GRANT USAGE ON SEQUENCE pinwork.job_numbers TO PUBLIC;
    PERFORM set_config('citus.enable_ddl_propagation', v_propagation, true);
  END IF;
  UPDATE pinwork.this_partition SET numbers_from = v_from + 10000000000 RETURNING numbers_from INTO v_from;
  IF v_from % 100000000000000 >= 99990000000000 THEN
    RAISE sequence_generator_limit_exceeded USING MESSAGE = 'The partition pinwork has run out of ids';
  END IF;
  -- It is there already if the last call was rolled back.
  IF NOT pinwork.has_numbers(v_from) THEN
    PERFORM setval('pinwork.job_numbers', v_from);
  END IF;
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

CREATE FUNCTION pinwork.subject_hash(salt uuid, subject text) RETURNS bytea
    LANGUAGE sql IMMUTABLE
    RETURN substr(sha256((uuid_send(salt) || convert_to(subject, 'UTF8'::name))), 1, 16);

CREATE FUNCTION pinwork.sum_canary_tallies(p_id bigint) RETURNS jsonb
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
  RETURN (
    SELECT coalesce(jsonb_agg(sums), '[]') FROM (
      SELECT step, on_candidate AS "onCandidate", sum(succeeded) AS succeeded, sum(failed) AS failed
      FROM pinwork.canary_tallies WHERE canary_id = p_id GROUP BY step, on_candidate
    ) sums
  );
END
$$;

CREATE FUNCTION pinwork.take_back_batch(p_id bigint, OUT more boolean, OUT queues text[]) RETURNS record
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    SET lock_timeout TO '200ms'
    AS $$
DECLARE
  c_batch CONSTANT integer := 1000;
  v_canary pinwork.ref_canaries;
  v_ids    bigint[];
  v_moved  record;
BEGIN
  more := false;
  queues := '{}';
  SELECT * INTO v_canary FROM pinwork.ref_canaries WHERE id = p_id AND pinwork.is_withdrawn(state);
  PERFORM FROM pinwork.applications WHERE id = v_canary.app_id FOR KEY SHARE SKIP LOCKED;
  IF NOT FOUND THEN
    RETURN;
  END IF;

  v_ids := ARRAY(
    SELECT id FROM pinwork.jobs WHERE canary_id = p_id AND on_candidate AND stage <> 'running'
    LIMIT c_batch FOR UPDATE SKIP LOCKED
  );
  queues := pinwork.take_back_jobs(ARRAY[p_id], v_ids);
  more := cardinality(v_ids) = c_batch;

  BEGIN
    WITH moved AS (
      UPDATE pinwork.finished_jobs
      SET config_id = v_canary.stable_id, canary_id = NULL, canary_step = NULL, on_candidate = NULL,
          weight = weight - pinwork.size_of(v_canary.candidate) + pinwork.size_of(v_canary.stable)
      WHERE ctid = ANY (ARRAY(
        SELECT ctid FROM pinwork.finished_jobs WHERE canary_id = p_id AND on_candidate AND state = 'quarantined'
        LIMIT c_batch FOR UPDATE SKIP LOCKED
      ))
      RETURNING id, kind, queue, errors
    )
    SELECT array_agg(id::text) AS ids, array_agg(kind) AS kinds, array_agg(queue) AS queues,
           array_agg(id) FILTER (WHERE pinwork.blames_config(errors, v_canary.candidate)) AS curable
    INTO v_moved FROM moved;
    PERFORM pinwork.log_taken_back(v_canary, v_moved.ids, v_moved.kinds, v_moved.queues);
    IF v_moved.curable IS NOT NULL THEN
      queues := queues || (pinwork.requeue_jobs(v_canary.app, NULL, v_moved.curable)).queues;
    END IF;
    more := more OR coalesce(cardinality(v_moved.ids), 0) = c_batch;
  EXCEPTION WHEN lock_not_available THEN
    -- An open transaction holds the key of a job that is to be queued again. Maintenance will come back to it.
    NULL;
  END;
END
$$;

CREATE FUNCTION pinwork.take_back_claimed(p_canary_ids bigint[], p_configs jsonb, INOUT tids tid[], INOUT bytes bigint) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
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

CREATE FUNCTION pinwork.take_back_jobs(p_canary_ids bigint[], p_ids bigint[], OUT queues text[]) RETURNS text[]
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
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

CREATE FUNCTION pinwork.take_idempotency_key(p_app_id integer, p_key text, p_asked jsonb) RETURNS bigint
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_fingerprint text := encode(sha256(convert_to(p_asked::text, 'UTF8')), 'hex');
  v_saved       record;
BEGIN
  -- The upsert waits for a concurrent holder, and locks the row even when it leaves it as it is.
  INSERT INTO pinwork.idempotency_keys AS saved (app_id, operation, key, fingerprint)
  VALUES (p_app_id, 'enqueueFromSql', p_key, v_fingerprint)
  ON CONFLICT (app_id, operation, key) DO UPDATE
  SET fingerprint = excluded.fingerprint, created_at = excluded.created_at, answer = NULL
  WHERE saved.created_at < now() - interval '24 hours';
  IF FOUND THEN
    RETURN NULL;
  END IF;

  SELECT fingerprint, answer INTO v_saved FROM pinwork.idempotency_keys
  WHERE app_id = p_app_id AND operation = 'enqueueFromSql' AND key = p_key;
  IF v_saved.fingerprint <> v_fingerprint THEN
    RAISE invalid_parameter_value USING
      MESSAGE = 'This idempotency key was used for a different request. Repeat that request, or use a new key';
  END IF;
  RETURN v_saved.answer ->> 'id';
END
$$;

CREATE FUNCTION pinwork.take_turns(p_queue text, p_kinds text[], p_versions integer[], p_max integer, p_configs jsonb, p_max_suspicion integer, p_app_id integer, p_workflows boolean) RETURNS tid[]
    LANGUAGE plpgsql
    SET enable_sort TO 'off'
    AS $$
DECLARE
  v_room   integer;
  v_queue  pinwork.queues;
  v_before timestamptz;
  v_rank   integer := 999;
  v_busy   jsonb;
  v_taken  jsonb;
  v_range  record;
  v_found  tid[];
  v_tids   tid[];
BEGIN
  -- From here on this claim has the queue's row, and sees the last one's work.
  SELECT room INTO v_room FROM pinwork.admit_jobs(p_queue, p_max);
  SELECT * INTO v_queue FROM pinwork.queues WHERE name = p_queue;
  v_before := date_trunc('milliseconds', clock_timestamp()) - pinwork.milliseconds(v_queue.group_rate_per_ms);
  IF v_room > 0 AND coalesce(v_queue.concurrency_per_group, v_queue.concurrency_per_app) IS NOT NULL THEN
    v_busy := pinwork.count_groups(p_queue, NULL);
  END IF;

  WHILE v_room > 0 LOOP
    -- The shapes that wait at the next priority, each in two ranges: the groups after its last turn, then the rest.
    FOR v_range IN
      SELECT rank, base, pass.*
      FROM (
        SELECT kind, version, rank, prefix || rank::text AS base
        FROM unnest(p_kinds, p_versions) AS shape (kind, version), pinwork.shape_prefix(p_queue, kind, version) AS prefix, LATERAL (
          SELECT 2000 - priority AS rank FROM pinwork.jobs j
          WHERE pinwork.awaits_turn(j) AND pinwork.turn_key(j) COLLATE "C" BETWEEN prefix || (v_rank + 1)::text AND prefix || ':'
          ORDER BY pinwork.turn_key(j) COLLATE "C" LIMIT 1
        ) first
        ORDER BY rank FETCH FIRST ROW WITH TIES
      ) next LEFT JOIN pinwork.group_turns last ON (
        (last.queue, last.only_app, last.kind, last.version, last.priority)
          = (p_queue, coalesce(p_app_id, 0), next.kind, next.version, 2000 - rank)
      ), LATERAL (
        SELECT base || coalesce(pinwork.app_digits(p_app_id), '') AS first_key,
               base || pinwork.app_digits(last.app_id) || last.group_key || chr(1) AS next_key,
               base || coalesce(pinwork.app_digits(p_app_id + 1), ':') AS end_key
      ) keys, LATERAL (VALUES (1, next_key, end_key), (2, first_key, coalesce(next_key, end_key))) AS pass (number, from_key, to_key)
      WHERE from_key IS NOT NULL
      ORDER BY last.served_at NULLS FIRST, next.kind, next.version, number
    LOOP
      v_rank := v_range.rank;

      -- Each row is a group's turn, with the room that is left after it: in the claim, and in its application.
      WITH RECURSIVE turns (app_id, tids, room, app_room, from_key) AS (
        SELECT NULL::integer, NULL::tid[], v_room, NULL::integer, v_range.from_key COLLATE "C"
        UNION ALL
        SELECT g.app_id, taken.tids, t.room - cardinality(taken.tids), g.app_room - cardinality(taken.tids), CASE
          WHEN g.app_room <= cardinality(taken.tids) THEN v_range.base || pinwork.app_digits(g.app_id + 1)
          ELSE g.turn_key || chr(1)
        END COLLATE "C"
        FROM turns t, LATERAL (
          SELECT pinwork.turn_key(j) COLLATE "C" AS turn_key, j.app_id, group_key AS key, CASE j.app_id
            WHEN t.app_id THEN t.app_room
            ELSE v_queue.concurrency_per_app - pinwork.count_in(v_busy, j.app_id, '') - pinwork.count_in(v_taken, j.app_id, '')
          END AS app_room
          FROM pinwork.jobs j WHERE pinwork.awaits_turn(j) AND pinwork.turn_key(j) COLLATE "C" >= t.from_key
          ORDER BY 1 LIMIT 1
        ) g, LATERAL (
          SELECT ARRAY(
            SELECT j.ctid FROM pinwork.jobs j, pinwork.if_readable(p_configs, j.config_id)
            WHERE pinwork.awaits_turn(j) AND pinwork.turn_key(j) COLLATE "C" = g.turn_key
              AND pinwork.may_take(j, p_max_suspicion, NULL, p_workflows)
            ORDER BY run_at, id
            LIMIT greatest(0, least(t.room, g.app_room, CASE WHEN g.key IS NOT NULL THEN least(
              v_queue.concurrency_per_group - pinwork.count_in(v_busy, g.app_id, g.key),
              CASE WHEN v_before IS NOT NULL THEN v_queue.group_rate_limit - coalesce((
                SELECT jobs - total + (
                  SELECT total FROM pinwork.group_starts WHERE (group_key, app_id, queue) = (g.key, g.app_id, p_queue)
                  ORDER BY started_at DESC, total DESC LIMIT 1
                )
                FROM pinwork.group_starts WHERE (group_key, app_id, queue) = (g.key, g.app_id, p_queue) AND started_at >= v_before
                ORDER BY started_at, total LIMIT 1
              ), 0) END
            ) - pinwork.count_in(v_taken, g.app_id, g.key) END))
            FOR UPDATE OF j SKIP LOCKED
          ) AS tids
          WHERE g.turn_key < v_range.to_key COLLATE "C"
          OFFSET 0
        ) taken
        WHERE t.room > 0
      )
      SELECT array_agg(tid) INTO v_found FROM (SELECT unnest(tids) AS tid FROM turns) found;
      CONTINUE WHEN v_found IS NULL;

      v_tids := v_tids || v_found;
      v_room := v_room - cardinality(v_found);
      EXIT WHEN v_room = 0;
      v_taken := pinwork.count_groups(NULL, v_tids);
    END LOOP;
    EXIT WHEN NOT FOUND;
  END LOOP;
  RETURN v_tids;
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
  -- On Citus the trigger is on a shard, whose name ends in a number.
  IF TG_TABLE_NAME LIKE 'jobs%' THEN
    INSERT INTO pinwork.job_tallies (jobs, app_id, queue) VALUES (-1, OLD.app_id, OLD.queue), (1, NEW.app_id, NEW.queue);
  ELSE
    INSERT INTO pinwork.job_tallies (jobs, app_id, queue, state)
    VALUES (-1, OLD.app_id, OLD.queue, OLD.state), (1, NEW.app_id, NEW.queue, NEW.state);
  END IF;
  RETURN NULL;
END
$$;

CREATE FUNCTION pinwork.turn_key(job pinwork.jobs) RETURNS text
    LANGUAGE sql IMMUTABLE
    RETURN (((((((((((job).queue || ' '::text) || (length((job).kind))::text) || ' '::text) || (job).kind) || ' '::text) || ((job).version)::text) || ' '::text) || ((2000 - (job).priority))::text) || pinwork.app_digits((job).app_id)) || COALESCE((job).group_key, ''::text));

CREATE FUNCTION pinwork.unblock_jobs(p_tids tid[]) RETURNS text[]
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_queues text[];
BEGIN
  IF p_tids IS NOT NULL THEN
    WITH freed AS (
      UPDATE pinwork.jobs SET stage = pinwork.pending_stage(false, run_at, clock_timestamp())
      WHERE ctid = ANY (p_tids) RETURNING queue
    )
    SELECT ARRAY(SELECT DISTINCT queue FROM freed) INTO v_queues;
  END IF;
  RETURN v_queues;
END
$$;

CREATE FUNCTION pinwork.unknown_dependency(p_app_id integer, p_runs jsonb) RETURNS bigint
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_ids bigint[] := ARRAY(SELECT DISTINCT unnest(after_ids) FROM pinwork.job_runs(p_runs));
BEGIN
  RETURN (
    SELECT min(named) FROM unnest(v_ids) AS named
    WHERE NOT EXISTS (SELECT FROM pinwork.jobs WHERE app_id = p_app_id AND id = named OFFSET 0)
      AND NOT EXISTS (SELECT FROM pinwork.finished_jobs WHERE app_id = p_app_id AND id = named OFFSET 0)
  );
END
$$;

CREATE FUNCTION pinwork.unpack_events(types text[], subjects text[], data jsonb[]) RETURNS TABLE(n bigint, type text, subject text, data jsonb)
    LANGUAGE sql IMMUTABLE
    AS $_$
  SELECT e.n, coalesce(e.type, types[1]), e.subject, CASE cardinality($3) WHEN 1 THEN $3[1] ELSE e.data END
  FROM unnest(types, subjects, $3) WITH ORDINALITY AS e (type, subject, data, n)
$_$;

CREATE FUNCTION pinwork.unread_queue(canary pinwork.ref_canaries, config_kind text, config_version integer) RETURNS text
    LANGUAGE plpgsql STABLE
    AS $$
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

CREATE FUNCTION pinwork.with_all_dependencies(p_app_id integer, p_ids bigint[]) RETURNS bigint[]
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  RETURN ARRAY(
    SELECT unnest(p_ids) EXCEPT
    SELECT job_id FROM pinwork.job_dependencies WHERE app_id = p_app_id AND job_id = ANY (p_ids) AND ending = 'gone'
  );
END
$$;

CREATE FUNCTION pinwork.with_error(errors jsonb, attempt integer, at timestamp with time zone, message text, worker uuid DEFAULT NULL::uuid) RETURNS jsonb
    LANGUAGE sql STABLE
    RETURN CASE WHEN (message IS NULL) THEN errors ELSE (CASE WHEN (jsonb_array_length(errors) >= 100) THEN (errors - 0) ELSE COALESCE(errors, '[]'::jsonb) END || jsonb_strip_nulls(jsonb_build_object('attempt', attempt, 'at', at, 'message', message, 'worker', worker))) END;

CREATE FUNCTION pinwork.with_lines(logs jsonb, attempt integer, lines jsonb) RETURNS jsonb
    LANGUAGE sql IMMUTABLE
    RETURN CASE WHEN (lines = '[]'::jsonb) THEN logs ELSE jsonb_path_query_array((COALESCE(logs, '[]'::jsonb) || (SELECT jsonb_agg((line.value || jsonb_build_object('attempt', with_lines.attempt))) AS jsonb_agg FROM jsonb_array_elements(with_lines.lines) line(value))), '$[last - 199 to last]'::jsonpath) END;

CREATE FUNCTION pinwork_p1.abandon_jobs(p_worker uuid, p_queue text) RETURNS void
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_at timestamptz := date_trunc('milliseconds', clock_timestamp());
BEGIN
  UPDATE "pinwork_p1".jobs SET lease_expires_at = v_at WHERE ctid = ANY (ARRAY(
    SELECT ctid FROM "pinwork_p1".jobs WHERE stage = 'running' AND queue = p_queue AND worker = p_worker FOR UPDATE SKIP LOCKED
  ));
  PERFORM "pinwork_p1".advance_queue(p_queue);
END
$$;

CREATE FUNCTION pinwork_p1.abort_overtaken_canaries(p_app_id integer, p_actor text, p_refs text[]) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_canary record;
BEGIN
  FOR v_canary IN
    SELECT id, newest FROM "pinwork_p1".ref_canaries c,
      LATERAL (SELECT max(number) AS newest FROM "pinwork_p1".rollouts WHERE app_id = c.app_id AND ref = c.ref) r
    WHERE app_id = p_app_id AND ref = ANY (p_refs) AND state = 'running' AND newest IS DISTINCT FROM rollout
  LOOP
    PERFORM "pinwork_p1".end_canary(v_canary.id, p_actor, 'aborted', CASE
      WHEN v_canary.newest IS NULL THEN 'The ref was deleted while the canary ran.'
      ELSE format('Rollout %s moved the ref while the canary ran. Start another to try the candidate against it.', v_canary.newest)
    END);
  END LOOP;
END
$$;

CREATE FUNCTION pinwork_p1.add_dependencies(p_actor text, p_app_id integer, p_runs jsonb, p_ids bigint[], p_new bigint[]) RETURNS void
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_runs    "pinwork_p1".job_run[] := ARRAY(SELECT r FROM "pinwork_p1".job_runs(p_runs) r WHERE after_ids IS NOT NULL);
  v_ids     bigint[];
  v_reasons text[];
  v_open    bigint[];
BEGIN
  WITH waiting AS MATERIALIZED (
    SELECT p_new[place] AS job_id, coalesce(on_dependency_failure, 'wait') AS on_failure,
           after_ids || ARRAY(SELECT p_ids[earlier] FROM unnest(after_places) AS earlier) AS dependency_ids
    FROM unnest(v_runs), generate_series(first, last) AS place
    -- Not one that met a twin, nor one that a later item has already replaced.
    WHERE (SELECT stage FROM "pinwork_p1".jobs WHERE app_id = p_app_id AND id = p_new[place]) = 'waiting'
  ), added AS (
    INSERT INTO "pinwork_p1".job_dependencies (job_id, dependency_id, app_id, on_failure, ending)
    SELECT job_id, dependency_id, p_app_id, on_failure,
           (SELECT state::text FROM "pinwork_p1".finished_jobs WHERE app_id = p_app_id AND id = dependency_id FOR KEY SHARE)
    FROM waiting, LATERAL (SELECT DISTINCT unnest(dependency_ids) AS dependency_id ORDER BY 1) each
    RETURNING job_id, dependency_id, ending, met, "pinwork_p1".cancel_reason(dependency_id, ending, on_failure) AS reason
  )
  SELECT array_agg(job_id), array_agg(reason),
         ARRAY(SELECT dependency_id FROM added WHERE ending IS NULL EXCEPT SELECT unnest(p_new))
  INTO v_ids, v_reasons, v_open
  FROM (
    SELECT job_id, min(reason) AS reason FROM added GROUP BY job_id HAVING bool_and(met) OR min(reason) IS NOT NULL
  ) decided;

  PERFORM "pinwork_p1".nudge_jobs(p_app_id, v_open, NULL);
  PERFORM "pinwork_p1".advance_dependents(p_actor, p_app_id, v_ids, v_reasons);
END
$$;

CREATE FUNCTION pinwork_p1.admit_jobs(p_queue text, p_max integer, OUT room integer, OUT cap integer) RETURNS record
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_queue  "pinwork_p1".queues;
  v_before timestamptz;
BEGIN
  SELECT * INTO v_queue FROM "pinwork_p1".queues WHERE name = p_queue FOR NO KEY UPDATE;
  room := CASE WHEN v_queue.paused THEN 0 ELSE p_max END;
  cap := v_queue.concurrency_per_app;

  IF v_queue.concurrency IS NOT NULL THEN
    room := least(room, v_queue.concurrency - (SELECT count(*) FROM "pinwork_p1".jobs WHERE stage = 'running' AND queue = p_queue));
  END IF;

  IF v_queue.rate_limit IS NOT NULL THEN
    v_before := date_trunc('milliseconds', clock_timestamp()) - "pinwork_p1".milliseconds(v_queue.rate_per_ms);
    DELETE FROM "pinwork_p1".queue_starts WHERE queue = p_queue AND started_at < v_before;
    room := least(room, v_queue.rate_limit - coalesce(
      (SELECT total FROM "pinwork_p1".queue_starts WHERE queue = p_queue ORDER BY started_at DESC, total DESC LIMIT 1)
      - (SELECT total - jobs FROM "pinwork_p1".queue_starts WHERE queue = p_queue ORDER BY started_at, total LIMIT 1), 0));
  END IF;
END
$$;

CREATE FUNCTION pinwork_p1.advance_canary(p_id bigint) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_at     timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_canary "pinwork_p1".ref_canaries;
BEGIN
  UPDATE "pinwork_p1".ref_canaries SET step = step + 1, step_started_at = v_at, step_met_at = NULL
  WHERE id = p_id AND state = 'running' RETURNING * INTO STRICT v_canary;
  PERFORM "pinwork_p1".log_canary(v_canary, NULL, 'canary.advanced');
END
$$;

CREATE FUNCTION pinwork_p1.advance_dependents(p_actor text, p_app_id integer, p_ids bigint[], p_reasons text[]) RETURNS text[]
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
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
    SELECT * INTO v_ids, v_reasons FROM "pinwork_p1".decided_dependents(p_app_id, p_ids, p_reasons);
    IF v_ids IS NOT NULL THEN
      SELECT array_agg(id), array_agg(reason) INTO v_ids, v_reasons FROM (
        SELECT given.* FROM unnest(v_ids, v_reasons) AS given (id, reason), LATERAL (
          SELECT FROM "pinwork_p1".jobs WHERE app_id = p_app_id AND id = given.id FOR UPDATE SKIP LOCKED
        ) job
        LIMIT greatest(v_room, 0)
      ) locked;
      SELECT * INTO v_ids, v_reasons FROM "pinwork_p1".decided_dependents(p_app_id, v_ids, v_reasons);
    END IF;

    IF v_ids IS DISTINCT FROM p_ids THEN
      SELECT array_agg(id ORDER BY id) AS ids, array_agg(reason ORDER BY id) AS reasons INTO v_rest
      FROM (SELECT * FROM unnest(p_ids, p_reasons) EXCEPT SELECT * FROM unnest(v_ids, v_reasons)) rest (id, reason);
      PERFORM "pinwork_p1".nudge_jobs(p_app_id, v_rest.ids, v_rest.reasons);
    END IF;
    EXIT WHEN v_ids IS NULL;
    v_room := v_room - cardinality(v_ids) - c_level;

    WITH freed AS (
      UPDATE "pinwork_p1".jobs j
      SET stage = "pinwork_p1".pending_stage(false, run_at, v_at), run_at = greatest(run_at, v_at), updated_at = v_at
      FROM unnest(v_ids, v_reasons) AS given (id, reason)
      WHERE j.app_id = p_app_id AND j.id = ANY (ARRAY[given.id]) AND reason IS NULL
      RETURNING queue
    )
    SELECT v_woken || array_agg(DISTINCT queue) INTO v_woken FROM freed;

    SELECT array_agg(id), array_agg(reason), count(*) INTO v_ids, v_reasons, v_count
    FROM unnest(v_ids, v_reasons) AS given (id, reason) WHERE reason IS NOT NULL;
    EXIT WHEN v_count = 0;
    -- Noted first, so that the settlement finds nothing to pass on, and a long chain is a loop and not a recursion.
    SELECT * INTO p_ids, p_reasons FROM "pinwork_p1".note_endings(v_ids, array_fill('cancelled'::text, ARRAY[v_count]));
    v_woken := v_woken || ("pinwork_p1".settle_jobs(
      p_actor, array_fill(p_app_id, ARRAY[v_count]), v_ids, NULL, array_fill('cancel'::text, ARRAY[v_count]), NULL, v_reasons, NULL
    )).woken;
  END LOOP;
  RETURN v_woken;
END
$$;

CREATE FUNCTION pinwork_p1.advance_lines(p_queue text) RETURNS void
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_tids   tid[];
  v_queues text[];
BEGIN
  PERFORM pg_advisory_xact_lock('"pinwork_p1".line_nudges'::regclass::oid::integer, 0);

  WITH nudged AS (
    DELETE FROM "pinwork_p1".line_nudges WHERE ctid = ANY (ARRAY(SELECT ctid FROM "pinwork_p1".line_nudges ORDER BY id LIMIT 5000))
    RETURNING app_id, order_key
  ), heads AS MATERIALIZED (
    SELECT line.*, (
      SELECT j.ctid FROM "pinwork_p1".jobs j WHERE j.ctid = next.tid AND j.xmin = next.writer FOR UPDATE SKIP LOCKED
    ) AS tid
    FROM (SELECT DISTINCT app_id, order_key FROM nudged) line, "pinwork_p1".next_in_line(line.app_id, line.order_key) next
    WHERE NOT EXISTS (
      SELECT FROM "pinwork_p1".jobs WHERE app_id = line.app_id AND order_key = line.order_key AND stage <> 'blocked' OFFSET 0
    )
  ), postponed AS (
    INSERT INTO "pinwork_p1".line_nudges (app_id, order_key) SELECT app_id, order_key FROM heads WHERE tid IS NULL
  )
  SELECT array_agg(tid) INTO v_tids FROM heads WHERE tid IS NOT NULL;

  v_queues := "pinwork_p1".unblock_jobs(v_tids);
  PERFORM pg_notify('"pinwork_p1"', 'queue:' || queue) FROM unnest(v_queues) AS queue WHERE queue IS DISTINCT FROM p_queue;
END
$$;

CREATE FUNCTION pinwork_p1.advance_queue(p_queue text) RETURNS void
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_at      timestamptz := clock_timestamp();
  v_expired record;
  v_tids    tid[] := ARRAY(
    SELECT ctid FROM "pinwork_p1".jobs WHERE stage = 'scheduled' AND queue = p_queue AND run_at <= v_at
    ORDER BY run_at LIMIT 5000 FOR UPDATE SKIP LOCKED
  );
BEGIN
  IF cardinality(v_tids) > 0 THEN
    UPDATE "pinwork_p1".jobs SET stage = 'ready' WHERE ctid = ANY (v_tids);
  END IF;

  -- A dead worker's jobs run again at once. A remote one that timed out backs off like any other failure.
  SELECT array_agg(app_id) AS app_ids, array_agg(id) AS ids, array_agg(lease) AS leases,
         array_agg('retry'::text) AS outcomes, array_agg(message) AS messages,
         array_agg(CASE WHEN crashed THEN 0::bigint END) AS delays_ms, array_agg(ctid) FILTER (WHERE crashed) AS crashed
  INTO v_expired
  FROM (
    SELECT ctid, app_id, id, lease, "pinwork_p1".expiry_message(j) AS message,
           NOT remote OR lease_expires_at < started_at + "pinwork_p1".milliseconds(timeout_ms) AS crashed
    FROM "pinwork_p1".jobs j WHERE stage = 'running' AND queue = p_queue AND lease_expires_at <= v_at
    LIMIT 5000 FOR UPDATE SKIP LOCKED
  ) expired;

  IF v_expired.ids IS NOT NULL THEN
    UPDATE "pinwork_p1".jobs SET crashes = coalesce(crashes, 0) + 1 WHERE ctid = ANY (v_expired.crashed);
    PERFORM "pinwork_p1".settle_jobs(
      NULL, v_expired.app_ids, v_expired.ids, v_expired.leases, v_expired.outcomes, NULL, v_expired.messages,
      v_expired.delays_ms
    );
  END IF;
END
$$;

CREATE FUNCTION pinwork_p1.advance_workflows(p_queue text) RETURNS boolean
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_xact  bigint := txid_current();
  v_room  integer := 5000;
  v_moved boolean := false;
  v_woken text[];
  v_nudge record;
  v_jobs  record;
BEGIN
  IF NOT pg_try_advisory_xact_lock('"pinwork_p1".dependency_nudges'::regclass::oid::integer, 0) THEN
    RETURN false;
  END IF;

  FOR v_nudge IN SELECT * FROM "pinwork_p1".dependency_nudges WHERE xact <> v_xact ORDER BY id LIMIT 100 LOOP
    DELETE FROM "pinwork_p1".dependency_nudges WHERE id = v_nudge.id;
    IF v_nudge.reasons IS NULL THEN
      v_jobs := "pinwork_p1".check_dependencies(v_nudge.app_id, v_nudge.job_ids);
    ELSE
      v_jobs := "pinwork_p1".decided_dependents(v_nudge.app_id, v_nudge.job_ids, v_nudge.reasons);
    END IF;
    IF v_jobs.ids IS NOT NULL THEN
      v_woken := v_woken || "pinwork_p1".advance_dependents(NULL, v_nudge.app_id, v_jobs.ids, v_jobs.reasons);
      v_moved := true;
    END IF;
    v_room := v_room - cardinality(v_nudge.job_ids);
    EXIT WHEN v_room <= 0;
  END LOOP;

  PERFORM pg_notify('"pinwork_p1"', 'queue:' || queue) FROM (SELECT DISTINCT unnest(v_woken)) woken (queue)
  WHERE queue IS DISTINCT FROM p_queue;
  RETURN v_moved;
END
$$;

CREATE FUNCTION pinwork_p1.app_digits(app_id integer) RETURNS text
    LANGUAGE sql IMMUTABLE
    RETURN ((app_id + '10000000000'::bigint))::text;

CREATE FUNCTION pinwork_p1.append_events(app_id integer, app text, actor text, types text[], subjects text[], data jsonb[]) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
  size integer := cardinality(subjects);
BEGIN
  IF size > 1000 THEN
    -- A reader unpacks a whole row to take any event from it, so rows stay about the size of a page.
    FOR i IN 1..size BY 1000 LOOP
      PERFORM "pinwork_p1".append_events(
        app_id, app, actor,
        CASE cardinality(types) WHEN 1 THEN types ELSE types[i:i + 999] END,
        subjects[i:i + 999],
        CASE cardinality(data) WHEN 1 THEN data ELSE data[i:i + 999] END
      );
    END LOOP;
  ELSIF size > 0 THEN
    INSERT INTO "pinwork_p1".event_batches (size, bytes, app_id, app, actor, types, subjects, data)
    VALUES (size, pg_column_size(data) * (size / cardinality(data)), app_id, app, actor, types, subjects, data);
  END IF;
END
$$;

CREATE TABLE pinwork_p1.jobs (
    id bigint NOT NULL,
    run_at timestamp with time zone NOT NULL,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    app_id integer NOT NULL,
    stage pinwork_p1.job_stage NOT NULL,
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
    group_key text COLLATE pg_catalog."C",
    progress jsonb,
    logs jsonb,
    canary_id bigint,
    canary_step integer,
    on_candidate boolean,
    workflow boolean,
    awaited_signal text COLLATE pg_catalog."C",
    CONSTRAINT jobs_check CHECK (((stage = 'running'::pinwork_p1.job_stage) = (lease IS NOT NULL)))
)
WITH (autovacuum_vacuum_scale_factor='0', autovacuum_vacuum_threshold='50000', vacuum_truncate='false');

CREATE FUNCTION pinwork_p1.awaits_turn(job pinwork_p1.jobs) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN (CASE WHEN ((job).lane < 0) THEN (job).stage ELSE NULL::pinwork_p1.job_stage END = 'ready'::pinwork_p1.job_stage);

CREATE FUNCTION pinwork_p1.backoff_ms(attempt integer, base_ms integer, max_ms integer) RETURNS double precision
    LANGUAGE sql
    RETURN ((LEAST((max_ms)::double precision, ((base_ms)::double precision * ((2)::double precision ^ (LEAST((attempt - 1), 31))::double precision))) * ((1)::double precision + random())) / (2)::double precision);

CREATE FUNCTION pinwork_p1.begin_waits(p_actor text, p_app_ids integer[], p_ids bigint[], p_outcomes text[], p_results text[], p_places integer[]) RETURNS void
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_wait record;
  v_job  record;
  v_step record;
  v_open boolean;
BEGIN
  FOR v_wait IN
    SELECT p_app_ids[place] AS app_id, p_ids[place] AS id, wait.*
    FROM (SELECT place FROM unnest(p_places) AS place WHERE p_outcomes[place] = 'snooze' AND p_results[place] IS NOT NULL OFFSET 0) snoozed,
         jsonb_to_record(p_results[place]::jsonb) AS wait (name text, signal boolean, timed boolean)
  LOOP
    SELECT run_at, updated_at AS at INTO v_job FROM "pinwork_p1".jobs WHERE app_id = v_wait.app_id AND id = v_wait.id;
    SELECT deadline, ended_at INTO v_step FROM "pinwork_p1".job_steps
    WHERE app_id = v_wait.app_id AND job_id = v_wait.id AND is_signal = v_wait.signal AND name = v_wait.name;

    IF NOT FOUND THEN
      IF ("pinwork_p1".check_room(v_wait.app_id, v_wait.id, 1, 0)).refusal IS NOT NULL THEN
        PERFORM "pinwork_p1".settle_jobs(
          p_actor, ARRAY[v_wait.app_id], ARRAY[v_wait.id], NULL, '{fail}', NULL,
          ARRAY[format('There is no room for %s: a job may have 1000 steps, sleeps and signals', to_json(v_wait.name))], NULL
        );
        CONTINUE;
      END IF;
      INSERT INTO "pinwork_p1".job_steps (job_id, started_at, deadline, app_id, is_signal, name)
      VALUES (v_wait.id, clock_timestamp(), CASE WHEN v_wait.timed THEN v_job.run_at END, v_wait.app_id, v_wait.signal, v_wait.name)
      RETURNING deadline, ended_at INTO v_step;
    END IF;

    v_open := v_step.ended_at IS NULL;
    UPDATE "pinwork_p1".jobs
    SET workflow = true, awaited_signal = CASE WHEN v_wait.signal AND v_open THEN v_wait.name END,
        run_at = CASE WHEN v_open THEN greatest(v_step.deadline, v_job.at) ELSE v_job.at END,
        stage = CASE WHEN NOT v_open THEN 'ready' WHEN v_step.deadline IS NULL THEN 'waiting'
                     ELSE "pinwork_p1".pending_stage(false, v_step.deadline, v_job.at) END
    WHERE app_id = v_wait.app_id AND id = v_wait.id;
  END LOOP;
END
$$;

CREATE FUNCTION pinwork_p1.blames_config(errors jsonb, address text) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN starts_with(((errors -> '-1'::integer) ->> 'message'::text), ('The pinned config '::text || address));

CREATE FUNCTION pinwork_p1.bytes_of_jobs(p_pages bigint) RETURNS bigint
    LANGUAGE plpgsql
    SET jit TO 'off'
    AS $$
DECLARE
  v_share double precision := least(1, 300.0 / greatest(p_pages, 1));
BEGIN
  RETURN (
    SELECT coalesce(sum(350 + pg_column_size(payload) + coalesce(pg_column_size(errors), 0) + coalesce(pg_column_size(logs), 0)), 0)
    FROM "pinwork_p1".jobs TABLESAMPLE SYSTEM (100 * v_share)
  ) / v_share;
END
$$;

CREATE FUNCTION pinwork_p1.canaries_to_take_back() RETURNS SETOF bigint
    LANGUAGE plpgsql STABLE
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_id bigint := 0;
BEGIN
  LOOP
    SELECT least(
      (SELECT min(canary_id) FROM "pinwork_p1".jobs WHERE on_candidate AND canary_id > v_id),
      (SELECT min(canary_id) FROM "pinwork_p1".finished_jobs WHERE on_candidate AND state = 'quarantined' AND canary_id > v_id)
    ) INTO v_id;
    EXIT WHEN v_id IS NULL;
    RETURN QUERY SELECT id FROM "pinwork_p1".ref_canaries WHERE id = v_id AND "pinwork_p1".is_withdrawn(state);
  END LOOP;
END
$$;

CREATE FUNCTION pinwork_p1.cancel_job(p_app text, p_actor text, p_id bigint, OUT was_running boolean, OUT woken text[]) RETURNS record
    LANGUAGE plpgsql
    AS $$
BEGIN
  SELECT * INTO was_running, woken FROM "pinwork_p1".cancel_jobs(p_app, p_actor, ARRAY[p_id]);
END
$$;

CREATE FUNCTION pinwork_p1.cancel_jobs(p_app text, p_actor text, p_ids bigint[], OUT was_running boolean, OUT woken text[]) RETURNS record
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_app_id integer := "pinwork_p1".hold_application(p_app);
  v_jobs   record;
BEGIN
  SELECT array_agg(v_app_id) AS app_ids, array_agg(id) AS ids, array_agg(lease) AS leases,
         array_agg('cancel'::text) AS outcomes, count(lease) > 0 AS running
  INTO v_jobs FROM (SELECT id, lease FROM "pinwork_p1".jobs WHERE app_id = v_app_id AND id = ANY (p_ids) FOR UPDATE) locked;
  was_running := v_jobs.running;
  woken := '{}';
  IF v_jobs.ids IS NOT NULL THEN
    SELECT s.woken INTO woken
    FROM "pinwork_p1".settle_jobs(p_actor, v_jobs.app_ids, v_jobs.ids, v_jobs.leases, v_jobs.outcomes, NULL, NULL, NULL) s;
  END IF;

  WITH cancelled AS (
    UPDATE "pinwork_p1".finished_jobs SET state = 'cancelled', finished_at = (SELECT clock_timestamp())
    WHERE app_id = v_app_id AND id = ANY (p_ids) AND (state = 'quarantined') IS TRUE
    RETURNING id, kind, queue, attempt
  )
  SELECT array_agg(id::text) AS ids, array_agg(to_jsonb(cancelled) - 'id') AS data INTO v_jobs FROM cancelled;
  PERFORM "pinwork_p1".append_events(v_app_id, p_app, p_actor, '{job.cancelled}', v_jobs.ids, v_jobs.data);
END
$$;

CREATE FUNCTION pinwork_p1.cancel_reason(dependency_id bigint, ending text, on_failure text) RETURNS text
    LANGUAGE sql IMMUTABLE
    RETURN CASE WHEN ((ending = ANY (ARRAY['pruned'::text, 'erased'::text, 'removed'::text])) OR ((ending <> 'completed'::text) AND (on_failure = 'cancel'::text))) THEN ((('Cancelled, since its dependency, job '::text || (dependency_id)::text) || CASE ending WHEN 'failed'::text THEN ', '::text ELSE ', was '::text END) || ending) ELSE NULL::text END;

CREATE FUNCTION pinwork_p1.check_arguments(p_request jsonb) RETURNS void
    LANGUAGE plpgsql STABLE
    AS $_$
DECLARE
  v_fault text;
BEGIN
  v_fault := CASE
    WHEN NOT p_request ? 'kind' THEN '"kind" is null'
    -- A tenant's column that is null must not put its job in the default application.
    WHEN NOT p_request ? 'app' THEN '"app" is null. Leave it out for the default application'
    WHEN p_request ?& '{run_at,delay_ms}' THEN 'give "run_at" or "delay_ms", not both'
    WHEN p_request ?& '{after_ids,order_key}' THEN 'give "after" or "order_key", not both'
    WHEN p_request ? 'after_ids' AND p_request ->> 'on_duplicate' = 'replace' THEN 'give "after" or replacement, not both'
    WHEN jsonb_array_length(p_request -> 'after_ids') > 100000 THEN 'expected "after" to have at most 100000 jobs'
    WHEN p_request @? 'strict $.after_ids[*] ? (@.type() != "number")' THEN 'expected "after" to be a list of job ids, with no null'
    ELSE (
      SELECT format('expected "%s" to be %s, and it is %s', name, expected, to_json(left(value, 300)))
      FROM jsonb_each_text(p_request) AS argument (name, value), "pinwork_p1".expected_of_argument(name, value) AS expected
      WHERE expected IS NOT NULL LIMIT 1
    )
  END;
  IF v_fault IS NOT NULL THEN
    RAISE invalid_parameter_value USING MESSAGE = 'Cannot enqueue: ' || v_fault;
  END IF;
END
$_$;

CREATE FUNCTION pinwork_p1.check_data(p_request jsonb, p_data jsonb) RETURNS integer
    LANGUAGE plpgsql STABLE
    SET extra_float_digits TO '1'
    AS $_$
DECLARE
  v_text   text := jsonb_build_object('kind', p_request -> 'kind', 'version', p_request -> 'version', 'data', p_data);
  v_size   integer := octet_length(v_text);
  v_number numeric;
BEGIN
  -- The limit is on JSON without spaces. Counting them is worth it only when they could make the difference.
  IF v_size > 1048576 THEN
    v_size := v_size - "pinwork_p1".spaces_in_json(v_text);
  END IF;
  IF v_size > 1048576 THEN
    RAISE program_limit_exceeded USING
      MESSAGE = format('Cannot enqueue: the payload has %s bytes, and the limit is 1048576', v_size);
  END IF;

  -- Here the data is level 0, and in its document level 2.
  IF p_data @? 'strict $.**{63} ? (@.type() == "object" || @.type() == "array")' THEN
    RAISE program_limit_exceeded USING MESSAGE = 'Cannot enqueue: the payload is nested more than 64 levels deep';
  END IF;

  -- Workers read numbers as doubles. Postgres prints a double in two ways, and either may be the one that was meant.
  FOR v_number IN SELECT jsonb_path_query(p_data, 'strict $.** ? (@.type() == "number" && @.abs() > 9007199254740991)') LOOP
    IF (CASE WHEN abs(v_number) > 1.7976931348623157e308 THEN true
             ELSE v_number NOT IN (v_number::float8::numeric, v_number::float8::text::numeric) END) THEN
      RAISE numeric_value_out_of_range USING
        MESSAGE = format('Cannot enqueue: a worker would round the number %s in "data"', left(v_number::text, 40)),
        HINT = 'Cast it to text.';
    END IF;
  END LOOP;
  RETURN v_size;
END
$_$;

CREATE FUNCTION pinwork_p1.check_dependencies(p_app_id integer, p_ids bigint[], OUT ids bigint[], OUT reasons text[]) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_ids     bigint[];
  v_endings text[];
  v_busy    bigint[];
BEGIN
  SELECT array_agg(id) FILTER (WHERE state <> 'unfinished'), array_agg(state) FILTER (WHERE state <> 'unfinished'),
         array_agg(id) FILTER (WHERE state IS NULL)
  INTO v_ids, v_endings, v_busy
  FROM (
    SELECT named AS id, coalesce(
      -- A row that was never locked or deleted needs no lock, which would hide it from claims for a moment.
      (SELECT 'unfinished' FROM "pinwork_p1".jobs WHERE app_id = p_app_id AND id = named AND xmax = '0'),
      (SELECT 'unfinished' FROM "pinwork_p1".jobs WHERE app_id = p_app_id AND id = named FOR KEY SHARE SKIP LOCKED),
      (SELECT state::text FROM "pinwork_p1".finished_jobs WHERE app_id = p_app_id AND id = named FOR KEY SHARE SKIP LOCKED),
      (SELECT 'removed' WHERE NOT EXISTS (SELECT FROM "pinwork_p1".jobs WHERE app_id = p_app_id AND id = named)
                          AND NOT EXISTS (SELECT FROM "pinwork_p1".finished_jobs WHERE app_id = p_app_id AND id = named))
    ) AS state
    FROM unnest(p_ids) AS named OFFSET 0
  ) each;

  PERFORM "pinwork_p1".nudge_jobs(p_app_id, v_busy, NULL);
  SELECT * INTO ids, reasons FROM "pinwork_p1".note_endings(v_ids, v_endings);
END
$$;

CREATE FUNCTION pinwork_p1.check_room(p_app_id integer, p_id bigint, p_rows integer, p_size integer, OUT refusal text, OUT bytes integer) RETURNS record
    LANGUAGE plpgsql
    AS $$
BEGIN
  SELECT CASE WHEN count(*) + p_rows > 1000 THEN 'too-many' WHEN sum(size) + p_size > 4 * 1024 * 1024 THEN 'too-large' END,
         sum(size) + p_size
  INTO refusal, bytes FROM "pinwork_p1".job_steps WHERE app_id = p_app_id AND job_id = p_id;
END
$$;

CREATE FUNCTION pinwork_p1.claim_jobs(p_queue text, p_kinds text[], p_versions integer[], p_configs jsonb, p_max integer, p_lease uuid, p_lease_ms integer, p_remote boolean, p_priority integer, p_since timestamp with time zone, p_id bigint) RETURNS TABLE(id bigint, app_id integer, app text, queue text, kind text, version integer, payload jsonb, config_id bigint, priority integer, attempt integer, max_attempts integer, timeout_ms integer, key text, order_key text, run_at timestamp with time zone, created_at timestamp with time zone, updated_at timestamp with time zone, started_at timestamp with time zone, lease_expires_at timestamp with time zone, errors jsonb, traceparent text)
    LANGUAGE plpgsql
    AS $$
BEGIN
  -- Waits for a migration here, and not after the statement below has been planned for the table's old shape.
  LOCK "pinwork_p1".jobs IN ROW EXCLUSIVE MODE;
  RETURN QUERY
  SELECT j.id, j.app_id, j.app, j.queue, j.kind, j.version, j.payload, j.config_id,
         j.priority, j.attempt, j.max_attempts, j.timeout_ms, j.key, j.order_key,
         j.run_at, j.created_at, j.updated_at, j.started_at, j.lease_expires_at, j.errors, j.traceparent
  FROM "pinwork_p1".lease_jobs(
    p_queue, p_kinds, p_versions, p_configs, p_max, p_lease, p_lease_ms, p_remote, p_priority, p_since, p_id,
    p_workflows => false
  ) j;
END
$$;

CREATE FUNCTION pinwork_p1.clear_workflows(p_app_id integer, p_ids bigint[]) RETURNS void
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  DELETE FROM "pinwork_p1".job_steps WHERE app_id = p_app_id AND job_id = ANY (p_ids);
  DELETE FROM "pinwork_p1".job_dependencies WHERE app_id = p_app_id AND job_id = ANY (p_ids);
END
$$;

CREATE FUNCTION pinwork_p1.count_attempts(p_attempts pinwork_p1.drawn_attempt[]) RETURNS void
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_waiting "pinwork_p1".drawn_attempt[] := ARRAY(SELECT a FROM unnest(p_attempts) a WHERE waits);
BEGIN
  INSERT INTO "pinwork_p1".canary_tallies (canary_id, step, on_candidate, succeeded, failed)
  SELECT canary_id, CASE WHEN ok THEN c.step ELSE canary_step END, on_candidate,
         CASE WHEN ok THEN jobs ELSE 0 END, CASE WHEN ok THEN 0 ELSE jobs END
  FROM (
    SELECT canary_id, canary_step, on_candidate, ok, count(*) AS jobs FROM unnest(p_attempts)
    WHERE canary_step IS NOT NULL AND ok IS NOT NULL GROUP BY canary_id, canary_step, on_candidate, ok
  ) a, LATERAL (SELECT step, state FROM "pinwork_p1".ref_canaries WHERE id = a.canary_id LIMIT 1) c
  WHERE c.state = 'running';

  IF cardinality(v_waiting) > 0 THEN
    UPDATE "pinwork_p1".jobs SET canary_step = NULL WHERE ctid = ANY (ARRAY(
      SELECT (SELECT ctid FROM "pinwork_p1".jobs WHERE app_id = a.app_id AND id = a.id)
      FROM unnest(v_waiting) a WHERE a.canary_step IS NOT NULL AND NOT a.ok
    ));
    PERFORM "pinwork_p1".take_back_jobs(array_agg(canary_id), array_agg(id)) FROM unnest(v_waiting) WHERE on_candidate;
  END IF;
END
$$;

CREATE FUNCTION pinwork_p1.count_groups(p_running_in text, p_tids tid[]) RETURNS jsonb
    LANGUAGE plpgsql
    AS $$
BEGIN
  RETURN (
    WITH groups AS (
      SELECT app_id, group_key, count(*) FROM (
        SELECT app_id, group_key FROM "pinwork_p1".jobs WHERE stage = 'running' AND queue = p_running_in
        UNION ALL
        SELECT app_id, group_key FROM "pinwork_p1".jobs WHERE ctid = ANY (p_tids)
      ) jobs GROUP BY app_id, group_key
    )
    SELECT jsonb_object_agg(app_id::text || ' ' || group_key, count) FROM (
      SELECT * FROM groups WHERE group_key IS NOT NULL
      UNION ALL
      SELECT app_id, '', sum(count) FROM groups GROUP BY app_id
    ) counts
  );
END
$$;

CREATE FUNCTION pinwork_p1.count_in(counts jsonb, app_id integer, group_key text) RETURNS integer
    LANGUAGE sql IMMUTABLE
    RETURN CASE WHEN (counts IS NULL) THEN 0 ELSE COALESCE(((counts -> (((app_id)::text || ' '::text) || group_key)))::integer, 0) END;

CREATE FUNCTION pinwork_p1.count_subjects(p_app_id integer, p_ref text, p_subjects text[], p_addresses text[], p_oks boolean[], OUT counted integer) RETURNS integer
    LANGUAGE plpgsql
    SET jit TO 'off'
    AS $$
DECLARE
  v_canary record;
BEGIN
  counted := 0;
  SELECT * INTO v_canary FROM "pinwork_p1".live_canary(p_app_id, p_ref);
  IF NOT FOUND THEN
    RETURN;
  END IF;

  WITH firsts AS (
    INSERT INTO "pinwork_p1".canary_subjects (canary_id, step, subject)
    SELECT v_canary.id, CASE WHEN ok THEN v_canary.step ELSE 0 END AS step, hash
    FROM unnest(p_subjects, p_addresses, p_oks) AS reported (subject, address, ok),
         "pinwork_p1".subject_hash(v_canary.salt, subject) AS hash
    WHERE address = CASE WHEN "pinwork_p1".is_on_candidate(hash, v_canary.percent) THEN v_canary.candidate ELSE v_canary.stable END
    -- In one order, so that two reports wait for each other instead of deadlocking.
    ORDER BY step, hash
    ON CONFLICT DO NOTHING
    RETURNING step > 0 AS ok, "pinwork_p1".is_on_candidate(subject, v_canary.percent) AS on_candidate
  ), tallied AS (
    INSERT INTO "pinwork_p1".canary_tallies (canary_id, step, on_candidate, succeeded, failed)
    SELECT v_canary.id, v_canary.step, on_candidate, count(*) FILTER (WHERE ok), count(*) FILTER (WHERE NOT ok)
    FROM firsts GROUP BY on_candidate
  )
  SELECT count(*) INTO counted FROM firsts;
END
$$;

CREATE FUNCTION pinwork_p1.decided_dependents(p_app_id integer, p_ids bigint[], p_reasons text[], OUT ids bigint[], OUT reasons text[]) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  SELECT array_agg(given.id), array_agg(reason) INTO ids, reasons
  FROM unnest(p_ids, p_reasons) AS given (id, reason), LATERAL (
    SELECT stage = 'waiting' AND awaited_signal IS NULL AS held, started_at
    FROM "pinwork_p1".jobs WHERE app_id = p_app_id AND id = given.id LIMIT 1
  ) job
  WHERE CASE
    WHEN reason IS NOT NULL THEN held OR started_at IS NULL
    -- From the newest, since the oldest mostly end first and leave dead index entries behind.
    ELSE held AND (
      SELECT dependency_id FROM "pinwork_p1".job_dependencies WHERE job_id = given.id AND NOT met ORDER BY dependency_id DESC LIMIT 1
    ) IS NULL
  END;
END
$$;

CREATE FUNCTION pinwork_p1.draw_jobs(p_app_id integer, p_runs jsonb, p_pins jsonb) RETURNS jsonb
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_canary record;
BEGIN
  FOR v_canary IN
    SELECT c.*, named.ref, named.places
    FROM (
      SELECT config AS ref, array_agg(place) AS places FROM "pinwork_p1".job_runs(p_runs), generate_series(first, last) AS place
      GROUP BY config
    ) named, "pinwork_p1".live_canary(p_app_id, named.ref) c
    -- The ref may have moved, and got a canary, since it was pinned.
    WHERE c.stable_id = (p_pins -> named.ref -> 'id')::bigint
  LOOP
    p_pins := jsonb_set(p_pins, ARRAY[v_canary.ref, 'canary'], jsonb_build_object(
      'id', v_canary.id, 'step', v_canary.step, 'configId', v_canary.candidate_id, 'address', v_canary.candidate,
      'size', "pinwork_p1".size_of(v_canary.candidate),
      'drawn', (
        SELECT coalesce(jsonb_object_agg(place, true) FILTER (WHERE random() * 100 < v_canary.percent), '{}')
        FROM unnest(v_canary.places) AS place
      )
    ));
  END LOOP;
  RETURN p_pins;
END
$$;

CREATE FUNCTION pinwork_p1.end_canary(p_id bigint, p_actor text, p_state text, p_reason text) RETURNS text[]
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_at      timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_tallies jsonb := "pinwork_p1".sum_canary_tallies(p_id);
  v_canary  "pinwork_p1".ref_canaries;
BEGIN
  UPDATE "pinwork_p1".ref_canaries SET state = p_state, reason = p_reason, ended_at = v_at, tallies = v_tallies
  WHERE id = p_id AND state = 'running' RETURNING * INTO STRICT v_canary;
  PERFORM "pinwork_p1".log_canary(v_canary, p_actor, 'canary.' || p_state);
  RETURN ("pinwork_p1".take_back_batch(p_id)).queues;
END
$$;

CREATE TABLE pinwork_p1.finished_jobs (
    id bigint NOT NULL,
    run_at timestamp with time zone NOT NULL,
    created_at timestamp with time zone NOT NULL,
    finished_at timestamp with time zone NOT NULL,
    app_id integer NOT NULL,
    state pinwork_p1.job_ending NOT NULL,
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
    worker uuid,
    group_key text COLLATE pg_catalog."C",
    progress jsonb,
    logs jsonb,
    canary_id bigint,
    canary_step integer,
    on_candidate boolean
);

CREATE FUNCTION pinwork_p1.ended_in_state(job pinwork_p1.finished_jobs, state text) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN ((state IS NULL) OR CASE state WHEN 'completed'::text THEN (((job).state = 'completed'::pinwork_p1.job_ending) IS TRUE) WHEN 'failed'::text THEN ((job).state = 'failed'::pinwork_p1.job_ending) WHEN 'cancelled'::text THEN ((job).state = 'cancelled'::pinwork_p1.job_ending) WHEN 'quarantined'::text THEN ((job).state = 'quarantined'::pinwork_p1.job_ending) ELSE false END);

CREATE FUNCTION pinwork_p1.enqueue(kind text, data jsonb DEFAULT NULL::jsonb, version integer DEFAULT NULL::integer, app text DEFAULT 'default'::text, queue text DEFAULT NULL::text, priority integer DEFAULT NULL::integer, run_at timestamp with time zone DEFAULT NULL::timestamp with time zone, delay_ms bigint DEFAULT NULL::bigint, max_attempts integer DEFAULT NULL::integer, timeout_ms integer DEFAULT NULL::integer, config text DEFAULT NULL::text, key text DEFAULT NULL::text, on_duplicate text DEFAULT NULL::text, order_key text DEFAULT NULL::text, idempotency_key text DEFAULT NULL::text, "group" text DEFAULT NULL::text, notify boolean DEFAULT NULL::boolean, after bigint[] DEFAULT NULL::bigint[], on_dependency_failure text DEFAULT NULL::text) RETURNS bigint
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET "TimeZone" TO 'UTC'
    AS $_$
DECLARE
  v_data    jsonb := coalesce(data, '{}');
  -- Text arguments bring the collation of the caller's columns, which would clash with Pinwork's. JSON has none.
  v_request jsonb := jsonb_strip_nulls(jsonb_build_object(
    'kind', kind, 'version', coalesce(version, 1), 'app', app, 'queue', queue, 'priority', priority,
    'run_at', date_trunc('milliseconds', run_at), 'delay_ms', delay_ms, 'max_attempts', max_attempts,
    'timeout_ms', timeout_ms, 'config', config, 'key', key, 'on_duplicate', on_duplicate, 'order_key', order_key,
    'idempotency_key', idempotency_key, 'group', "group",
    'after_ids', nullif(after, '{}'), 'on_dependency_failure', on_dependency_failure
  ));
  v_size    integer;
  v_run     jsonb;
  v_id      bigint;
  v_schema  text;
BEGIN
  PERFORM "pinwork_p1".check_arguments(v_request);
  v_size := "pinwork_p1".check_data(v_request, v_data);
  v_run := "pinwork_p1".run_with_defaults(v_request);
  IF v_request ->> 'app' <> 'default' THEN
    SELECT btrim('"pinwork_p1"', '"') || '_p' || p.partition INTO v_schema
    FROM "pinwork_p1".app_placements p WHERE p.app = v_request ->> 'app' AND p.partition > 0;
  END IF;
  IF v_schema IS NOT NULL THEN
    EXECUTE format('SELECT %1$I.enqueue_request($1, $2, $3, $4), CASE WHEN $5 THEN %1$I.hint_at_commit($6) END', v_schema)
    INTO v_id USING v_request, v_run, v_data, v_size, notify IS NOT false, 'queue:' || (v_run ->> 'queue');
    RETURN v_id;
  END IF;

  v_id := "pinwork_p1".enqueue_request(v_request, v_run, v_data, v_size);
  IF notify IS NOT false THEN
    PERFORM "pinwork_p1".hint_at_commit('queue:' || (v_run ->> 'queue'));
  END IF;
  RETURN v_id;
END
$_$;

CREATE FUNCTION pinwork_p1.enqueue_jobs(p_app text, p_actor text, p_runs jsonb, p_payloads jsonb, p_sizes integer[], p_configs text[], OUT ids text[], OUT duplicates integer[], OUT pins jsonb, OUT at timestamp with time zone) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $_$
DECLARE
  v_app_id integer := "pinwork_p1".hold_application(p_app);
  v_ids    bigint[];
  v_keyed  record;
  v_met    record;
  v_events text[];
  v_logged text;
  v_canary boolean;
  v_waits  boolean := p_runs @? '$[*].after_ids';
BEGIN
  at := date_trunc('milliseconds', clock_timestamp());
  duplicates := '{}';
  IF v_app_id IS NULL THEN
    RETURN;
  END IF;

  pins := '{}';
  IF cardinality(p_configs) > 0 THEN
    SELECT coalesce(jsonb_object_agg(name, jsonb_build_object('id', c.id, 'size', c.size, 'address', c.address)), '{}'),
           EXISTS (SELECT FROM "pinwork_p1".ref_canaries WHERE app_id = v_app_id AND ref = ANY (p_configs) AND state = 'running')
    INTO pins, v_canary
    FROM (SELECT name, "pinwork_p1".find_config(v_app_id, name) AS id FROM unnest(p_configs) AS name OFFSET 0) named,
         LATERAL (SELECT id, size, address FROM "pinwork_p1".configs WHERE id = named.id FOR KEY SHARE) c;
    IF NOT pins ?& p_configs THEN
      RETURN;
    ELSIF v_canary THEN
      pins := "pinwork_p1".draw_jobs(v_app_id, p_runs, pins);
    END IF;
  END IF;

  IF v_waits AND "pinwork_p1".unknown_dependency(v_app_id, p_runs) IS NOT NULL THEN
    RETURN;
  END IF;

  v_ids := ARRAY(SELECT nextval('"pinwork_p1".job_numbers') FROM generate_series(1, cardinality(p_sizes)));
  ids := v_ids;

  IF NOT p_runs @? '$[*].key' THEN
    INSERT INTO "pinwork_p1".jobs
    SELECT * FROM "pinwork_p1".requested_jobs(v_app_id, p_app, p_runs, p_payloads, p_sizes, v_ids, pins, at);

    IF jsonb_array_length(p_runs) = 1 THEN
      v_logged := "pinwork_p1".append_events(v_app_id, p_app, p_actor, '{job.enqueued}', ids, ARRAY[
        jsonb_build_object('kind', p_runs -> 0 -> 'kind', 'queue', p_runs -> 0 -> 'queue')
      ]);
    ELSE
      PERFORM "pinwork_p1".append_events(v_app_id, p_app, p_actor, '{job.enqueued}', ids, ARRAY(
        SELECT jsonb_build_object('kind', kind, 'queue', queue) FROM "pinwork_p1".job_runs(p_runs), generate_series(first, last)
      ));
    END IF;
  ELSE
    -- Waits for a migration now, and not with rows in hand that the table no longer fits.
    LOCK "pinwork_p1".jobs IN ROW EXCLUSIVE MODE;
    -- In the order of their keys, so that two batches wait for each other instead of deadlocking.
    FOR v_keyed IN
      SELECT job, place::integer, coalesce(replace, false) AS replace
      FROM (
        SELECT job, row_number() OVER (ORDER BY job.id) AS place
        FROM "pinwork_p1".requested_jobs(v_app_id, p_app, p_runs, p_payloads, p_sizes, v_ids, pins, at) job
      ) jobs JOIN (
        SELECT generate_series(first, last) AS place, replace FROM "pinwork_p1".job_runs(p_runs)
      ) settings USING (place)
      ORDER BY (job).key, place
    LOOP
      v_met := "pinwork_p1".insert_keyed_job(v_keyed.job, v_keyed.replace);
      ids[v_keyed.place] := v_met.job_id;
      v_events[v_keyed.place] := v_met.event;
      IF v_met.event IS DISTINCT FROM 'job.enqueued' THEN
        duplicates := duplicates || v_keyed.place;
      END IF;
    END LOOP;

    PERFORM "pinwork_p1".append_events(
      v_app_id, p_app, p_actor, array_agg(v_events[place]), array_agg(ids[place]),
      array_agg(jsonb_build_object('kind', kind, 'queue', queue))
    )
    FROM "pinwork_p1".job_runs(p_runs), generate_series(first, last) AS place
    WHERE v_events[place] IS NOT NULL;
  END IF;

  IF v_waits THEN
    PERFORM "pinwork_p1".add_dependencies(p_actor, v_app_id, p_runs, ids::bigint[], v_ids);
  END IF;
  IF p_runs @? '$[*].order_key' THEN
    INSERT INTO "pinwork_p1".line_nudges (app_id, order_key)
    SELECT DISTINCT v_app_id, order_key FROM "pinwork_p1".job_runs(p_runs) WHERE order_key IS NOT NULL;
  END IF;
END
$_$;

CREATE FUNCTION pinwork_p1.enqueue_request(p_request jsonb, p_run jsonb, p_data jsonb, p_size integer) RETURNS bigint
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_app    text := p_request ->> 'app';
  v_config text := p_request ->> 'config';
  v_key    text := p_request ->> 'idempotency_key';
  v_app_id integer := "pinwork_p1".hold_application(v_app);
  v_id     bigint;
  v_answer record;
BEGIN
  IF v_app_id IS NULL THEN
    RAISE undefined_object USING MESSAGE = format('There is no application %s', to_json(v_app));
  END IF;
  IF v_key IS NOT NULL THEN
    v_id := "pinwork_p1".take_idempotency_key(v_app_id, v_key, jsonb_build_array(p_request, p_data));
    IF v_id IS NOT NULL THEN
      RETURN v_id;
    END IF;
  END IF;

  v_answer := "pinwork_p1".enqueue_jobs(
    v_app, NULL, jsonb_build_array(p_run), jsonb_build_array(p_data), ARRAY[p_size], array_remove(ARRAY[v_config], NULL)
  );
  v_id := v_answer.ids[1];
  IF v_id IS NULL AND (v_config IS NULL OR v_answer.pins ? v_config) THEN
    RAISE undefined_object USING MESSAGE = format(
      'There is no job %s in the application %s', "pinwork_p1".unknown_dependency(v_app_id, jsonb_build_array(p_run)), to_json(v_app)
    );
  ELSIF v_id IS NULL THEN
    RAISE undefined_object USING MESSAGE = format(
      'There is no %s %s in the application %s',
      CASE strpos(v_config, ':') WHEN 0 THEN 'ref' ELSE 'config' END, to_json(v_config), to_json(v_app)
    );
  END IF;

  IF v_key IS NOT NULL THEN
    UPDATE "pinwork_p1".idempotency_keys SET answer = json_build_object('id', v_id::text)
    WHERE app_id = v_app_id AND operation = 'enqueueFromSql' AND key = v_key;
  END IF;
  RETURN v_id;
END
$$;

CREATE FUNCTION pinwork_p1.enter_partition(p_first_shard bigint, p_writes boolean) RETURNS boolean
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
  IF current_setting('pinwork_partition.entered', true) = '"pinwork_p1"' THEN
    RETURN true;
  END IF;
  IF p_writes THEN
    PERFORM lock_shard_metadata(5, ARRAY[p_first_shard]);
  END IF;
  PERFORM FROM pg_dist_placement JOIN pg_dist_local_group USING (groupid) WHERE shardid = p_first_shard;
  IF NOT FOUND OR NOT p_writes THEN
    RETURN FOUND;
  END IF;

  -- A snapshot from before the lock would not show a move. Locking the row fails if there has been one.
  IF current_setting('transaction_isolation') <> 'read committed' THEN
    PERFORM FROM pg_dist_placement WHERE shardid = p_first_shard FOR SHARE;
  END IF;
  IF NOT "pinwork_p1".has_numbers((SELECT numbers_from FROM "pinwork_p1".this_partition)) THEN
    PERFORM "pinwork_p1".start_numbers();
  END IF;
  PERFORM set_config('pinwork_partition.entered', '"pinwork_p1"', true);
  RETURN true;
END
$$;

CREATE FUNCTION pinwork_p1.erase_jobs(p_app text, p_actor text, p_ids bigint[]) RETURNS void
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_app_id integer := "pinwork_p1".hold_application(p_app);
  v_erased record;
BEGIN
  WITH erased AS (DELETE FROM "pinwork_p1".finished_jobs WHERE app_id = v_app_id AND id = ANY (p_ids) RETURNING id, kind, queue)
  SELECT array_agg(id::text) AS ids, array_agg(to_jsonb(erased) - 'id') AS data INTO v_erased FROM erased;
  PERFORM "pinwork_p1".append_events(v_app_id, p_app, p_actor, '{job.deleted}', v_erased.ids, v_erased.data);
  PERFORM "pinwork_p1".forget_jobs(p_actor, v_app_id, v_erased.ids::bigint[], 'erased');
END
$$;

CREATE FUNCTION pinwork_p1.erase_saved_jobs(p_app text, p_after text) RETURNS text
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  c_blank CONSTANT jsonb := '{"key": null, "orderKey": null, "group": null, "errors": [], "progress": null, "result": null}';
  v_app_id integer := "pinwork_p1".hold_application(p_app);
  v_last   text;
  v_keys   text[];
BEGIN
  SELECT max(key), array_agg(key) FILTER (WHERE NOT EXISTS (
    SELECT FROM "pinwork_p1".jobs WHERE app_id = v_app_id AND id = saved.job_id
  ) AND NOT EXISTS (
    SELECT FROM "pinwork_p1".finished_jobs WHERE app_id = v_app_id AND id = saved.job_id
  )) INTO v_last, v_keys
  FROM (
    SELECT key, (answer ->> 'id')::bigint AS job_id FROM "pinwork_p1".idempotency_keys
    WHERE app_id = v_app_id AND operation = 'enqueueDocument' AND key > p_after ORDER BY key LIMIT 1000
  ) saved;

  UPDATE "pinwork_p1".idempotency_keys SET answer = jsonb_set(answer::jsonb || c_blank, '{payload, data}', 'null')::json
  WHERE app_id = v_app_id AND operation = 'enqueueDocument' AND key = ANY (v_keys)
    AND answer::jsonb <> jsonb_set(answer::jsonb || c_blank, '{payload, data}', 'null');
  RETURN v_last;
END
$$;

CREATE FUNCTION pinwork_p1.expected_of_argument(name text, value text) RETURNS text
    LANGUAGE sql STABLE
    RETURN CASE WHEN (name = ANY (ARRAY['app'::text, 'queue'::text])) THEN CASE WHEN ((length(value) > 128) OR (value !~ '^[A-Za-z0-9_][A-Za-z0-9._-]*$'::text)) THEN 'a name of 1 to 128 letters, digits, "_", "." and "-" that does not start with "." or "-"'::text ELSE NULL::text END WHEN (name = 'kind'::text) THEN CASE WHEN (((length(value) < 1) OR (length(value) > 128)) OR (value ~ '[\u0001-\u001f\u007f-\u009f\u2028\u2029]|@[0-9]+$'::text)) THEN '1 to 128 printable characters that do not end in @ and a number'::text ELSE NULL::text END WHEN (name = ANY (ARRAY['version'::text, 'max_attempts'::text, 'timeout_ms'::text])) THEN CASE WHEN ((value)::integer < 1) THEN 'at least 1'::text ELSE NULL::text END WHEN (name = 'priority'::text) THEN CASE WHEN (((value)::integer < '-1000'::integer) OR ((value)::integer > 1000)) THEN 'a number from -1000 to 1000'::text ELSE NULL::text END WHEN (name = 'delay_ms'::text) THEN CASE WHEN (((value)::bigint < 0) OR ((value)::bigint > '3153600000000'::bigint)) THEN 'a number from 0 to 3153600000000, which is a hundred years'::text ELSE NULL::text END WHEN (name = 'run_at'::text) THEN CASE WHEN ((EXTRACT(year FROM ((value)::timestamp with time zone AT TIME ZONE 'UTC'::text)) < (1)::numeric) OR (EXTRACT(year FROM ((value)::timestamp with time zone AT TIME ZONE 'UTC'::text)) > (9999)::numeric)) THEN 'a time between the years 1 and 9999'::text ELSE NULL::text END WHEN (name = ANY (ARRAY['config'::text, 'key'::text, 'order_key'::text, 'idempotency_key'::text, 'group'::text])) THEN CASE WHEN ((octet_length(value) < 1) OR (octet_length(value) > 256)) THEN '1 to 256 bytes'::text ELSE NULL::text END WHEN (name = 'on_duplicate'::text) THEN CASE WHEN (value <> ALL (ARRAY['keep'::text, 'replace'::text])) THEN '"keep" or "replace"'::text ELSE NULL::text END WHEN (name = 'on_dependency_failure'::text) THEN CASE WHEN (value <> ALL (ARRAY['wait'::text, 'cancel'::text, 'run'::text])) THEN '"wait", "cancel" or "run"'::text ELSE NULL::text END ELSE NULL::text END;

CREATE FUNCTION pinwork_p1.expiry_message(job pinwork_p1.jobs) RETURNS text
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
  IF job.lease_expires_at >= job.started_at + "pinwork_p1".milliseconds(job.timeout_ms) THEN
    IF job.remote THEN
      RETURN format('Timed out after %s ms', job.timeout_ms);
    ELSIF EXISTS (
      SELECT FROM "pinwork_p1".seen_workers
      WHERE id = job.worker AND last_seen_at > job.lease_expires_at - "pinwork_p1".milliseconds(job.lease_ms * 0.6)
    ) THEN
      RETURN format('Timed out after %s ms, while a handler blocked its worker''s event loop', job.timeout_ms);
    END IF;
  END IF;
  RETURN 'The lease expired: its worker died, or lost the database' || CASE WHEN job.crashes > 0 THEN format(
    '. That has now happened %s times while this job ran, so it may be what kills its worker', job.crashes + 1
  ) ELSE '' END;
END
$$;

CREATE FUNCTION pinwork_p1.failed_example(p_id bigint, p_candidate text, OUT job_id text, OUT undecodable boolean) RETURNS record
    LANGUAGE plpgsql STABLE
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  SELECT id, "pinwork_p1".blames_config(errors, p_candidate) INTO job_id, undecodable FROM (
    (SELECT id, errors FROM "pinwork_p1".finished_jobs WHERE canary_id = p_id AND on_candidate AND state = 'quarantined' LIMIT 1)
    UNION ALL
    (SELECT id, errors FROM "pinwork_p1".finished_jobs WHERE canary_id = p_id AND on_candidate AND state = 'failed' LIMIT 1)
    UNION ALL
    (SELECT id, errors FROM "pinwork_p1".jobs WHERE canary_id = p_id AND on_candidate ORDER BY stage LIMIT 10000)
  ) jobs
  WHERE errors IS NOT NULL LIMIT 1;
END
$$;

CREATE FUNCTION pinwork_p1.find_config(app_id integer, address_or_ref text) RETURNS bigint
    LANGUAGE plpgsql STABLE STRICT
    AS $$
BEGIN
  IF strpos(address_or_ref, ':') > 0 THEN
    RETURN (
      SELECT c.id FROM "pinwork_p1".configs c
      WHERE c.app_id = find_config.app_id
        AND c.digest = split_part(address_or_ref, ':', 2)
        AND c.address = address_or_ref
    );
  END IF;
  RETURN (
    SELECT r.config_id FROM "pinwork_p1".rollouts r
    WHERE r.app_id = find_config.app_id AND r.ref = address_or_ref
    ORDER BY r.number DESC
    LIMIT 1
  );
END
$$;

CREATE FUNCTION pinwork_p1.find_jobs(p_app text, p_filter pinwork_p1.job_filter, p_from bigint, p_before bigint, p_limit integer, p_finished boolean) RETURNS TABLE(app_id integer, id bigint, bytes integer)
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_custom_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_app_id  integer := (SELECT a.id FROM "pinwork_p1".applications a WHERE a.name = p_app);
  v_running boolean := p_filter.state IS NOT DISTINCT FROM 'running';
BEGIN
  RETURN QUERY
  SELECT job.* FROM "pinwork_p1".applications a, LATERAL (
    (SELECT j.app_id, j.id, "pinwork_p1".payload_bytes(j.payload, j.weight) FROM "pinwork_p1".jobs j
     WHERE NOT v_running AND p_filter.key IS NULL AND j.app_id = a.id AND j.id >= p_from AND j.id < p_before
       AND "pinwork_p1".in_state(j, p_filter.state) AND "pinwork_p1".fits_filter(j, p_filter)
     ORDER BY j.id DESC LIMIT p_limit)
    UNION ALL
    -- One unfinished job at most has a key.
    (SELECT j.app_id, j.id, 0 FROM "pinwork_p1".jobs j
     WHERE NOT v_running AND j.app_id = a.id AND j.key = p_filter.key AND (j.id >= p_from AND j.id < p_before) IS TRUE
       AND "pinwork_p1".in_state(j, p_filter.state) AND "pinwork_p1".fits_filter(j, p_filter)
     LIMIT 1)
    UNION ALL
    (SELECT f.app_id, f.id, "pinwork_p1".payload_bytes(f.payload, f.weight) FROM "pinwork_p1".finished_jobs f
     WHERE p_finished AND f.app_id = a.id AND f.id >= p_from AND f.id < p_before
       AND "pinwork_p1".ended_in_state(f, p_filter.state) AND "pinwork_p1".fits_filter(f, p_filter)
     ORDER BY f.id DESC LIMIT p_limit)
  ) job
  WHERE p_app IS NULL OR a.name = p_app
  UNION ALL
  -- Running jobs are few, and have one index for all applications.
  SELECT j.app_id, j.id, 0 FROM "pinwork_p1".jobs j
  WHERE v_running AND j.stage = 'running' AND "pinwork_p1".fits_filter(j, p_filter)
    AND ((p_app IS NULL OR j.app_id = v_app_id) AND j.id >= p_from AND j.id < p_before) IS TRUE
  ORDER BY 2 DESC LIMIT p_limit;
END
$$;

CREATE FUNCTION pinwork_p1.fits_filter(job anyelement, f pinwork_p1.job_filter) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    AS $$
  SELECT (
    (f.kind IS NULL OR job.kind = f.kind) AND (f.queue IS NULL OR job.queue = f.queue)
    AND (f.key IS NULL OR job.key = f.key) AND (f.order_key IS NULL OR job.order_key = f.order_key)
    AND (f.group_key IS NULL OR job.group_key = f.group_key) AND (f.config_ids IS NULL OR job.config_id = ANY (f.config_ids))
    AND (f.created_after IS NULL OR job.created_at > f.created_after)
    AND (f.created_before IS NULL OR job.created_at < f.created_before)
    AND (f.data IS NULL OR job.payload @> f.data)
  ) IS TRUE
$$;

CREATE FUNCTION pinwork_p1.fitting_jobs(p_tids tid[], p_max_cost integer) RETURNS tid[]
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
    SELECT ctid AS tid FROM "pinwork_p1".jobs WHERE ctid = ANY (p_tids) ORDER BY -priority, run_at, id
  LOOP
    v_tids := v_tids || v_job.tid;
    v_cost := v_cost + (
      SELECT "pinwork_p1".handling_cost(concat(payload, errors, progress, (SELECT document FROM "pinwork_p1".configs WHERE id = config_id), (
        SELECT string_agg(name || coalesce(value::text, ''), ',') FROM "pinwork_p1".job_steps
        WHERE j.workflow AND app_id = j.app_id AND job_id = j.id
      )))
      FROM "pinwork_p1".jobs j WHERE ctid = v_job.tid
    );
    EXIT WHEN v_cost >= p_max_cost;
  END LOOP;
  RETURN v_tids;
END
$$;

CREATE FUNCTION pinwork_p1.fold_canary_tallies() RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    AS $$
BEGIN
  IF pg_try_advisory_xact_lock('"pinwork_p1".canary_tallies'::regclass::oid::integer, 0) THEN
    WITH folded AS (
      DELETE FROM "pinwork_p1".canary_tallies WHERE ctid = ANY (ARRAY(
        SELECT ctid FROM (
          SELECT ctid, count(*) OVER (PARTITION BY canary_id, step, on_candidate) FROM "pinwork_p1".canary_tallies
          WHERE canary_id = ANY (ARRAY(SELECT id FROM "pinwork_p1".ref_canaries WHERE state = 'running'))
        ) tallies WHERE count > 1
      ))
      RETURNING *
    )
    INSERT INTO "pinwork_p1".canary_tallies (canary_id, step, on_candidate, succeeded, failed)
    SELECT canary_id, step, on_candidate, sum(succeeded), sum(failed) FROM folded GROUP BY canary_id, step, on_candidate;
  END IF;
END
$$;

CREATE FUNCTION pinwork_p1.fold_tallies() RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    AS $$
BEGIN
  IF pg_try_advisory_xact_lock('"pinwork_p1".job_tallies'::regclass::oid::integer, 0) THEN
    WITH folded AS (
      DELETE FROM "pinwork_p1".job_tallies WHERE ctid = ANY (ARRAY(
        SELECT ctid FROM (
          SELECT ctid, count(*) OVER (PARTITION BY app_id, queue, state) FROM "pinwork_p1".job_tallies
        ) tallies WHERE count > 1
      ))
      RETURNING *
    )
    INSERT INTO "pinwork_p1".job_tallies (jobs, app_id, queue, state)
    SELECT sum(jobs), app_id, queue, state FROM folded GROUP BY app_id, queue, state HAVING sum(jobs) <> 0;
  END IF;
END
$$;

CREATE FUNCTION pinwork_p1.forget_jobs(p_actor text, p_app_id integer, p_ids bigint[], p_how text) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_noted record;
BEGIN
  PERFORM "pinwork_p1".clear_workflows(p_app_id, p_ids);
  v_noted := "pinwork_p1".note_endings(p_ids, array_fill(p_how, ARRAY[coalesce(cardinality(p_ids), 0)]));
  PERFORM "pinwork_p1".advance_dependents(p_actor, p_app_id, v_noted.ids, v_noted.reasons);
END
$$;

CREATE TABLE pinwork_p1.queues (
    name text NOT NULL COLLATE pg_catalog."C",
    paused boolean DEFAULT false NOT NULL,
    concurrency integer,
    concurrency_per_app integer,
    rate_limit integer,
    rate_per_ms integer,
    concurrency_per_group integer,
    group_rate_limit integer,
    group_rate_per_ms integer,
    CONSTRAINT queues_check CHECK (((rate_limit IS NULL) = (rate_per_ms IS NULL))),
    CONSTRAINT queues_check1 CHECK (((group_rate_limit IS NULL) = (group_rate_per_ms IS NULL))),
    CONSTRAINT queues_concurrency_check CHECK ((concurrency > 0)),
    CONSTRAINT queues_concurrency_per_app_check CHECK ((concurrency_per_app > 0)),
    CONSTRAINT queues_concurrency_per_group_check CHECK ((concurrency_per_group > 0)),
    CONSTRAINT queues_group_rate_limit_check CHECK ((group_rate_limit > 0)),
    CONSTRAINT queues_group_rate_per_ms_check CHECK ((group_rate_per_ms > 0)),
    CONSTRAINT queues_rate_limit_check CHECK ((rate_limit > 0)),
    CONSTRAINT queues_rate_per_ms_check CHECK ((rate_per_ms > 0))
);

CREATE FUNCTION pinwork_p1.group_rate_wait(p_queue pinwork_p1.queues) RETURNS interval
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_window interval := "pinwork_p1".milliseconds(p_queue.group_rate_per_ms);
BEGIN
  RETURN (
    SELECT v_window / 20 FROM "pinwork_p1".group_turns
    WHERE queue = p_queue.name AND served_at > clock_timestamp() - 2 * v_window
      AND EXISTS (
        SELECT FROM "pinwork_p1".jobs j
        WHERE "pinwork_p1".awaits_turn(j) AND "pinwork_p1".turn_key(j) COLLATE "C" BETWEEN p_queue.name || ' ' AND p_queue.name || ' :'
      )
    LIMIT 1
  );
END
$$;

CREATE FUNCTION pinwork_p1.handling_cost(json_text text) RETURNS bigint
    LANGUAGE sql IMMUTABLE
    RETURN (((17)::bigint * octet_length(json_text)) - ((16)::bigint * octet_length(replace(replace(replace(json_text, ','::text, ''::text), '['::text, ''::text), '{'::text, ''::text))));

CREATE FUNCTION pinwork_p1.has_more_urgent(p_queue text, p_rank integer) RETURNS boolean
    LANGUAGE plpgsql
    AS $$
BEGIN
  RETURN EXISTS (SELECT FROM "pinwork_p1".jobs j WHERE "pinwork_p1".is_in_order(j) AND queue = p_queue AND -priority < p_rank);
END
$$;

CREATE FUNCTION pinwork_p1.has_numbers(p_from bigint) RETURNS boolean
    LANGUAGE plpgsql
    AS $$
BEGIN
  RETURN coalesce(pg_sequence_last_value(to_regclass('"pinwork_p1".job_numbers')) - p_from BETWEEN 0 AND 5000000000, false);
END
$$;

CREATE FUNCTION pinwork_p1.hint_at_commit(p_topic text) RETURNS boolean
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_period bigint := floor(extract(epoch FROM transaction_timestamp()) * 20);
  v_share  bigint := hashtextextended(p_topic COLLATE "C", v_period) & 63;
BEGIN
  IF NOT pg_try_advisory_xact_lock(hashtextextended('"pinwork_p1".hints', v_period * 64 + v_share)) THEN
    RETURN false;
  END IF;
  -- Postgres would refuse the commit once a listener that is stuck has filled its queue.
  IF pg_notification_queue_usage() > 0.5 THEN
    RETURN false;
  END IF;
  PERFORM pg_notify('"pinwork_p1"', 'shared ' || p_topic);
  RETURN true;
END
$$;

CREATE FUNCTION pinwork_p1.hold_application(p_app text) RETURNS integer
    LANGUAGE plpgsql
    AS $$
BEGIN
  IF p_app = 'default' THEN
    RETURN (SELECT id FROM "pinwork_p1".applications WHERE name = p_app);
  END IF;
  RETURN (SELECT id FROM "pinwork_p1".applications WHERE name = p_app FOR KEY SHARE);
END
$$;

CREATE FUNCTION pinwork_p1.hold_partition() RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
  PERFORM FROM "pinwork_p1".this_partition;
END
$$;

CREATE FUNCTION pinwork_p1.if_readable(known jsonb, config_id bigint) RETURNS SETOF boolean
    LANGUAGE sql STABLE
    AS $$
  SELECT true WHERE config_id IS NULL OR known IS NULL
    OR (SELECT c.version <= (known -> c.kind)::integer FROM "pinwork_p1".configs c WHERE c.id = config_id)
$$;

CREATE FUNCTION pinwork_p1.in_state(job pinwork_p1.jobs, state text) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN ((state IS NULL) OR ((state = 'pending'::text) AND ((job).stage <> 'running'::pinwork_p1.job_stage)) OR ((state = 'running'::text) AND ((job).stage = 'running'::pinwork_p1.job_stage)));

CREATE FUNCTION pinwork_p1.indexed_jobs(p_filter pinwork_p1.job_filter) RETURNS tid[]
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_custom_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'on'
    SET jit TO 'off'
    AS $_$
DECLARE
  c_jobs CONSTANT integer := 20000;
  v_keys text[] := nullif(array_remove(ARRAY[p_filter.key, p_filter.order_key, p_filter.group_key], NULL), '{}');
  -- The index holds only strings, numbers, booleans and nulls. Asked for none of them, it would be read whole.
  v_data jsonb := CASE WHEN p_filter.data @? 'strict $.** ? (@.type() != "object" && @.type() != "array")' THEN p_filter.data END;
  v_tids tid[];
BEGIN
  IF (v_keys IS NOT NULL OR v_data IS NOT NULL)
    AND (SELECT indisvalid FROM pg_index WHERE indexrelid = to_regclass('"pinwork_p1".finished_jobs_search'))
  THEN
    v_tids := ARRAY(
      SELECT ctid FROM "pinwork_p1".finished_jobs
      WHERE (v_keys IS NULL OR array_remove(ARRAY[key, order_key, group_key], NULL) @> v_keys)
        AND (v_data IS NULL OR payload @> v_data)
      LIMIT c_jobs + 1
    );
    IF cardinality(v_tids) <= c_jobs THEN
      RETURN v_tids;
    END IF;
  END IF;

  IF p_filter.config_ids IS NOT NULL THEN
    v_tids := ARRAY(
      SELECT ctid FROM "pinwork_p1".finished_jobs WHERE config_id = ANY (p_filter.config_ids) ORDER BY config_id LIMIT c_jobs + 1
    );
    IF cardinality(v_tids) <= c_jobs THEN
      RETURN v_tids;
    END IF;
  END IF;

  -- A job ends after it is created.
  IF p_filter.created_after IS NOT NULL THEN
    v_tids := ARRAY(
      SELECT job.ctid FROM unnest(enum_range(NULL::"pinwork_p1".job_ending)) AS ending, LATERAL (
        SELECT ctid FROM "pinwork_p1".finished_jobs WHERE state = ending AND finished_at > p_filter.created_after
        ORDER BY finished_at LIMIT c_jobs + 1
      ) job
      WHERE p_filter.state IS NULL OR ending::text = p_filter.state LIMIT c_jobs + 1
    );
    IF cardinality(v_tids) <= c_jobs THEN
      RETURN v_tids;
    END IF;
  END IF;
  RETURN NULL;
END
$_$;

CREATE FUNCTION pinwork_p1.insert_keyed_job(job pinwork_p1.jobs, replace boolean, OUT job_id bigint, OUT event text) RETURNS record
    LANGUAGE plpgsql
    AS $$
DECLARE
  twin      record;
  same_line boolean;
BEGIN
  LOOP
    INSERT INTO "pinwork_p1".jobs SELECT job.* ON CONFLICT (app_id, key) WHERE key IS NOT NULL DO NOTHING;
    IF FOUND THEN
      job_id := job.id;
      event := 'job.enqueued';
      RETURN;
    END IF;

    IF NOT replace THEN
      SELECT id INTO job_id FROM "pinwork_p1".jobs WHERE app_id = job.app_id AND key = job.key;
      EXIT WHEN FOUND;
      CONTINUE;
    END IF;

    SELECT ctid, id, stage, order_key, workflow INTO twin
    FROM "pinwork_p1".jobs WHERE app_id = job.app_id AND key = job.key FOR UPDATE;
    CONTINUE WHEN NOT FOUND;

    IF twin.stage = 'running' THEN
      UPDATE "pinwork_p1".jobs SET key = NULL WHERE ctid = twin.ctid;
      CONTINUE;
    END IF;

    -- The job keeps its place in a line that it stays in.
    same_line := coalesce(twin.order_key = job.order_key, false);
    UPDATE "pinwork_p1".jobs
    SET queue = job.queue, lane = job.lane, kind = job.kind, version = job.version, payload = job.payload,
        weight = job.weight, config_id = job.config_id, priority = job.priority, run_at = job.run_at,
        attempt = 0, crashes = NULL, max_attempts = job.max_attempts, timeout_ms = job.timeout_ms,
        backoff_base_ms = job.backoff_base_ms, backoff_max_ms = job.backoff_max_ms,
        order_key = job.order_key, traceparent = job.traceparent, updated_at = job.updated_at,
        group_key = job.group_key, progress = NULL, logs = NULL, workflow = NULL, awaited_signal = NULL,
        canary_id = job.canary_id, canary_step = job.canary_step, on_candidate = job.on_candidate,
        turn = CASE WHEN same_line THEN turn ELSE job.turn END,
        stage = CASE WHEN same_line THEN "pinwork_p1".pending_stage(stage = 'blocked', job.run_at, job.updated_at)
                     ELSE job.stage END
    WHERE ctid = twin.ctid;

    -- Its steps, signals and dependencies were those of the old payload.
    IF twin.workflow THEN
      PERFORM "pinwork_p1".clear_workflows(job.app_id, ARRAY[twin.id]);
    END IF;
    IF twin.order_key IS NOT NULL AND NOT same_line THEN
      INSERT INTO "pinwork_p1".line_nudges (app_id, order_key) VALUES (job.app_id, twin.order_key);
    END IF;
    job_id := twin.id;
    event := 'job.replaced';
    RETURN;
  END LOOP;
END
$$;

CREATE FUNCTION pinwork_p1.is_current(given uuid, lease uuid) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN (NOT (given IS DISTINCT FROM lease));

CREATE FUNCTION pinwork_p1.is_in_order(job pinwork_p1.jobs) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN (CASE WHEN ((job).lane >= 0) THEN (job).stage ELSE NULL::pinwork_p1.job_stage END = 'ready'::pinwork_p1.job_stage);

CREATE FUNCTION pinwork_p1.is_on_candidate(hash bytea, percent integer) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN ((((('x'::text || encode(substr(hash, 1, 6), 'hex'::text)))::bit(48))::bigint % (100)::bigint) < percent);

CREATE FUNCTION pinwork_p1.is_withdrawn(state text) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN (state = ANY (ARRAY['rolled-back'::text, 'aborted'::text]));

CREATE FUNCTION pinwork_p1.job_runs(runs jsonb) RETURNS SETOF pinwork_p1.job_run
    LANGUAGE sql STABLE
    AS $$
  SELECT * FROM jsonb_populate_recordset(NULL::"pinwork_p1".job_run, runs)
$$;

CREATE FUNCTION pinwork_p1.jobs_ahead(p_count integer, p_queue text, p_kinds text[], p_versions integer[], p_rank integer, p_since timestamp with time zone, p_id bigint, p_configs jsonb, p_max_suspicion integer, p_app_id integer) RETURNS TABLE(tid tid, writer xid, app_id integer, rank integer, run_at timestamp with time zone, id bigint, wanted boolean)
    LANGUAGE sql STABLE
    AS $$
  SELECT j.ctid, j.xmin, app_id, -priority, run_at, id,
         (kind, version) IN (SELECT * FROM unnest(p_kinds, p_versions))
           AND "pinwork_p1".may_take(j, p_max_suspicion, p_app_id, true)
           AND EXISTS (SELECT FROM "pinwork_p1".if_readable(p_configs, j.config_id))
  FROM "pinwork_p1".jobs j
  WHERE "pinwork_p1".is_in_order(j) AND queue = p_queue AND (-priority, run_at, id) > (p_rank, p_since, p_id)
  ORDER BY -priority, run_at, id LIMIT p_count
$$;

CREATE FUNCTION pinwork_p1.keep_apart(p_worker uuid, p_tids tid[], OUT suspect tid, OUT suspicion integer) RETURNS record
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_process uuid := (SELECT process FROM "pinwork_p1".seen_workers WHERE id = p_worker);
  v_running integer;
BEGIN
  IF v_process IS NULL THEN
    suspicion := 2;
    RETURN;
  END IF;
  PERFORM pg_advisory_xact_lock('"pinwork_p1".seen_workers'::regclass::oid::integer, hashtext(v_process::text));

  SELECT max("pinwork_p1".suspicion(j)) INTO v_running FROM "pinwork_p1".jobs j
  WHERE stage = 'running' AND crashes IS NOT NULL
    AND (SELECT process FROM "pinwork_p1".seen_workers WHERE id = j.worker) = v_process;
  suspicion := CASE v_running WHEN 2 THEN 0 ELSE 1 END;

  IF v_running IS NULL THEN
    SELECT CASE "pinwork_p1".suspicion(j) WHEN 2 THEN ctid END INTO suspect FROM "pinwork_p1".jobs j
    WHERE ctid = ANY (p_tids) AND crashes IS NOT NULL ORDER BY -priority, run_at, id LIMIT 1;
  END IF;
END
$$;

CREATE FUNCTION pinwork_p1.keep_blocked_worker(p_worker uuid) RETURNS TABLE(id text, kind text, timed_out boolean)
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_at     timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_queues text[];
BEGIN
  UPDATE "pinwork_p1".seen_workers w SET last_seen_at = v_at WHERE w.id = p_worker RETURNING queues INTO v_queues;

  RETURN QUERY
  UPDATE "pinwork_p1".jobs j
  SET lease_expires_at = greatest(lease_expires_at, "pinwork_p1".lease_expiry(v_at, lease_ms, true, started_at, timeout_ms))
  WHERE ctid = ANY (ARRAY(
    SELECT ctid FROM "pinwork_p1".jobs WHERE stage = 'running' AND queue = ANY (v_queues) AND worker = p_worker
    FOR UPDATE SKIP LOCKED
  ))
  RETURNING j.id::text, j.kind::text, v_at + "pinwork_p1".milliseconds(lease_ms) > started_at + "pinwork_p1".milliseconds(timeout_ms);
END
$$;

CREATE FUNCTION pinwork_p1.keep_needed_job() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
  IF EXISTS (
    SELECT FROM "pinwork_p1".job_dependencies d
    WHERE dependency_id = OLD.id AND EXISTS (SELECT FROM "pinwork_p1".jobs WHERE app_id = d.app_id AND id = d.job_id OFFSET 0)
  ) THEN
    RETURN NULL;
  END IF;
  PERFORM "pinwork_p1".forget_jobs(NULL, OLD.app_id, ARRAY[OLD.id], 'pruned');
  RETURN OLD;
END
$$;

CREATE FUNCTION pinwork_p1.knows_config(known jsonb, config_id bigint) RETURNS boolean
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
  RETURN EXISTS (SELECT FROM "pinwork_p1".if_readable(known, config_id));
END
$$;

CREATE FUNCTION pinwork_p1.limits_groups(queue pinwork_p1.queues) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN (((queue).concurrency_per_group IS NOT NULL) OR ((queue).group_rate_limit IS NOT NULL));

CREATE FUNCTION pinwork_p1.lane_of(queue pinwork_p1.queues, app_id integer) RETURNS integer
    LANGUAGE sql IMMUTABLE
    RETURN CASE WHEN pinwork_p1.limits_groups(queue) THEN '-1'::integer WHEN ((queue).concurrency_per_app IS NOT NULL) THEN app_id ELSE 0 END;

CREATE FUNCTION pinwork_p1.last_event_position() RETURNS bigint
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
  RETURN coalesce(
    (SELECT max(last_position) FROM "pinwork_p1".event_batches),
    (SELECT pruned_through FROM "pinwork_p1".event_horizon)
  );
END
$$;

CREATE FUNCTION pinwork_p1.milliseconds(n double precision) RETURNS interval
    LANGUAGE sql IMMUTABLE
    RETURN (n * '00:00:00.001'::interval);

CREATE FUNCTION pinwork_p1.lease_expiry(at timestamp with time zone, lease_ms integer, remote boolean, started_at timestamp with time zone, timeout_ms integer) RETURNS timestamp with time zone
    LANGUAGE sql STABLE
    RETURN LEAST((at + pinwork_p1.milliseconds((lease_ms)::double precision)), CASE WHEN remote THEN (started_at + pinwork_p1.milliseconds((timeout_ms)::double precision)) ELSE NULL::timestamp with time zone END);

CREATE FUNCTION pinwork_p1.lease_jobs(p_queue text, p_kinds text[], p_versions integer[], p_configs jsonb, p_max integer, p_lease uuid, p_lease_ms integer, p_remote boolean, p_priority integer, p_since timestamp with time zone, p_id bigint, p_worker uuid DEFAULT NULL::uuid, p_max_suspicion integer DEFAULT NULL::integer, p_app_id integer DEFAULT NULL::integer, p_workflows boolean DEFAULT true) RETURNS SETOF pinwork_p1.jobs
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  c_max_bytes CONSTANT integer := 16 * 1024 * 1024;
  v_queue    "pinwork_p1".queues;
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
  SELECT * INTO v_queue FROM "pinwork_p1".queues WHERE name = p_queue;
  IF v_queue.paused THEN
    RETURN;
  END IF;

  IF p_since IS NULL THEN
    PERFORM "pinwork_p1".advance_queue(p_queue);
  END IF;
  IF EXISTS (SELECT FROM "pinwork_p1".dependency_nudges) THEN
    PERFORM "pinwork_p1".advance_workflows(p_queue);
  END IF;
  IF EXISTS (SELECT FROM "pinwork_p1".line_nudges) THEN
    PERFORM "pinwork_p1".advance_lines(p_queue);
    v_since := NULL;
  END IF;
  IF p_since IS NULL THEN
    PERFORM "pinwork_p1".move_to_lanes(p_queue, v_queue);
  END IF;

  IF "pinwork_p1".limits_groups(v_queue) THEN
    v_tids := "pinwork_p1".take_turns(p_queue, p_kinds, p_versions, p_max, p_configs, p_max_suspicion, p_app_id, p_workflows);
    v_tids := coalesce(v_tids, '{}');
  ELSE
    IF num_nonnulls(v_queue.concurrency, v_queue.concurrency_per_app, v_queue.rate_limit) > 0 THEN
      SELECT * INTO v_room, v_cap FROM "pinwork_p1".admit_jobs(p_queue, p_max);
      IF v_room <= 0 THEN
        RETURN;
      END IF;
      v_rooms := ARRAY[v_room];
      v_since := NULL;
    END IF;

    -- Release 1 goes without jobs_in_order, as it may call this while an upgrade is still building that index.
    v_in_order := p_workflows AND (v_cap IS NOT NULL OR cardinality(p_kinds) > 1);
    IF v_since IS NOT NULL AND (NOT v_in_order OR "pinwork_p1".has_more_urgent(p_queue, v_rank)) THEN
      PERFORM FROM generate_subscripts(p_kinds, 1) AS shape, LATERAL (
        SELECT FROM "pinwork_p1".jobs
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
      v_tids := "pinwork_p1".lock_in_order(
        p_queue, p_kinds, p_versions, v_room, v_cap, v_rank, v_since, v_id, p_configs, p_max_suspicion, p_app_id
      );
    END IF;
  END IF;

  IF cardinality(v_tids) = 0 THEN
    RETURN;
  ELSIF v_tids IS NOT NULL THEN
    SELECT sum(weight), count(crashes) > 0, array_agg(canary_id) FILTER (WHERE on_candidate)
    INTO v_bytes, v_crash, v_trials FROM "pinwork_p1".jobs WHERE ctid = ANY (v_tids);
  ELSE
    -- Each lane and shape is a range of the index. Share the room out among them before locking
    -- anything: locking the first jobs of every range would hide the surplus from other workers.
    IF v_cap IS NOT NULL THEN
      SELECT * INTO v_lanes, v_shapes, v_rooms FROM "pinwork_p1".share_lanes(
        p_queue, p_kinds, p_versions, v_room, v_cap, p_configs, p_max_suspicion, p_app_id, p_workflows
      );
    ELSIF cardinality(p_kinds) > 1 THEN
      SELECT * INTO v_lanes, v_shapes, v_rooms FROM "pinwork_p1".share_room(
        p_queue, p_kinds, p_versions, v_room, v_lanes, v_rooms, v_rank, v_since, v_id,
        p_configs, p_max_suspicion, p_app_id, p_workflows
      );
    END IF;

    SELECT array_agg(job.ctid), sum(job.weight), count(job.crashes) > 0, array_agg(job.canary_id) FILTER (WHERE job.on_candidate)
    INTO v_tids, v_bytes, v_crash, v_trials
    FROM generate_subscripts(v_lanes, 1) AS share, LATERAL (
      SELECT j.ctid, weight, crashes, canary_id, on_candidate FROM "pinwork_p1".jobs j, "pinwork_p1".if_readable(p_configs, j.config_id)
      WHERE stage = 'ready' AND queue = p_queue AND lane = v_lanes[share]
        AND kind = p_kinds[v_shapes[share]] AND version = p_versions[v_shapes[share]]
        AND (-priority, run_at, id) > (v_rank, v_since, v_id) AND "pinwork_p1".may_take(j, p_max_suspicion, p_app_id, p_workflows)
      ORDER BY -priority, run_at, id LIMIT v_rooms[share] FOR UPDATE OF j SKIP LOCKED
    ) job;
  END IF;
  IF v_trials IS NOT NULL THEN
    SELECT * INTO v_tids, v_bytes FROM "pinwork_p1".take_back_claimed(v_trials, p_configs, v_tids, v_bytes);
  END IF;
  IF v_tids IS NULL THEN
    RETURN;
  END IF;

  IF v_crash AND p_max_suspicion IS NULL THEN
    v_apart := "pinwork_p1".keep_apart(p_worker, v_tids);
    IF v_apart.suspect IS NULL THEN
      -- Choosing afresh, and not from these, keeps the jobs that must wait from hiding those behind them.
      RETURN QUERY SELECT * FROM "pinwork_p1".lease_jobs(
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
        FROM "pinwork_p1".jobs WHERE ctid = ANY (v_tids)
      ) locked
      WHERE bytes_before < c_max_bytes
    );
  END IF;

  -- Jobs that weigh little and have no errors fit, whatever they are made of.
  IF p_remote AND cardinality(v_tids) > 1 THEN
    IF v_bytes > c_max_bytes / 64 OR EXISTS (SELECT FROM "pinwork_p1".jobs WHERE ctid = ANY (v_tids) AND errors IS NOT NULL) THEN
      v_tids := "pinwork_p1".fitting_jobs(v_tids, c_max_bytes);
    END IF;
  END IF;

  v_at := date_trunc('milliseconds', clock_timestamp());
  IF v_queue.rate_limit IS NOT NULL THEN
    INSERT INTO "pinwork_p1".queue_starts (queue, started_at, jobs, total)
    VALUES (p_queue, v_at, cardinality(v_tids), cardinality(v_tids) + coalesce(
      (SELECT total FROM "pinwork_p1".queue_starts WHERE queue = p_queue ORDER BY started_at DESC, total DESC LIMIT 1), 0));
  END IF;
  IF "pinwork_p1".limits_groups(v_queue) THEN
    PERFORM "pinwork_p1".note_group_starts(v_queue, p_app_id, v_tids, v_at);
  END IF;

  RETURN QUERY
  UPDATE "pinwork_p1".jobs
  SET stage = 'running', attempt = attempt + 1, started_at = v_at, updated_at = v_at,
      lease = p_lease, lease_ms = p_lease_ms, remote = p_remote, worker = p_worker, awaited_signal = NULL,
      lease_expires_at = "pinwork_p1".lease_expiry(v_at, p_lease_ms, p_remote, v_at, timeout_ms)
  WHERE ctid = ANY (v_tids)
  RETURNING *;
END
$$;

CREATE FUNCTION pinwork_p1.list_dependencies(p_app_id integer, p_id bigint, p_after bigint, p_limit integer, OUT ids text[], OUT more boolean) RETURNS record
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_id    bigint;
  v_bytes bigint := 0;
BEGIN
  ids := '{}';
  more := false;
  FOR v_id IN
    SELECT dependency_id FROM "pinwork_p1".job_dependencies
    WHERE app_id = p_app_id AND job_id = p_id AND dependency_id > p_after ORDER BY dependency_id LIMIT p_limit + 1
  LOOP
    more := cardinality(ids) = p_limit OR v_bytes >= 4 * 1024 * 1024;
    EXIT WHEN more;
    ids := ids || v_id::text;
    v_bytes := v_bytes + coalesce(
      (SELECT octet_length(concat(payload, errors, result)) FROM "pinwork_p1".finished_jobs WHERE app_id = p_app_id AND id = v_id),
      (SELECT octet_length(concat(payload, errors)) FROM "pinwork_p1".jobs WHERE app_id = p_app_id AND id = v_id),
      0
    );
  END LOOP;
END
$$;

CREATE FUNCTION pinwork_p1.list_jobs(p_app text, p_state text, p_kind text, p_queue text, p_before bigint, p_limit integer) RETURNS TABLE(app_id integer, id bigint, more boolean)
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
  v_filter "pinwork_p1".job_filter;
BEGIN
  v_filter.state := p_state;
  v_filter.kind := p_kind;
  v_filter.queue := p_queue;
  RETURN QUERY
  SELECT unnest(page.app_ids), unnest(page.ids), page.next IS NOT NULL
  FROM "pinwork_p1".page_of_jobs(p_app, v_filter, p_before, p_limit, false) page;
END
$$;

CREATE FUNCTION pinwork_p1.live_canary(p_app_id integer, p_ref text) RETURNS TABLE(id bigint, step integer, percent integer, salt uuid, stable_id bigint, stable text, candidate_id bigint, candidate text)
    LANGUAGE plpgsql STABLE ROWS 1
    AS $$
BEGIN
  RETURN QUERY
  SELECT c.id, c.step, (c.steps -> c.step - 1 -> 'percent')::integer, c.salt, c.stable_id, c.stable, c.candidate_id, c.candidate
  FROM "pinwork_p1".ref_canaries c
  WHERE c.app_id = p_app_id AND c.ref = p_ref AND c.state = 'running' AND c.deadline_at > statement_timestamp()
    AND c.rollout = (SELECT max(r.number) FROM "pinwork_p1".rollouts r WHERE r.app_id = p_app_id AND r.ref = p_ref);
END
$$;

CREATE FUNCTION pinwork_p1.lock_in_order(p_queue text, p_kinds text[], p_versions integer[], p_room integer, p_cap integer, p_rank integer, p_since timestamp with time zone, p_id bigint, p_configs jsonb, p_max_suspicion integer, p_app_id integer) RETURNS tid[]
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_reach   integer := 2 * p_room + 20;
  v_running jsonb := CASE WHEN p_cap IS NOT NULL THEN "pinwork_p1".count_groups(p_queue, NULL) END;
BEGIN
  -- Jobs that cannot start gather at the front, so the first ten tell whether it is worth reading on.
  PERFORM FROM (
    SELECT count(*) - least(count(*) FILTER (WHERE wanted), p_cap - "pinwork_p1".count_in(v_running, app_id, '')) AS stuck
    FROM "pinwork_p1".jobs_ahead(10, p_queue, p_kinds, p_versions, p_rank, p_since, p_id, p_configs, p_max_suspicion, p_app_id)
    GROUP BY app_id
  ) apps HAVING sum(stuck) > 5;
  IF FOUND THEN
    RETURN NULL;
  END IF;

  RETURN (
    WITH ahead AS MATERIALIZED (
      SELECT * FROM "pinwork_p1".jobs_ahead(
        v_reach, p_queue, p_kinds, p_versions, p_rank, p_since, p_id, p_configs, p_max_suspicion, p_app_id
      )
    ), allowed AS (
      SELECT tid, writer FROM ahead WHERE wanted AND p_cap IS NULL
      UNION ALL (
        SELECT tid, writer FROM (
          SELECT *, row_number() OVER (PARTITION BY app_id ORDER BY rank, run_at, id ROWS UNBOUNDED PRECEDING) AS in_app
          FROM ahead WHERE wanted AND p_cap IS NOT NULL
        ) numbered
        WHERE in_app <= p_cap - "pinwork_p1".count_in(v_running, app_id, '') ORDER BY rank, run_at, id
      )
    ), locked AS (
      -- A job that has been written since it was read is passed over, like one that is locked.
      SELECT job.tid FROM allowed, LATERAL (
        SELECT j.ctid AS tid FROM "pinwork_p1".jobs j WHERE j.ctid = allowed.tid AND j.xmin = allowed.writer FOR UPDATE SKIP LOCKED
      ) job
      LIMIT p_room
    )
    SELECT CASE WHEN count(*) = p_room OR (SELECT count(*) FROM ahead) < v_reach THEN coalesce(array_agg(tid), '{}') END
    FROM locked
  );
END
$$;

CREATE FUNCTION pinwork_p1.lock_matching(p_app text, p_filter pinwork_p1.job_filter, p_ids bigint[], OUT locked bigint[], OUT busy bigint[]) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_custom_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_app_id integer := "pinwork_p1".hold_application(p_app);
BEGIN
  busy := '{}';
  IF p_filter.state NOT IN ('pending', 'running') THEN
    locked := ARRAY(
      SELECT id FROM "pinwork_p1".finished_jobs f
      WHERE app_id = v_app_id AND id = ANY (p_ids) AND "pinwork_p1".ended_in_state(f, p_filter.state) IS TRUE
        AND "pinwork_p1".fits_filter(f, p_filter)
      ORDER BY id FOR UPDATE
    );
    RETURN;
  END IF;

  IF cardinality(p_ids) = 1 THEN
    PERFORM FROM "pinwork_p1".jobs WHERE app_id = v_app_id AND id = p_ids[1] FOR UPDATE;
  END IF;
  locked := ARRAY(
    SELECT id FROM "pinwork_p1".jobs j
    WHERE app_id = v_app_id AND id = ANY (p_ids) AND "pinwork_p1".in_state(j, p_filter.state) IS TRUE AND "pinwork_p1".fits_filter(j, p_filter)
    FOR UPDATE SKIP LOCKED
  );
  IF cardinality(p_ids) > greatest(1, cardinality(locked)) THEN
    busy := ARRAY(
      SELECT id FROM "pinwork_p1".jobs j
      WHERE app_id = v_app_id AND id = ANY (p_ids) AND "pinwork_p1".in_state(j, p_filter.state) IS TRUE AND id <> ALL (locked)
    );
  END IF;
END
$$;

CREATE TABLE pinwork_p1.ref_canaries (
    id bigint NOT NULL,
    stable_id bigint NOT NULL,
    candidate_id bigint NOT NULL,
    created_at timestamp with time zone NOT NULL,
    deadline_at timestamp with time zone NOT NULL,
    step_started_at timestamp with time zone NOT NULL,
    step_met_at timestamp with time zone,
    ended_at timestamp with time zone,
    app_id integer NOT NULL,
    rollout integer NOT NULL,
    step integer NOT NULL,
    salt uuid NOT NULL,
    app text NOT NULL COLLATE pg_catalog."C",
    ref text NOT NULL COLLATE pg_catalog."C",
    state text NOT NULL,
    stable text NOT NULL,
    candidate text NOT NULL,
    steps jsonb NOT NULL,
    message text,
    reason text,
    tallies jsonb,
    CONSTRAINT ref_canaries_check CHECK (((state = 'running'::text) = (ended_at IS NULL))),
    CONSTRAINT ref_canaries_state_check CHECK ((state = ANY (ARRAY['running'::text, 'promoted'::text, 'rolled-back'::text, 'aborted'::text])))
);

CREATE FUNCTION pinwork_p1.log_canary(canary pinwork_p1.ref_canaries, actor text, type text) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
  PERFORM "pinwork_p1".append_events(canary.app_id, canary.app, actor, ARRAY[type], ARRAY[canary.ref], ARRAY[
    jsonb_strip_nulls(jsonb_build_object(
      'id', canary.id::text, 'stable', canary.stable, 'candidate', canary.candidate, 'step', canary.step,
      'percent', canary.steps -> canary.step - 1 -> 'percent', 'reason', canary.reason
    ))
  ]);
END
$$;

CREATE FUNCTION pinwork_p1.log_taken_back(canary pinwork_p1.ref_canaries, ids text[], kinds text[], queues text[]) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
  PERFORM "pinwork_p1".append_events(canary.app_id, canary.app, NULL, '{job.repinned}', ids, ARRAY(
    SELECT jsonb_build_object(
      'kind', kind, 'queue', queue, 'from', canary.candidate, 'to', canary.stable, 'canary', canary.id::text
    ) FROM unnest(kinds, queues) AS job (kind, queue)
  ));
END
$$;

CREATE FUNCTION pinwork_p1.mark_present() RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
  INSERT INTO "pinwork_p1".last_maintenance (last_seen_at)
  SELECT now() WHERE NOT EXISTS (SELECT FROM "pinwork_p1".last_maintenance WHERE last_seen_at > now() - interval '4 seconds')
  ON CONFLICT (singleton) DO UPDATE SET last_seen_at = excluded.last_seen_at;
END
$$;

CREATE FUNCTION pinwork_p1.suspicion(job pinwork_p1.jobs) RETURNS integer
    LANGUAGE sql IMMUTABLE
    RETURN CASE WHEN ((job).crashes IS NULL) THEN 0 WHEN (((job).crashes > 1) OR (((job).attempt + (((job).stage <> 'running'::pinwork_p1.job_stage))::integer) >= (job).max_attempts)) THEN 2 ELSE 1 END;

CREATE FUNCTION pinwork_p1.may_take(job pinwork_p1.jobs, max_suspicion integer, only_app integer, workflows boolean) RETURNS boolean
    LANGUAGE sql STABLE
    RETURN (((only_app IS NULL) OR ((job).app_id = only_app)) AND (workflows OR ((job).workflow IS NULL)) AND ((max_suspicion IS NULL) OR (pinwork_p1.suspicion(job) <= max_suspicion)));

CREATE FUNCTION pinwork_p1.move_jobs_forward(p_page bigint) RETURNS integer
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_limit tid := format('(%s,0)', p_page);
  v_tids  tid[] := ARRAY(
    SELECT ctid FROM "pinwork_p1".jobs WHERE ctid > v_limit AND lease IS NULL LIMIT 100 FOR UPDATE SKIP LOCKED
  );
  v_count integer := cardinality(v_tids);
BEGIN
  FOR i IN 1..100 LOOP
    EXIT WHEN cardinality(v_tids) = 0;
    WITH moved AS (UPDATE "pinwork_p1".jobs SET weight = weight WHERE ctid = ANY (v_tids) RETURNING ctid AS tid)
    SELECT ARRAY(SELECT tid FROM moved WHERE tid > v_limit) INTO v_tids;
  END LOOP;
  RETURN v_count - cardinality(v_tids);
END
$$;

CREATE FUNCTION pinwork_p1.move_to_lanes(p_name text, p_queue pinwork_p1.queues) RETURNS integer
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_tids tid[] := ARRAY(
    SELECT job.ctid FROM (VALUES (-1, -1), (0, 0), (1, 2147483647)) AS lanes (first, last), LATERAL (
      SELECT ctid FROM "pinwork_p1".jobs WHERE stage = 'ready' AND queue = p_name AND lane BETWEEN first AND last
      FOR UPDATE SKIP LOCKED
    ) job
    WHERE first <> "pinwork_p1".lane_of(p_queue, 1) LIMIT 5000
  );
BEGIN
  IF cardinality(v_tids) > 0 THEN
    UPDATE "pinwork_p1".jobs SET lane = "pinwork_p1".lane_of(p_queue, app_id) WHERE ctid = ANY (v_tids);
  END IF;
  RETURN cardinality(v_tids);
END
$$;

CREATE FUNCTION pinwork_p1.needed_jobs(p_ids bigint[]) RETURNS bigint[]
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  RETURN ARRAY(
    SELECT DISTINCT dependency_id FROM "pinwork_p1".job_dependencies d
    WHERE dependency_id = ANY (p_ids) AND (met OR ending IS NULL)
      AND EXISTS (SELECT FROM "pinwork_p1".jobs WHERE app_id = d.app_id AND id = d.job_id OFFSET 0)
  );
END
$$;

CREATE FUNCTION pinwork_p1.next_app_id() RETURNS integer
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_id integer;
BEGIN
  UPDATE "pinwork_p1".this_partition SET last_app_id = last_app_id + 1 RETURNING last_app_id INTO v_id;
  RETURN v_id;
END
$$;

CREATE FUNCTION pinwork_p1.next_due_ms(p_queue text) RETURNS double precision
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_queue  "pinwork_p1".queues;
  v_groups interval;
  v_at     timestamptz := clock_timestamp();
BEGIN
  SELECT * INTO v_queue FROM "pinwork_p1".queues WHERE name = p_queue;
  IF v_queue.paused THEN
    RETURN NULL;
  END IF;
  IF v_queue.group_rate_limit IS NOT NULL THEN
    v_groups := "pinwork_p1".group_rate_wait(v_queue);
  END IF;
  RETURN 1000 * extract(epoch FROM least(
    (SELECT min(run_at) FROM "pinwork_p1".jobs WHERE stage = 'scheduled' AND queue = p_queue),
    (SELECT min(started_at) FROM "pinwork_p1".queue_starts WHERE queue = p_queue) + "pinwork_p1".milliseconds(v_queue.rate_per_ms + 1.0),
    v_at + v_groups,
    (SELECT v_at FROM "pinwork_p1".line_nudges LIMIT 1),
    (SELECT v_at FROM "pinwork_p1".dependency_nudges LIMIT 1)
  ) - v_at);
END
$$;

CREATE FUNCTION pinwork_p1.next_in_line(p_app_id integer, p_order_key text) RETURNS TABLE(tid tid, writer xid)
    LANGUAGE sql STABLE
    AS $$
  SELECT j.ctid, j.xmin FROM "pinwork_p1".jobs j WHERE app_id = p_app_id AND order_key = p_order_key AND stage = 'blocked'
  ORDER BY turn LIMIT 1
$$;

CREATE FUNCTION pinwork_p1.next_number() RETURNS bigint
    LANGUAGE plpgsql
    AS $$
BEGIN
  RETURN nextval('"pinwork_p1".job_numbers');
END
$$;

CREATE FUNCTION pinwork_p1.next_token_id() RETURNS bigint
    LANGUAGE plpgsql
    AS $$
BEGIN
  RETURN nextval('"pinwork_p1".tokens_id_seq');
END
$$;

CREATE FUNCTION pinwork_p1.note_endings(p_ids bigint[], p_endings text[], OUT ids bigint[], OUT reasons text[]) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  WITH noted AS (
    UPDATE "pinwork_p1".job_dependencies d SET ending = CASE WHEN e.gone THEN 'gone' ELSE e.ending END
    FROM (SELECT *, ending IN ('pruned', 'erased', 'removed') AS gone FROM unnest(p_ids, p_endings) AS given (id, ending)) e
    WHERE d.dependency_id = ANY (ARRAY[e.id]) AND (d.ending IS NULL OR e.gone)
    RETURNING d.job_id, d.met, "pinwork_p1".cancel_reason(e.id, e.ending, d.on_failure) AS reason
  )
  SELECT array_agg(job_id), array_agg(reason) INTO ids, reasons
  FROM (SELECT job_id, min(reason) AS reason FROM noted WHERE met OR reason IS NOT NULL GROUP BY job_id ORDER BY job_id) each;
END
$$;

CREATE FUNCTION pinwork_p1.note_group_starts(p_queue pinwork_p1.queues, p_app_id integer, p_tids tid[], p_at timestamp with time zone) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
  INSERT INTO "pinwork_p1".group_turns (queue, only_app, kind, version, priority, app_id, group_key, served_at)
  SELECT queue, coalesce(p_app_id, 0), kind, version, priority, app_id, coalesce(group_key, ''), clock_timestamp()
  FROM "pinwork_p1".jobs WHERE ctid = p_tids[cardinality(p_tids)]
  ON CONFLICT (queue, only_app, kind, version, priority) DO UPDATE
  SET app_id = excluded.app_id, group_key = excluded.group_key, served_at = excluded.served_at;

  IF p_queue.group_rate_limit IS NOT NULL THEN
    INSERT INTO "pinwork_p1".group_starts (queue, app_id, group_key, started_at, jobs, total)
    SELECT p_queue.name, app_id, group_key, p_at, count(*), count(*) + coalesce((
      SELECT total FROM "pinwork_p1".group_starts s
      WHERE s.group_key = j.group_key AND s.app_id = j.app_id AND queue = p_queue.name
      ORDER BY started_at DESC, total DESC LIMIT 1
    ), 0)
    FROM "pinwork_p1".jobs j WHERE ctid = ANY (p_tids) AND group_key IS NOT NULL GROUP BY app_id, group_key;
  END IF;
END
$$;

CREATE FUNCTION pinwork_p1.notify_unless_prepared(p_channel text, p_payload text) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
  IF current_setting('application_name') NOT LIKE 'citus_internal%' THEN
    PERFORM pg_notify(p_channel, p_payload);
  END IF;
END
$$;

CREATE FUNCTION pinwork_p1.nudge_jobs(p_app_id integer, p_ids bigint[], p_reasons text[]) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_xact bigint := txid_current();
BEGIN
  FOR i IN 1..coalesce(cardinality(p_ids), 0) BY 1000 LOOP
    INSERT INTO "pinwork_p1".dependency_nudges (xact, app_id, job_ids, reasons)
    VALUES (v_xact, p_app_id, p_ids[i:i + 999], p_reasons[i:i + 999]);
  END LOOP;
END
$$;

CREATE FUNCTION pinwork_p1.number_events(max_rows integer DEFAULT 10000) RETURNS integer
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  head     bigint;
  numbered integer;
BEGIN
  IF NOT EXISTS (SELECT FROM "pinwork_p1".event_batches WHERE last_position IS NULL) THEN
    RETURN 0;
  END IF;

  -- The statements below take their snapshots after the lock, so they see the last holder's work.
  PERFORM pg_advisory_xact_lock('"pinwork_p1".event_batches'::regclass::oid::integer, 0);
  head := "pinwork_p1".last_event_position();

  UPDATE "pinwork_p1".event_batches b
  SET last_position = head + pending.running_size
  FROM (
    SELECT ctid, sum(size) OVER (ORDER BY seq ROWS UNBOUNDED PRECEDING) AS running_size
    FROM "pinwork_p1".event_batches
    WHERE last_position IS NULL
    ORDER BY seq
    LIMIT max_rows
  ) pending
  WHERE b.ctid = pending.ctid;

  GET DIAGNOSTICS numbered = ROW_COUNT;
  RETURN numbered;
END
$$;

CREATE FUNCTION pinwork_p1.oldest_due_jobs(p_queue text, p_app_id integer) RETURNS TABLE(kind text, version integer, run_at timestamp with time zone)
    LANGUAGE sql STABLE
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
  WITH RECURSIVE firsts AS (
    SELECT -2 AS lane, '' COLLATE "C" AS kind, 0 AS version, 0 AS rank, NULL::timestamptz AS run_at
    UNION ALL
    SELECT next.* FROM firsts f, LATERAL (
      SELECT j.lane, j.kind, j.version, -j.priority, j.run_at FROM "pinwork_p1".jobs j
      WHERE j.stage = 'ready' AND j.queue = p_queue
        AND (j.lane, j.kind, j.version, -j.priority) >= (f.lane, f.kind, f.version, f.rank + 1)
        AND (p_app_id IS NULL OR j.app_id = p_app_id)
      ORDER BY j.lane, j.kind, j.version, -j.priority, j.run_at LIMIT 1
    ) next
  )
  SELECT kind, version, min(run_at) FROM (
    SELECT kind, version, run_at FROM firsts WHERE lane > -2
    UNION ALL
    (SELECT kind, version, run_at FROM "pinwork_p1".jobs
     WHERE stage = 'scheduled' AND queue = p_queue AND run_at <= now() AND (p_app_id IS NULL OR app_id = p_app_id)
     ORDER BY run_at LIMIT 100)
  ) due
  GROUP BY kind, version
$$;

CREATE FUNCTION pinwork_p1.open_lanes(p_queue text, p_kinds text[], p_versions integer[], p_cap integer, p_configs jsonb, p_max_suspicion integer, p_app_id integer, p_workflows boolean, OUT lanes integer[], OUT rooms integer[]) RETURNS record
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_running jsonb := "pinwork_p1".count_groups(p_queue, NULL);
BEGIN
  WITH RECURSIVE heads (lane, kind, version, rank, run_at, id, room, wanted) AS (
    SELECT coalesce(p_app_id, 1) - 1, '' COLLATE "C", 0, 0, NULL::timestamptz, NULL::bigint, 0, false
    UNION ALL
    SELECT head.* FROM heads last, LATERAL (
      SELECT j.lane, j.kind, j.version, -j.priority, j.run_at, j.id, l.room, r.wanted
      FROM "pinwork_p1".jobs j, LATERAL (SELECT p_cap - "pinwork_p1".count_in(v_running, j.lane, '') AS room) l, LATERAL (
        SELECT l.room > 0 AND j.lane = coalesce(p_app_id, j.lane)
           AND (j.kind, j.version) IN (SELECT * FROM unnest(p_kinds, p_versions)) AS wanted
      ) r
      WHERE stage = 'ready' AND queue = p_queue
        AND (j.lane, j.kind, j.version) > (last.lane + (last.room <= 0)::integer, CASE WHEN last.room > 0 THEN last.kind ELSE '' END, last.version)
        AND (
          "pinwork_p1".may_take(j, p_max_suspicion, p_app_id, p_workflows)
          AND EXISTS (SELECT FROM "pinwork_p1".if_readable(p_configs, j.config_id))
          OR NOT r.wanted
        )
      ORDER BY j.lane, j.kind, j.version, -j.priority, j.run_at, j.id LIMIT 1
    ) head
    WHERE last.lane <= coalesce(p_app_id, last.lane)
  )
  SELECT array_agg(lane), array_agg(room) INTO lanes, rooms FROM (
    SELECT lane, room FROM (
      SELECT DISTINCT ON (lane) * FROM heads WHERE wanted ORDER BY lane, rank, run_at, id
    ) firsts ORDER BY rank, run_at, id
  ) ordered;
END
$$;

CREATE FUNCTION pinwork_p1.page_of_jobs(p_app text, p_filter pinwork_p1.job_filter, p_before bigint, p_limit integer, p_bounded boolean, OUT app_ids integer[], OUT ids bigint[], OUT next bigint) RETURNS record
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_bytes bigint := 0;
BEGIN
  SELECT * INTO app_ids, ids, next FROM "pinwork_p1".search_jobs(p_app, p_filter, p_before, p_limit, p_bounded);
  -- Row by row, so that no result beyond the page is written out to be measured.
  FOR place IN 1..cardinality(ids) - 1 LOOP
    v_bytes := v_bytes + (
      SELECT weight + octet_length(concat(errors, progress, result)) FROM "pinwork_p1".finished_jobs
      WHERE app_id = app_ids[place] AND id = ids[place]
      UNION ALL
      SELECT weight + octet_length(concat(errors, progress)) FROM "pinwork_p1".jobs WHERE app_id = app_ids[place] AND id = ids[place]
      LIMIT 1
    );
    IF v_bytes >= 4 * 1024 * 1024 THEN
      next := ids[place];
      app_ids := app_ids[:place];
      ids := ids[:place];
      RETURN;
    END IF;
  END LOOP;
END
$$;

CREATE FUNCTION pinwork_p1.pass_on_endings(p_actor text, p_app_ids integer[], p_ids bigint[], p_places integer[]) RETURNS text[]
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_ended record;
  v_noted record;
  v_woken text[] := '{}';
BEGIN
  FOR v_ended IN
    SELECT app_id, array_agg(id) AS ids, array_agg(state::text) AS endings, array_agg(DISTINCT queue) AS queues
    FROM unnest(p_places) AS place, LATERAL (
      SELECT app_id, id, state, queue FROM "pinwork_p1".finished_jobs WHERE app_id = p_app_ids[place] AND id = p_ids[place] LIMIT 1
    ) job
    GROUP BY app_id
  LOOP
    -- A transaction with one snapshot cannot see the dependents that were added since it began.
    IF current_setting('transaction_isolation') <> 'read committed' THEN
      PERFORM "pinwork_p1".nudge_jobs(v_ended.app_id, v_ended.ids, NULL);
    END IF;
    v_noted := "pinwork_p1".note_endings(v_ended.ids, v_ended.endings);
    CONTINUE WHEN v_noted.ids IS NULL;
    -- Any claim reads the nudges, and these jobs' own queues are sure to have workers.
    v_woken := v_woken || v_ended.queues || "pinwork_p1".advance_dependents(p_actor, v_ended.app_id, v_noted.ids, v_noted.reasons);
  END LOOP;
  RETURN v_woken;
END
$$;

CREATE FUNCTION pinwork_p1.pass_on_turns(p_lines jsonb) RETURNS text[]
    LANGUAGE plpgsql
    AS $_$
DECLARE
  -- Under an older snapshot, locking a job that has changed since would fail the transaction.
  v_current boolean := current_setting('transaction_isolation') = 'read committed';
  v_tids    tid[];
BEGIN
  WITH heads AS MATERIALIZED (
    SELECT place, line.app_id, line.order_key, CASE WHEN v_current AND (ended -> 2)::boolean THEN (
      SELECT job.tid FROM "pinwork_p1".next_in_line(line.app_id, line.order_key) next, LATERAL (
        SELECT j.ctid AS tid FROM "pinwork_p1".jobs j WHERE j.ctid = next.tid AND j.xmin = next.writer FOR UPDATE SKIP LOCKED
      ) job
    ) END AS tid
    FROM jsonb_path_query(p_lines, '$[*][*]') WITH ORDINALITY AS lines (ended, place),
         LATERAL (SELECT (ended -> 0)::integer AS app_id, ended ->> 1 AS order_key OFFSET 0) line
  ), nudged AS (
    INSERT INTO "pinwork_p1".line_nudges (app_id, order_key) SELECT app_id, order_key FROM heads WHERE tid IS NULL OR place = 1
  )
  SELECT array_agg(tid) INTO v_tids FROM heads WHERE tid IS NOT NULL;
  RETURN "pinwork_p1".unblock_jobs(v_tids);
END
$_$;

CREATE FUNCTION pinwork_p1.payload_bytes(payload jsonb, weight integer) RETURNS integer
    LANGUAGE sql STABLE
    RETURN CASE WHEN (pg_column_compression(payload) IS NULL) THEN pg_column_size(payload) ELSE weight END;

CREATE FUNCTION pinwork_p1.pending_stage(blocked boolean, run_at timestamp with time zone, at timestamp with time zone) RETURNS pinwork_p1.job_stage
    LANGUAGE sql IMMUTABLE
    RETURN CASE WHEN blocked THEN 'blocked'::pinwork_p1.job_stage WHEN (run_at > at) THEN 'scheduled'::pinwork_p1.job_stage ELSE 'ready'::pinwork_p1.job_stage END;

CREATE FUNCTION pinwork_p1.place_application() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
  IF TG_OP = 'DELETE' THEN
    DELETE FROM "pinwork_p1".app_placements WHERE app = OLD.name;
    RETURN NULL;
  END IF;
  INSERT INTO "pinwork_p1".app_placements (app, partition, hash, created_at) VALUES (NEW.name, 0, NEW.hash, NEW.created_at)
  ON CONFLICT DO NOTHING;
  IF NOT FOUND THEN
    RAISE unique_violation USING
      MESSAGE = format('The application "%s" is in another partition. Provide Partitions.layer to reach it', NEW.name);
  END IF;
  RETURN NULL;
END
$$;

CREATE FUNCTION pinwork_p1.prune_groups() RETURNS void
    LANGUAGE plpgsql
    SET jit TO 'off'
    AS $$
BEGIN
  IF pg_try_advisory_xact_lock('"pinwork_p1".group_starts'::regclass::oid::integer, 0) THEN
    DELETE FROM "pinwork_p1".group_starts s USING "pinwork_p1".queues q
    WHERE q.name = s.queue AND started_at < now() - (coalesce(group_rate_per_ms, 0) + 1000.0) * interval '1 millisecond';
    DELETE FROM "pinwork_p1".group_turns WHERE served_at < now() - interval '30 days';
  END IF;
END
$$;

CREATE FUNCTION pinwork_p1.prune_jobs(p_state pinwork_p1.job_ending, p_before timestamp with time zone, p_limit integer, p_after timestamp with time zone, p_skipped bigint[], OUT reached text, OUT kept text[]) RETURNS record
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_app_ids integer[];
  v_ids     bigint[];
  v_times   timestamptz[];
  v_needed  bigint[];
  v_last    timestamptz;
  v_app     record;
BEGIN
  SELECT array_agg(app_id), array_agg(id), array_agg(finished_at), max(finished_at) INTO v_app_ids, v_ids, v_times, v_last
  FROM (
    SELECT app_id, id, finished_at FROM "pinwork_p1".finished_jobs
    WHERE state = p_state AND finished_at >= p_after AND finished_at < p_before AND id <> ALL (p_skipped)
    ORDER BY finished_at LIMIT p_limit FOR UPDATE SKIP LOCKED
  ) old;
  -- After the locks, so that it sees every enqueue that held one of these.
  v_needed := "pinwork_p1".needed_jobs(v_ids);

  FOR v_app IN
    SELECT app_id, array_agg(id) AS ids FROM unnest(v_app_ids, v_ids) AS old (app_id, id)
    WHERE id NOT IN (SELECT unnest(v_needed)) GROUP BY app_id
  LOOP
    DELETE FROM "pinwork_p1".finished_jobs WHERE app_id = v_app.app_id AND id = ANY (v_app.ids);
    PERFORM "pinwork_p1".forget_jobs(NULL, v_app.app_id, v_app.ids, 'pruned');
  END LOOP;

  reached := CASE WHEN cardinality(v_ids) = p_limit THEN to_json(v_last) #>> '{}' END;
  -- Many jobs can share one time, so those that were kept at the last are named.
  kept := CASE WHEN v_last = p_after THEN p_skipped ELSE '{}' END || ARRAY(
    SELECT id FROM unnest(v_ids, v_times) AS old (id, at) WHERE at = v_last AND id IN (SELECT unnest(v_needed))
  );
END
$$;

CREATE FUNCTION pinwork_p1.read_addresses(apps text[], refs text[], subjects text[]) RETURNS TABLE(number integer, address text)
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  RETURN QUERY
  SELECT newest.number, coalesce((
    SELECT c.candidate FROM "pinwork_p1".live_canary(newest.app_id, wanted.ref) c
    WHERE wanted.subject IS NOT NULL AND "pinwork_p1".is_on_candidate("pinwork_p1".subject_hash(c.salt, wanted.subject), c.percent)
  ), (SELECT c.address FROM "pinwork_p1".configs c WHERE c.id = newest.config_id))
  FROM unnest(apps, refs, subjects) WITH ORDINALITY AS wanted (app, ref, subject, n)
  LEFT JOIN LATERAL (
    SELECT r.app_id, r.number, r.config_id FROM "pinwork_p1".rollouts r
    WHERE r.app_id = (SELECT id FROM "pinwork_p1".applications WHERE name = wanted.app) AND r.ref = wanted.ref
    ORDER BY r.number DESC
    LIMIT 1
  ) newest ON true
  ORDER BY wanted.n;
END
$$;

CREATE FUNCTION pinwork_p1.read_canaries(p_ids bigint[]) RETURNS TABLE(canary pinwork_p1.ref_canaries, tallies jsonb, overtaken boolean, straggling boolean, candidate_shape text, unread_queue text, failed_jobs bigint)
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_config record;
BEGIN
  FOR canary IN SELECT * FROM "pinwork_p1".ref_canaries WHERE id = ANY (p_ids) ORDER BY id DESC LOOP
    SELECT kind, version INTO v_config FROM "pinwork_p1".configs WHERE id = canary.candidate_id;
    SELECT canary.tallies, false, false, v_config.kind || ' version ' || v_config.version, NULL, 0
    INTO tallies, overtaken, straggling, candidate_shape, unread_queue, failed_jobs;

    IF canary.state = 'running' THEN
      tallies := "pinwork_p1".sum_canary_tallies(canary.id);
      unread_queue := "pinwork_p1".unread_queue(canary, v_config.kind, v_config.version);
      overtaken := canary.rollout IS DISTINCT FROM (
        SELECT max(number) FROM "pinwork_p1".rollouts WHERE app_id = canary.app_id AND ref = canary.ref
      );
      straggling := EXISTS (
        SELECT FROM "pinwork_p1".jobs WHERE canary_id = canary.id AND on_candidate AND stage = 'running'
          AND started_at <= coalesce(canary.step_met_at, 'infinity')
      );
    ELSIF "pinwork_p1".is_withdrawn(canary.state) THEN
      failed_jobs := (SELECT count(*) FROM "pinwork_p1".finished_jobs WHERE canary_id = canary.id AND on_candidate AND state = 'failed');
    END IF;
    RETURN NEXT;
  END LOOP;
END
$$;

CREATE FUNCTION pinwork_p1.read_events(after bigint, only_app_id integer, type_like text, max_events integer, max_bytes integer) RETURNS TABLE("position" bigint, created_at timestamp with time zone, app_id integer, app text, actor text, type text, subject text, data jsonb, bytes_so_far integer)
    LANGUAGE plpgsql STABLE
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  batches refcursor;
  b       "pinwork_p1".event_batches;
  taken   integer;
  bytes   integer := 0;
BEGIN
  -- Two queries, so that each keeps to its own index.
  IF only_app_id IS NULL THEN
    OPEN batches FOR SELECT * FROM "pinwork_p1".event_batches r
    WHERE r.last_position > after ORDER BY r.last_position;
  ELSE
    OPEN batches FOR SELECT * FROM "pinwork_p1".event_batches r
    WHERE r.app_id = only_app_id AND r.last_position > after ORDER BY r.last_position;
  END IF;

  WHILE max_events > 0 AND bytes < max_bytes LOOP
    FETCH batches INTO b;
    EXIT WHEN NOT FOUND;

    RETURN QUERY
    SELECT b.last_position - b.size + e.n, b.created_at, b.app_id, b.app, b.actor, e.type, e.subject, e.data,
           bytes + b.bytes
    FROM "pinwork_p1".unpack_events(b.types, b.subjects, b.data) e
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

CREATE FUNCTION pinwork_p1.read_refs(apps text[], refs text[]) RETURNS TABLE(app_found boolean, ref text, number integer, address text, message text, created_at timestamp with time zone, kind text, version integer, data jsonb)
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  RETURN QUERY
  SELECT a.id IS NOT NULL, wanted.ref, newest.*
  FROM unnest(apps, refs) WITH ORDINALITY AS wanted (app, ref, n)
  LEFT JOIN LATERAL (SELECT id FROM "pinwork_p1".applications WHERE name = wanted.app LIMIT 1) a ON true
  LEFT JOIN LATERAL (
    SELECT r.number, c.address, r.message, r.created_at, c.kind, c.version, c.document -> 'data'
    FROM "pinwork_p1".rollouts r JOIN "pinwork_p1".configs c ON c.id = r.config_id
    WHERE r.app_id = a.id AND r.ref = wanted.ref
    ORDER BY r.number DESC
    LIMIT 1
  ) newest ON true
  ORDER BY wanted.n;
END
$$;

CREATE FUNCTION pinwork_p1.refuse_config_update() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
  RAISE EXCEPTION '"pinwork_p1".configs is immutable'
    USING ERRCODE = 'restrict_violation', HINT = 'Store the changed document: it gets an address of its own.';
END
$$;

CREATE FUNCTION pinwork_p1.rejoin_workflows(p_actor text, p_app_id integer, p_ids bigint[]) RETURNS text[]
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_at      timestamptz := clock_timestamp();
  v_waiting bigint[];
BEGIN
  UPDATE "pinwork_p1".job_dependencies SET ending = NULL WHERE dependency_id = ANY (p_ids);

  WITH rejoined AS (
    UPDATE "pinwork_p1".jobs j
    SET workflow = true, run_at = greatest(run_at, wakes_at),
        stage = CASE WHEN waits THEN 'waiting' ELSE "pinwork_p1".pending_stage(stage = 'blocked', wakes_at, v_at) END
    FROM unnest(p_ids) AS back (id), LATERAL (
      SELECT count(*) > 0 AS saved, max(deadline) FILTER (WHERE NOT is_signal AND ended_at IS NULL) AS wakes_at,
             EXISTS (SELECT FROM "pinwork_p1".job_dependencies WHERE app_id = p_app_id AND job_id = back.id) AS waits
      FROM "pinwork_p1".job_steps WHERE app_id = p_app_id AND job_id = back.id
    ) flow
    WHERE j.app_id = p_app_id AND j.id = ANY (ARRAY[back.id]) AND (saved OR waits)
    RETURNING j.id, waits
  )
  SELECT array_agg(id) INTO v_waiting FROM rejoined WHERE waits;
  IF v_waiting IS NULL THEN
    RETURN '{}';
  END IF;

  -- One of these may be on its way out, pruned by a transaction that saw no job waiting for it.
  PERFORM "pinwork_p1".nudge_jobs(p_app_id, ARRAY(
    SELECT DISTINCT dependency_id FROM "pinwork_p1".job_dependencies
    WHERE app_id = p_app_id AND job_id = ANY (v_waiting) AND ending IS NOT NULL
  ), NULL);
  RETURN "pinwork_p1".advance_dependents(p_actor, p_app_id, v_waiting, array_fill(NULL::text, ARRAY[cardinality(v_waiting)]));
END
$$;

CREATE FUNCTION pinwork_p1.remove_application_jobs() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
  DELETE FROM "pinwork_p1".jobs WHERE app_id = OLD.id;
  DELETE FROM "pinwork_p1".finished_jobs WHERE app_id = OLD.id;
  DELETE FROM "pinwork_p1".job_dependencies WHERE app_id = OLD.id;
  DELETE FROM "pinwork_p1".job_steps WHERE app_id = OLD.id;
  RETURN OLD;
END
$$;

CREATE FUNCTION pinwork_p1.renew_leases(p_app_ids integer[], p_ids bigint[], p_leases uuid[]) RETURNS TABLE(place integer, expires_at timestamp with time zone)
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
      SELECT ctid FROM "pinwork_p1".jobs WHERE app_id = held.app_id AND id = held.id AND lease = held.lease
      FOR UPDATE SKIP LOCKED
    ) job
  );
BEGIN
  UPDATE "pinwork_p1".jobs SET lease_expires_at = "pinwork_p1".lease_expiry(v_at, lease_ms, remote, started_at, timeout_ms)
  WHERE ctid = ANY (v_tids);

  RETURN QUERY
  SELECT held.place::integer, job.lease_expires_at
  FROM unnest(p_app_ids, p_ids, p_leases) WITH ORDINALITY AS held (app_id, id, lease, place), LATERAL (
    SELECT lease_expires_at FROM "pinwork_p1".jobs
    WHERE app_id = held.app_id AND id = held.id AND lease = held.lease AND (lease_expires_at > v_at OR NOT remote)
    LIMIT 1
  ) job;
END
$$;

CREATE FUNCTION pinwork_p1.repin_jobs(p_app text, p_actor text, p_ids bigint[], p_config_id bigint) RETURNS boolean
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_config record;
  v_jobs   record;
BEGIN
  SELECT app_id, address, size INTO v_config FROM "pinwork_p1".configs WHERE id = p_config_id FOR KEY SHARE;
  IF NOT FOUND THEN
    RETURN false;
  END IF;

  SELECT array_agg(j.id::text) AS ids,
         array_agg(jsonb_build_object('kind', j.kind, 'queue', queue, 'from', c.address, 'to', v_config.address)) AS data
  INTO v_jobs FROM "pinwork_p1".jobs j LEFT JOIN "pinwork_p1".configs c ON c.id = j.config_id
  WHERE j.app_id = v_config.app_id AND j.id = ANY (p_ids) AND j.config_id IS DISTINCT FROM p_config_id;

  UPDATE "pinwork_p1".jobs j
  SET config_id = p_config_id, canary_id = NULL, canary_step = NULL, on_candidate = NULL,
      weight = weight + v_config.size - coalesce((SELECT size FROM "pinwork_p1".configs WHERE id = j.config_id), 0)
  WHERE app_id = v_config.app_id AND id = ANY (p_ids);
  PERFORM "pinwork_p1".append_events(v_config.app_id, p_app, p_actor, '{job.repinned}', v_jobs.ids, v_jobs.data);
  RETURN true;
END
$$;

CREATE FUNCTION pinwork_p1.report_jobs(p_reports jsonb) RETURNS integer
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_at timestamptz := date_trunc('milliseconds', clock_timestamp());
  r    record;
BEGIN
  FOR r IN
    SELECT * FROM jsonb_to_recordset(p_reports) AS (app_id integer, id bigint, lease uuid, attempt integer, progress text, lines jsonb)
  LOOP
    -- A heartbeat passes over a row that is locked, so this has to renew the lease in its place.
    UPDATE "pinwork_p1".jobs
    SET progress = coalesce(r.progress::jsonb, progress), logs = "pinwork_p1".with_lines(logs, attempt, r.lines),
        lease_expires_at = "pinwork_p1".lease_expiry(v_at, lease_ms, remote, started_at, timeout_ms)
    WHERE app_id = r.app_id AND id = r.id AND lease = r.lease;

    IF NOT FOUND AND r.attempt IS NOT NULL THEN
      UPDATE "pinwork_p1".finished_jobs
      SET progress = coalesce(r.progress::jsonb, progress), logs = "pinwork_p1".with_lines(logs, attempt, r.lines)
      WHERE app_id = r.app_id AND id = r.id AND attempt = r.attempt;
    END IF;
  END LOOP;
  RETURN jsonb_array_length(p_reports);
END
$$;

CREATE FUNCTION pinwork_p1.requested_jobs(app_id integer, app text, runs jsonb, payloads jsonb, sizes integer[], ids bigint[], pins jsonb, at timestamp with time zone) RETURNS SETOF pinwork_p1.jobs
    LANGUAGE sql STABLE
    AS $$
  SELECT ids[place], r.due, at, at, app_id, r.stage, r.lane, r.version, r.priority, 0, r.max_attempts, r.timeout_ms,
         r.backoff_base_ms, r.backoff_max_ms,
         sizes[place] + CASE WHEN drawn THEN r.candidate_size ELSE r.config_size END,
         app COLLATE "C", r.queue COLLATE "C", r.kind COLLATE "C", payloads -> place - 1,
         CASE WHEN drawn THEN r.candidate_id ELSE r.config_id END,
         NULL::timestamptz, NULL::timestamptz, NULL::uuid, NULL::integer, NULL::boolean,
         r.key COLLATE "C", r.order_key COLLATE "C", CASE WHEN r.order_key IS NOT NULL THEN ids[place] END,
         NULL::jsonb, r.traceparent, NULL::uuid, NULL::integer,
         r.group_key COLLATE "C", NULL::jsonb, NULL::jsonb,
         r.canary_id, r.canary_step, drawn,
         CASE WHEN r.after_ids IS NOT NULL THEN true END, NULL::text COLLATE "C"
  FROM (
    SELECT r.*, due,
           CASE WHEN r.after_ids IS NULL THEN "pinwork_p1".pending_stage(r.order_key IS NOT NULL, due, at) ELSE 'waiting' END AS stage,
           coalesce((SELECT "pinwork_p1".lane_of(q, app_id) FROM "pinwork_p1".queues q WHERE name = r.queue), 0) AS lane,
           (pins -> r.config -> 'id')::bigint AS config_id, coalesce((pins -> r.config -> 'size')::integer, 0) AS config_size,
           (pins #> ARRAY[r.config, 'canary', 'id'])::bigint AS canary_id,
           (pins #> ARRAY[r.config, 'canary', 'step'])::integer AS canary_step,
           (pins #> ARRAY[r.config, 'canary', 'configId'])::bigint AS candidate_id,
           (pins #> ARRAY[r.config, 'canary', 'size'])::integer AS candidate_size
    FROM "pinwork_p1".job_runs(runs) r, LATERAL (SELECT coalesce(r.run_at, at + "pinwork_p1".milliseconds(r.delay_ms), at) AS due) d
    OFFSET 0
  ) r, generate_series(r.first, r.last) AS place, LATERAL (
    SELECT CASE WHEN r.canary_id IS NOT NULL THEN pins #> ARRAY[r.config, 'canary', 'drawn', place::text] IS NOT NULL END
  ) side (drawn)
$$;

CREATE FUNCTION pinwork_p1.requeue_jobs(p_app text, p_actor text, p_ids bigint[], OUT requeued integer, OUT queues text[]) RETURNS record
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_app_id integer := "pinwork_p1".hold_application(p_app);
  v_at     timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_logged text;
  v_trials bigint[];
  v_tried  bigint[];
  v_back   bigint[];
BEGIN
  p_ids := "pinwork_p1".with_all_dependencies(v_app_id, p_ids);
  WITH chosen AS MATERIALIZED (
    SELECT * FROM "pinwork_p1".finished_jobs
    WHERE app_id = v_app_id AND id = ANY (p_ids) AND state <> 'completed'
    ORDER BY id FOR UPDATE
  ), back AS (
    INSERT INTO "pinwork_p1".jobs (
      id, run_at, created_at, updated_at, app_id, stage, lane, version, priority, attempt, max_attempts, timeout_ms,
      backoff_base_ms, backoff_max_ms, weight, app, queue, kind, payload, config_id, started_at, key, order_key,
      turn, errors, traceparent, worker, group_key, logs, canary_id, canary_step, on_candidate
    )
    SELECT id, v_at, created_at, v_at, app_id, "pinwork_p1".pending_stage(order_key IS NOT NULL, v_at, v_at), 0, version,
           priority, attempt, greatest(max_attempts, attempt + 1), timeout_ms, backoff_base_ms, backoff_max_ms, weight,
           app, queue, kind, payload, config_id, started_at, key, order_key,
           CASE WHEN order_key IS NOT NULL THEN nextval('"pinwork_p1".job_numbers') END, errors, traceparent, worker,
           group_key, logs, canary_id, canary_step, on_candidate
    FROM chosen
    ON CONFLICT (app_id, key) WHERE key IS NOT NULL DO NOTHING
    RETURNING id, kind, queue, order_key, canary_id, on_candidate
  ), removed AS (
    DELETE FROM "pinwork_p1".finished_jobs WHERE app_id = v_app_id AND id = ANY (ARRAY(SELECT id FROM back))
  ), nudged AS (
    INSERT INTO "pinwork_p1".line_nudges (app_id, order_key)
    SELECT DISTINCT v_app_id, order_key FROM back WHERE order_key IS NOT NULL
  )
  SELECT count(*), coalesce(array_agg(DISTINCT queue), '{}'), "pinwork_p1".append_events(
    v_app_id, p_app, p_actor, '{job.requeued}', array_agg(id::text),
    array_agg(jsonb_build_object('kind', kind, 'queue', queue))
  ), array_agg(canary_id) FILTER (WHERE on_candidate), array_agg(id) FILTER (WHERE on_candidate), array_agg(id)
  INTO requeued, queues, v_logged, v_trials, v_tried, v_back
  FROM back;
  queues := queues || "pinwork_p1".rejoin_workflows(p_actor, v_app_id, v_back);

  IF v_trials IS NOT NULL THEN
    PERFORM "pinwork_p1".take_back_jobs(v_trials, v_tried);
  END IF;
END
$$;

CREATE FUNCTION pinwork_p1.resume_jobs(p_app_ids integer[], p_ids bigint[], p_leases uuid[]) RETURNS TABLE(place integer, is_signal boolean, name text, value text)
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_at timestamptz := clock_timestamp();
BEGIN
  UPDATE "pinwork_p1".job_steps s SET ended_at = least(deadline, v_at)
  FROM unnest(p_app_ids, p_ids, p_leases) AS held (app_id, id, lease)
  WHERE s.app_id = ANY (ARRAY[held.app_id]) AND s.job_id = held.id AND ended_at IS NULL AND (NOT s.is_signal OR deadline <= v_at)
    AND held.lease = (SELECT lease FROM "pinwork_p1".jobs WHERE app_id = held.app_id AND id = held.id);

  RETURN QUERY
  SELECT held.place::integer, s.is_signal, s.name::text COLLATE "default", s.value::text
  FROM unnest(p_app_ids, p_ids) WITH ORDINALITY AS held (app_id, id, place), LATERAL (
    SELECT * FROM "pinwork_p1".job_steps WHERE app_id = held.app_id AND job_id = held.id AND ended_at IS NOT NULL ORDER BY ended_at
  ) s;
END
$$;

CREATE FUNCTION pinwork_p1.run_in_transaction(p_xid text, p_template text, p_values text) RETURNS text
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_xid       text := pg_current_xact_id();
  v_statement text;
  v_cursor    refcursor;
  v_row       record;
  v_names     text[] := '{}';
  v_rows      bytea[] := '{}';
BEGIN
  IF v_xid = p_xid THEN
    v_statement := format(p_template, VARIADIC ARRAY(SELECT json_array_elements_text(p_values::json)));
    -- Opening runs nothing yet, so this block spends no subtransaction id.
    BEGIN
      OPEN v_cursor NO SCROLL FOR EXECUTE v_statement;
    EXCEPTION WHEN invalid_cursor_definition THEN
      v_cursor := NULL;
      EXECUTE v_statement;
    END;
  END IF;

  IF v_cursor IS NOT NULL THEN
    LOOP
      FETCH v_cursor INTO v_row;
      EXIT WHEN NOT FOUND;
      IF cardinality(v_rows) = 0 THEN
        v_names := ARRAY(SELECT json_object_keys(to_json(v_row)));
      END IF;
      v_rows := array_append(v_rows, record_send(v_row));
    END LOOP;
    CLOSE v_cursor;
  END IF;
  RETURN encode(record_send(ROW(v_xid, v_names, v_rows)), 'hex');
END
$$;

CREATE FUNCTION pinwork_p1.run_job(p_app text, p_actor text, p_id bigint) RETURNS void
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_app_id integer := "pinwork_p1".hold_application(p_app);
  v_at     timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_job    record;
BEGIN
  UPDATE "pinwork_p1".jobs SET run_at = v_at, updated_at = v_at, stage = CASE stage WHEN 'scheduled' THEN 'ready' ELSE stage END
  WHERE app_id = v_app_id AND id = p_id AND stage <> 'running' AND run_at > v_at
  RETURNING kind, queue INTO v_job;
  IF FOUND THEN
    PERFORM "pinwork_p1".append_events(v_app_id, p_app, p_actor, '{job.rescheduled}', ARRAY[p_id::text], ARRAY[to_jsonb(v_job)]);
  END IF;
END
$$;

CREATE FUNCTION pinwork_p1.run_with_defaults(p_request jsonb) RETURNS jsonb
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
  v_defaults jsonb := (SELECT defaults FROM "pinwork_p1".kind_defaults WHERE kind = p_request ->> 'kind');
BEGIN
  IF v_defaults IS NULL AND NOT p_request ? 'queue' THEN
    RAISE undefined_object USING
      MESSAGE = format('No server or worker has recorded the kind %s, so its queue is not known', p_request -> 'kind'),
      HINT = 'Check its spelling. Then start a server or a worker that has this kind, or give "queue".';
  END IF;
  RETURN jsonb_build_object(
    'first', 1,
    'last', 1,
    'queue', coalesce(v_defaults -> 'queue', '"default"'),
    'priority', coalesce(v_defaults -> 'priority', '0'),
    'max_attempts', coalesce(v_defaults -> 'maxAttempts', '10'),
    'timeout_ms', coalesce(v_defaults -> 'timeoutMs', '900000'),
    'backoff_base_ms', coalesce(v_defaults -> 'backoff' -> 'baseMs', '1000'),
    'backoff_max_ms', coalesce(v_defaults -> 'backoff' -> 'maxMs', '3600000'),
    'replace', p_request ->> 'on_duplicate' = 'replace',
    'group_key', p_request -> 'group'
  ) || p_request;
END
$$;

CREATE TABLE pinwork_p1.consumers (
    id bigint NOT NULL,
    app_id integer,
    name text NOT NULL COLLATE pg_catalog."C",
    "position" bigint NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL
);

CREATE FUNCTION pinwork_p1.save_checkpoint(p_name text, p_app_id integer, p_position bigint, p_expect bigint) RETURNS SETOF pinwork_p1.consumers
    LANGUAGE plpgsql
    AS $$
BEGIN
  RETURN QUERY
  INSERT INTO "pinwork_p1".consumers AS c (name, app_id, position)
  SELECT p_name, p_app_id, p_position
  WHERE coalesce(p_expect, 0) = 0
     OR EXISTS (SELECT FROM "pinwork_p1".consumers WHERE name = p_name AND app_id IS NOT DISTINCT FROM p_app_id)
  ON CONFLICT (name, app_id) DO UPDATE SET position = excluded.position, updated_at = excluded.updated_at
  WHERE c.position = coalesce(p_expect, c.position)
  RETURNING c.*;
END
$$;

CREATE FUNCTION pinwork_p1.save_steps(p_app_ids integer[], p_ids bigint[], p_leases uuid[], p_names text[], p_values text[], p_durations_ms integer[]) RETURNS TABLE(outcome text, kept text, bytes integer)
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_step  record;
  v_begun boolean;
  v_at    timestamptz;
BEGIN
  FOR v_step IN
    SELECT *, octet_length(value) AS size
    FROM unnest(p_app_ids, p_ids, p_leases, p_names, p_values, p_durations_ms) AS given (app_id, id, lease, name, value, ms)
  LOOP
    -- The lock keeps the lease from being taken before this commits, so the next attempt is sure to see the step.
    SELECT workflow INTO v_begun FROM "pinwork_p1".jobs
    WHERE app_id = v_step.app_id AND id = v_step.id AND lease = v_step.lease FOR NO KEY UPDATE;
    outcome := CASE WHEN NOT FOUND THEN 'lost' END;
    kept := NULL;

    IF v_begun THEN
      SELECT coalesce(value::text, 'null') INTO kept FROM "pinwork_p1".job_steps
      WHERE app_id = v_step.app_id AND job_id = v_step.id AND NOT is_signal AND name = v_step.name;
      IF FOUND THEN
        outcome := 'kept';
      ELSE
        SELECT * INTO outcome, bytes FROM "pinwork_p1".check_room(v_step.app_id, v_step.id, 1, v_step.size);
      END IF;
    END IF;

    IF outcome IS NULL THEN
      outcome := 'saved';
      v_at := clock_timestamp();
      INSERT INTO "pinwork_p1".job_steps (job_id, started_at, ended_at, app_id, size, is_signal, name, value)
      VALUES (v_step.id, v_at - "pinwork_p1".milliseconds(v_step.ms), v_at, v_step.app_id, v_step.size, false, v_step.name, v_step.value::json);
      UPDATE "pinwork_p1".jobs SET workflow = true, weight = weight + v_step.size WHERE app_id = v_step.app_id AND id = v_step.id;
    END IF;
    RETURN NEXT;
  END LOOP;
END
$$;

CREATE FUNCTION pinwork_p1.search_floor(p_app text, p_filter pinwork_p1.job_filter, p_before bigint, p_finished boolean) RETURNS bigint
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_custom_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  c_jobs  CONSTANT integer := 13000;
  c_bytes CONSTANT integer := 64 * 1024 * 1024;
  v_each  integer := c_jobs / greatest(1, (SELECT count(*) FROM "pinwork_p1".applications WHERE p_app IS NULL OR name = p_app));
  v_any   "pinwork_p1".job_filter := p_filter;
  v_floor bigint;
  v_span  record;
BEGIN
  -- Counting each application's jobs gets over gaps in the ids, and going lower by a number of ids gets through one
  -- application that has most of the jobs. The state is tested only where an index has it.
  SELECT greatest(0, max(job.id) - c_jobs) INTO v_floor FROM "pinwork_p1".applications a, LATERAL (
    (SELECT j.id FROM "pinwork_p1".jobs j
     WHERE coalesce(p_filter.state, 'pending') = 'pending' AND p_filter.key IS NULL AND j.app_id = a.id AND j.id < p_before
     ORDER BY j.id DESC OFFSET v_each LIMIT 1)
    UNION ALL
    (SELECT f.id FROM "pinwork_p1".finished_jobs f
     WHERE p_finished AND "pinwork_p1".ended_in_state(f, nullif(p_filter.state, 'completed')) AND f.app_id = a.id AND f.id < p_before
     ORDER BY f.id DESC OFFSET v_each LIMIT 1)
  ) job
  WHERE p_app IS NULL OR a.name = p_app;

  v_any.data := NULL;
  WHILE p_filter.data IS NOT NULL LOOP
    SELECT sum(bytes) AS bytes, min(id) AS first, max(id) AS last INTO v_span
    FROM "pinwork_p1".find_jobs(p_app, v_any, v_floor, p_before, NULL, p_finished);
    EXIT WHEN coalesce(v_span.bytes, 0) <= c_bytes OR v_span.first = v_span.last;
    v_floor := v_span.last - (v_span.last - v_span.first) / 2;
  END LOOP;
  RETURN v_floor;
END
$$;

CREATE FUNCTION pinwork_p1.search_jobs(p_app text, p_filter pinwork_p1.job_filter, p_before bigint, p_limit integer, p_bounded boolean, OUT app_ids integer[], OUT ids bigint[], OUT next bigint) RETURNS record
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_custom_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_before bigint := coalesce(p_before, 9223372036854775807);
  v_floor  bigint := 0;
  v_app_id integer;
  v_tids   tid[];
  v_more   record;
BEGIN
  IF p_bounded THEN
    v_floor := "pinwork_p1".search_floor(p_app, p_filter, v_before, true);
  END IF;
  SELECT coalesce(array_agg(app_id), '{}'), coalesce(array_agg(id), '{}') INTO app_ids, ids
  FROM "pinwork_p1".find_jobs(p_app, p_filter, v_floor, v_before, p_limit + 1, true);

  -- Only now is an index worth asking: what is common has filled the page already, and would be slow to look up.
  IF v_floor > 0 AND cardinality(ids) <= p_limit AND p_filter.state IS DISTINCT FROM 'pending' THEN
    v_tids := "pinwork_p1".indexed_jobs(p_filter);
  END IF;
  IF v_tids IS NOT NULL THEN
    v_before := v_floor;
    v_floor := "pinwork_p1".search_floor(p_app, p_filter, v_before, false);
    v_app_id := (SELECT id FROM "pinwork_p1".applications WHERE name = p_app);
    SELECT array_agg(app_id) AS app_ids, array_agg(id) AS ids INTO v_more
    FROM "pinwork_p1".find_jobs(p_app, p_filter, v_floor, v_before, p_limit + 1, false);

    SELECT app_ids || array_agg(app_id ORDER BY id DESC), ids || array_agg(id ORDER BY id DESC) INTO app_ids, ids FROM (
      SELECT * FROM unnest(v_more.app_ids, v_more.ids) AS unfinished (app_id, id)
      UNION ALL
      SELECT app_id, id FROM "pinwork_p1".finished_jobs f
      WHERE ctid = ANY (v_tids) AND "pinwork_p1".fits_filter(f, p_filter) AND (
        (p_app IS NULL OR app_id = v_app_id) AND id >= v_floor AND id < v_before AND "pinwork_p1".ended_in_state(f, p_filter.state)
      ) IS TRUE
    ) found;
  END IF;

  next := CASE WHEN cardinality(ids) > p_limit THEN ids[p_limit] ELSE nullif(v_floor, 0) END;
  app_ids := app_ids[:p_limit];
  ids := ids[:p_limit];
END
$$;

CREATE FUNCTION pinwork_p1.send_signal(p_app text, p_actor text, p_id bigint, p_name text, p_data text, OUT outcome text, OUT bytes integer, OUT woken text) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_app_id integer := "pinwork_p1".hold_application(p_app);
  v_size   integer := octet_length(p_data);
  v_job    record;
  v_wait   record;
  v_at     timestamptz;
  v_ms     timestamptz;
BEGIN
  SELECT id, kind, queue, awaited_signal INTO v_job FROM "pinwork_p1".jobs WHERE app_id = v_app_id AND id = p_id FOR NO KEY UPDATE;
  SELECT name, value IS NOT NULL AS came, ended_at, deadline INTO v_wait FROM "pinwork_p1".job_steps
  WHERE app_id = v_app_id AND job_id = p_id AND is_signal AND name = p_name FOR UPDATE;
  v_at := clock_timestamp();
  v_ms := date_trunc('milliseconds', v_at);

  outcome := CASE WHEN v_wait.came THEN 'duplicate' WHEN v_wait.ended_at IS NOT NULL OR v_wait.deadline <= v_at THEN 'late' END;
  IF outcome IS NOT NULL OR v_job.id IS NULL THEN
    RETURN;
  END IF;
  SELECT * INTO outcome, bytes FROM "pinwork_p1".check_room(v_app_id, p_id, (v_wait.name IS NULL)::integer, v_size);
  IF outcome IS NOT NULL THEN
    RETURN;
  END IF;

  outcome := 'accepted';
  INSERT INTO "pinwork_p1".job_steps (job_id, ended_at, app_id, size, is_signal, name, value)
  VALUES (p_id, v_at, v_app_id, v_size, true, p_name, p_data::json)
  ON CONFLICT (app_id, job_id, is_signal, name) DO UPDATE SET ended_at = v_at, size = v_size, value = excluded.value;

  IF v_job.awaited_signal = p_name THEN
    woken := v_job.queue;
    UPDATE "pinwork_p1".jobs SET weight = weight + v_size, awaited_signal = NULL, stage = 'ready', run_at = v_ms, updated_at = v_ms
    WHERE app_id = v_app_id AND id = p_id;
  ELSE
    UPDATE "pinwork_p1".jobs SET weight = weight + v_size, workflow = true WHERE app_id = v_app_id AND id = p_id;
  END IF;
  PERFORM "pinwork_p1".append_events(v_app_id, p_app, p_actor, '{job.signalled}', ARRAY[p_id::text], ARRAY[
    jsonb_build_object('kind', v_job.kind, 'queue', v_job.queue, 'signal', p_name)
  ]);
END
$$;

CREATE FUNCTION pinwork_p1.settle_jobs(p_actor text, p_app_ids integer[], p_ids bigint[], p_leases uuid[], p_outcomes text[], p_results text[], p_messages text[], p_delays_ms bigint[], OUT settled integer[], OUT woken text[]) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_at      timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_ended   text[];
  v_lines   jsonb;
  v_crashed boolean;
  v_drawn   "pinwork_p1".drawn_attempt[];
BEGIN
  WITH ended AS (
    DELETE FROM "pinwork_p1".jobs j
    USING generate_subscripts(p_ids, 1) AS place
    WHERE j.app_id = ANY (ARRAY[p_app_ids[place]]) AND j.id = p_ids[place] AND "pinwork_p1".is_current(p_leases[place], j.lease)
      AND CASE p_outcomes[place]
        WHEN 'complete' THEN true
        WHEN 'retry' THEN j.attempt >= j.max_attempts
        ELSE p_outcomes[place] NOT IN ('snooze', 'release')
      END
    -- What is read more than once comes first, since each reader unpacks a row as far as its last column.
    RETURNING place, id, app_id, stage, canary_step, crashes, canary_id, on_candidate,
              CASE p_outcomes[place]
                WHEN 'complete' THEN 'completed'::"pinwork_p1".job_ending
                WHEN 'cancel' THEN 'cancelled'
                WHEN 'quarantine' THEN 'quarantined'
                ELSE 'failed'
              END AS state,
              attempt - (p_outcomes[place] = 'quarantine')::integer AS attempt, app, queue, kind, order_key,
              run_at, created_at, version, priority, max_attempts, timeout_ms, backoff_base_ms, backoff_max_ms, weight,
              payload, config_id, started_at, key, traceparent, worker, group_key, progress, logs,
              "pinwork_p1".with_error(errors, attempt, v_at, p_messages[place], worker) AS errors
  ), kept AS (
    INSERT INTO "pinwork_p1".finished_jobs
    SELECT id, run_at, created_at, v_at, app_id, state, version, priority, attempt, max_attempts, timeout_ms,
           backoff_base_ms, backoff_max_ms, weight, app, queue, kind, payload, config_id, started_at, key, order_key,
           errors, p_results[place]::jsonb, traceparent, worker, group_key, progress, logs,
           canary_id, CASE WHEN state = 'cancelled' THEN canary_step END, on_candidate
    FROM ended
  ), logged AS MATERIALIZED (
    SELECT queue, count(crashes) > 0 AS crashed,
           jsonb_agg(jsonb_build_array(app_id, order_key, stage <> 'blocked')) FILTER (WHERE order_key IS NOT NULL) AS lines,
           "pinwork_p1".append_events(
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
           SELECT (app_id, id, canary_id, canary_step, on_candidate, state = 'completed', false)::"pinwork_p1".drawn_attempt
           FROM ended WHERE canary_step IS NOT NULL AND state <> 'cancelled'
         )
  INTO settled, v_ended, v_lines, v_crashed, v_drawn FROM logged;

  IF v_lines IS NULL AND v_crashed IS NOT TRUE THEN
    woken := ARRAY(
      SELECT name FROM "pinwork_p1".queues
      WHERE name = ANY (v_ended) AND coalesce(concurrency, concurrency_per_app, concurrency_per_group) IS NOT NULL
    );
  ELSE
    woken := v_ended || "pinwork_p1".pass_on_turns(v_lines);
  END IF;

  IF p_outcomes && '{retry, snooze, release}' THEN
    WITH waiting AS (
      UPDATE "pinwork_p1".jobs j
      SET (run_at, stage) = (
            SELECT due.at, "pinwork_p1".pending_stage(false, due.at, v_at)
            FROM (
              SELECT CASE p_outcomes[place] WHEN 'release' THEN j.run_at ELSE v_at + "pinwork_p1".milliseconds(
                coalesce(p_delays_ms[place], round("pinwork_p1".backoff_ms(j.attempt, j.backoff_base_ms, j.backoff_max_ms)))
              ) END AS at
            ) due
          ),
          attempt = j.attempt - (p_outcomes[place] <> 'retry')::integer,
          errors = "pinwork_p1".with_error(j.errors, j.attempt, v_at, p_messages[place], j.worker),
          updated_at = v_at, lease = NULL, lease_expires_at = NULL, lease_ms = NULL, remote = NULL
      FROM generate_subscripts(p_ids, 1) AS place
      WHERE j.app_id = ANY (ARRAY[p_app_ids[place]]) AND j.id = p_ids[place] AND "pinwork_p1".is_current(p_leases[place], j.lease)
        AND p_outcomes[place] IN ('retry', 'snooze', 'release')
      RETURNING place, j.id, j.app_id, j.app, j.kind, j.queue, j.attempt, p_outcomes[place] = 'retry' AS failed,
                j.canary_id, j.canary_step, j.on_candidate
    ), logged AS MATERIALIZED (
      SELECT queue, "pinwork_p1".append_events(
        app_id, app, p_actor, '{job.retrying}', array_agg(id::text) FILTER (WHERE failed),
        array_agg(jsonb_build_object('kind', kind, 'queue', queue, 'attempt', attempt)) FILTER (WHERE failed)
      )
      FROM waiting GROUP BY app_id, app, queue
    )
    SELECT settled || ARRAY(SELECT place FROM waiting), woken || array_agg(queue), v_drawn || ARRAY(
      SELECT (app_id, id, canary_id, canary_step, on_candidate, CASE WHEN failed THEN false END, true)::"pinwork_p1".drawn_attempt
      FROM waiting WHERE canary_id IS NOT NULL
    ) INTO settled, woken, v_drawn FROM logged;
  END IF;

  IF cardinality(v_drawn) > 0 THEN
    PERFORM "pinwork_p1".count_attempts(v_drawn);
  END IF;

  IF p_results IS NOT NULL AND 'snooze' = ANY (p_outcomes) THEN
    PERFORM "pinwork_p1".begin_waits(p_actor, p_app_ids, p_ids, p_outcomes, p_results, settled);
  END IF;
  -- After the deletion, so that it sees every dependent that was told that these jobs had not ended.
  IF EXISTS (SELECT FROM "pinwork_p1".job_dependencies WHERE dependency_id = ANY (p_ids) AND ending IS NULL)
     OR current_setting('transaction_isolation') <> 'read committed' THEN
    woken := woken || "pinwork_p1".pass_on_endings(p_actor, p_app_ids, p_ids, settled);
  END IF;
END
$$;

CREATE FUNCTION pinwork_p1.settle_remote_jobs(p_actor text, p_app_ids integer[], p_ids bigint[], p_leases uuid[], p_outcomes text[], p_results text[], p_messages text[], p_delays_ms bigint[], OUT settled integer[], OUT woken text[], OUT attempts jsonb) RETURNS record
    LANGUAGE plpgsql
    AS $$
BEGIN
  SELECT r.settled, r.woken, to_jsonb(ARRAY(
    SELECT jsonb_build_object('kind', kinds[place], 'outcome', p_outcomes[place], 'last', lasts[place], 'seconds', seconds[place])
    FROM unnest(ended) AS place
  )) INTO settled, woken, attempts
  FROM "pinwork_p1".settle_reported_jobs(p_actor, p_app_ids, p_ids, p_leases, p_outcomes, p_results, p_messages, p_delays_ms) r;
END
$$;

CREATE FUNCTION pinwork_p1.settle_reported_jobs(p_actor text, p_app_ids integer[], p_ids bigint[], p_leases uuid[], p_outcomes text[], p_results text[], p_messages text[], p_delays_ms bigint[], OUT settled integer[], OUT woken text[], OUT ended integer[], OUT kinds text[], OUT lasts boolean[], OUT seconds double precision[]) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_at timestamptz := clock_timestamp();
BEGIN
  SELECT array_agg(coalesce(kind, '')), array_agg(attempt >= max_attempts IS TRUE),
         array_agg(coalesce(date_part('epoch', v_at - started_at), 0))
  INTO kinds, lasts, seconds
  FROM generate_subscripts(p_ids, 1) AS place LEFT JOIN LATERAL (
    SELECT kind, attempt, max_attempts, started_at FROM "pinwork_p1".jobs WHERE app_id = p_app_ids[place] AND id = p_ids[place] LIMIT 1
  ) job ON true;

  SELECT * INTO ended, woken
  FROM "pinwork_p1".settle_jobs(p_actor, p_app_ids, p_ids, p_leases, p_outcomes, p_results, p_messages, p_delays_ms);

  INSERT INTO "pinwork_p1".lease_receipts (job_id, lease, outcome)
  SELECT p_ids[place], p_leases[place], p_outcomes[place] FROM unnest(ended) AS place
  ON CONFLICT DO NOTHING;

  settled := ended;
  IF cardinality(ended) < cardinality(p_ids) THEN
    settled := ARRAY(
      SELECT place FROM generate_subscripts(p_ids, 1) AS place
      WHERE p_outcomes[place] = (
        SELECT outcome FROM "pinwork_p1".lease_receipts WHERE job_id = p_ids[place] AND lease = p_leases[place]
      )
    );
  END IF;
END
$$;

CREATE FUNCTION pinwork_p1.shape_prefix(queue text, kind text, version integer) RETURNS text
    LANGUAGE sql IMMUTABLE
    RETURN (((((((queue || ' '::text) || (length(kind))::text) || ' '::text) || kind) || ' '::text) || (version)::text) || ' '::text);

CREATE FUNCTION pinwork_p1.share_lanes(p_queue text, p_kinds text[], p_versions integer[], p_room integer, p_cap integer, p_configs jsonb, p_max_suspicion integer, p_app_id integer, p_workflows boolean, OUT lanes integer[], OUT shapes integer[], OUT rooms integer[]) RETURNS record
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_open  record := "pinwork_p1".open_lanes(p_queue, p_kinds, p_versions, p_cap, p_configs, p_max_suspicion, p_app_id, p_workflows);
  v_count integer;
BEGIN
  FOREACH v_count IN ARRAY ARRAY[least(p_room / 4 + 2, p_room), p_room] LOOP
    SELECT * INTO lanes, shapes, rooms FROM "pinwork_p1".share_room(
      p_queue, p_kinds, p_versions, p_room, v_open.lanes[:v_count], v_open.rooms[:v_count], -2147483647, '-infinity', 0,
      p_configs, p_max_suspicion, p_app_id, p_workflows
    );
    EXIT WHEN v_count = p_room OR v_open.lanes[v_count + 1] IS NULL
      OR v_open.lanes[v_count] <> ALL (lanes) AND (SELECT sum(room) FROM unnest(rooms) AS room) = p_room;
  END LOOP;
END
$$;

CREATE FUNCTION pinwork_p1.share_room(p_queue text, p_kinds text[], p_versions integer[], p_room integer, p_lanes integer[], p_rooms integer[], p_rank integer, p_since timestamp with time zone, p_id bigint, p_configs jsonb, p_max_suspicion integer, p_app_id integer, p_workflows boolean, OUT lanes integer[], OUT shapes integer[], OUT rooms integer[]) RETURNS record
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_depth integer := 2 * p_room / greatest(cardinality(p_lanes) * cardinality(p_kinds), 1) + 1;
BEGIN
  WITH leading_jobs AS MATERIALIZED (
    SELECT *, row_number() OVER (ORDER BY rank, run_at, id ROWS UNBOUNDED PRECEDING) AS place
    FROM (
      SELECT l.lane, l.room, first_in_lane.*
      FROM unnest(p_lanes, p_rooms) AS l (lane, room), LATERAL (
        SELECT shape, job.* FROM generate_subscripts(p_kinds, 1) AS shape, LATERAL (
          SELECT -priority AS rank, run_at, id FROM "pinwork_p1".jobs j, "pinwork_p1".if_readable(p_configs, j.config_id)
          WHERE stage = 'ready' AND queue = p_queue AND j.lane = l.lane
            AND kind = p_kinds[shape] AND version = p_versions[shape] AND (-priority, run_at, id) > (p_rank, p_since, p_id)
            AND "pinwork_p1".may_take(j, p_max_suspicion, p_app_id, p_workflows)
          ORDER BY -priority, run_at, id LIMIT least(l.room, v_depth)
        ) job
        ORDER BY rank, run_at, id LIMIT l.room
      ) first_in_lane
      ORDER BY rank, run_at, id LIMIT p_room
    ) first_of_all
  ), read_out AS (
    SELECT lane, room, shape, max(place) AS place FROM leading_jobs
    GROUP BY lane, room, shape HAVING count(*) = v_depth AND room > v_depth
  ), candidates AS (
    SELECT lane, room, shape, rank, run_at, id FROM leading_jobs
    UNION ALL
    SELECT r.lane, r.room, r.shape, job.* FROM read_out r, LATERAL (
      SELECT -priority, run_at, id FROM "pinwork_p1".jobs j, "pinwork_p1".if_readable(p_configs, j.config_id)
      WHERE stage = 'ready' AND queue = p_queue AND j.lane = r.lane
        AND kind = p_kinds[r.shape] AND version = p_versions[r.shape] AND (-priority, run_at, id) > (p_rank, p_since, p_id)
        AND "pinwork_p1".may_take(j, p_max_suspicion, p_app_id, p_workflows)
      ORDER BY -priority, run_at, id OFFSET v_depth LIMIT least(r.room - v_depth, p_room - r.place)
    ) job
  )
  SELECT array_agg(lane), array_agg(shape), array_agg(count) INTO lanes, shapes, rooms
  FROM (
    SELECT lane, shape, count(*) FROM (
      SELECT lane, shape FROM (
        SELECT *, row_number() OVER (PARTITION BY lane ORDER BY rank, run_at, id ROWS UNBOUNDED PRECEDING) AS in_lane
        FROM candidates
      ) numbered
      WHERE in_lane <= room ORDER BY rank, run_at, id LIMIT p_room
    ) chosen
    GROUP BY lane, shape
  ) shares;
END
$$;

CREATE FUNCTION pinwork_p1.size_of(address text) RETURNS integer
    LANGUAGE sql IMMUTABLE
    RETURN (split_part(address, ':'::text, 3))::integer;

CREATE FUNCTION pinwork_p1.sort_lanes(p_queue text, p_capped boolean DEFAULT NULL::boolean) RETURNS integer
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_queue "pinwork_p1".queues;
BEGIN
  SELECT * INTO v_queue FROM "pinwork_p1".queues WHERE name = p_queue;
  RETURN "pinwork_p1".move_to_lanes(p_queue, v_queue);
END
$$;

CREATE FUNCTION pinwork_p1.spaces_in_json(p_text text) RETURNS bigint
    LANGUAGE sql IMMUTABLE
    RETURN (SELECT sum((octet_length(parts.part) - octet_length(replace(parts.part, ' '::text, ''::text)))) AS sum FROM string_to_table(replace(replace(spaces_in_json.p_text, '\\'::text, ''::text), '\"'::text, ''::text), '"'::text) WITH ORDINALITY parts(part, place) WHERE ((parts.place % (2)::bigint) = 1));

CREATE FUNCTION pinwork_p1.start_canary(p_app_id integer, p_app text, p_actor text, p_ref text, p_rollout integer, p_stable text, p_candidate text, p_steps jsonb, p_deadline_ms bigint, p_message text) RETURNS bigint
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_at           timestamptz := date_trunc('milliseconds', clock_timestamp());
  v_stable_id    bigint := "pinwork_p1".find_config(p_app_id, p_stable);
  v_candidate_id bigint := "pinwork_p1".find_config(p_app_id, p_candidate);
  v_canary       "pinwork_p1".ref_canaries;
BEGIN
  INSERT INTO "pinwork_p1".ref_canaries (
    app_id, app, ref, rollout, state, stable_id, stable, candidate_id, candidate, steps, step, salt, message,
    created_at, step_started_at, deadline_at
  ) VALUES (
    p_app_id, p_app, p_ref, p_rollout, 'running', v_stable_id, p_stable, v_candidate_id, p_candidate, p_steps, 1,
    gen_random_uuid(), p_message, v_at, v_at, v_at + "pinwork_p1".milliseconds(p_deadline_ms)
  ) RETURNING * INTO v_canary;
  PERFORM "pinwork_p1".log_canary(v_canary, p_actor, 'canary.started');
  RETURN v_canary.id;
END
$$;

CREATE FUNCTION pinwork_p1.start_numbers() RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_propagation text := current_setting('citus.enable_ddl_propagation');
  v_from        bigint;
BEGIN
  SELECT numbers_from INTO v_from FROM "pinwork_p1".this_partition FOR UPDATE;
  IF "pinwork_p1".has_numbers(v_from) THEN
    RETURN;
  END IF;
  IF to_regclass('"pinwork_p1".job_numbers') IS NULL THEN
    PERFORM set_config('citus.enable_ddl_propagation', 'off', true);
    CREATE SEQUENCE "pinwork_p1".job_numbers;
    GRANT USAGE ON SEQUENCE "pinwork_p1".job_numbers TO PUBLIC;
    PERFORM set_config('citus.enable_ddl_propagation', v_propagation, true);
  END IF;
  UPDATE "pinwork_p1".this_partition SET numbers_from = v_from + 10000000000 RETURNING numbers_from INTO v_from;
  IF v_from % 100000000000000 >= 99990000000000 THEN
    RAISE sequence_generator_limit_exceeded USING MESSAGE = 'The partition "pinwork_p1" has run out of ids';
  END IF;
  -- It is there already if the last call was rolled back.
  IF NOT "pinwork_p1".has_numbers(v_from) THEN
    PERFORM setval('"pinwork_p1".job_numbers', v_from);
  END IF;
END
$$;

CREATE FUNCTION pinwork_p1.store_configs(app text, actor text, algorithm text, addresses text[], documents jsonb, OUT hash text, OUT created text[], OUT collided text[]) RETURNS record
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
  SELECT a.id, a.hash INTO owner, hash FROM "pinwork_p1".applications a WHERE a.name = app FOR KEY SHARE;
  IF hash IS DISTINCT FROM algorithm THEN
    RETURN;
  END IF;

  -- Goes round again only if collection took a config between the two statements.
  LOOP
    -- In one order, so that two batches never wait for each other.
    WITH new AS (
      INSERT INTO "pinwork_p1".configs (app_id, address, document)
      SELECT owner, w.address, documents -> (w.n::integer - 1)
      FROM unnest(addresses) WITH ORDINALITY AS w (address, n)
      ORDER BY w.address COLLATE "C"
      ON CONFLICT (app_id, digest, size) DO NOTHING
      RETURNING address, kind, version
    )
    SELECT array_agg(address), array_agg(jsonb_build_object('kind', kind, 'version', version))
    INTO inserted, facts FROM new;

    IF inserted IS NOT NULL THEN
      PERFORM "pinwork_p1".append_events(owner, app, actor, '{config.stored}', inserted, facts);
      created := created || inserted;
      EXIT WHEN cardinality(created) = cardinality(addresses);
    END IF;

    -- A statement of its own, since the insert's snapshot lacks the row of a writer that it waited for.
    SELECT count(*),
           coalesce(array_agg(w.address) FILTER (WHERE c.document <> documents -> (w.n::integer - 1)), '{}'),
           array_agg(c.id) FILTER (WHERE c.created_at < recently)
    INTO reused, collided, stale
    FROM unnest(addresses) WITH ORDINALITY AS w (address, n), LATERAL (
      SELECT c.id, c.created_at, c.document FROM "pinwork_p1".configs c
      WHERE (c.app_id, c.digest, c.size) = (owner, split_part(w.address, ':', 2), split_part(w.address, ':', 3)::integer)
      FOR KEY SHARE
    ) c
    WHERE w.address NOT IN (SELECT unnest(created));
    EXIT WHEN cardinality(created) + reused = cardinality(addresses);
  END LOOP;

  IF stale IS NOT NULL THEN
    WITH cleared AS (
      DELETE FROM "pinwork_p1".config_reuses WHERE ctid = ANY (ARRAY(
        SELECT ctid FROM "pinwork_p1".config_reuses
        WHERE config_id = ANY (stale) AND stored_at < recently
        FOR UPDATE SKIP LOCKED
      ))
    )
    INSERT INTO "pinwork_p1".config_reuses (config_id)
    SELECT unnest(stale)
    EXCEPT
    SELECT config_id FROM "pinwork_p1".config_reuses WHERE config_id = ANY (stale) AND stored_at >= recently;
  END IF;
END
$$;

CREATE FUNCTION pinwork_p1.subject_hash(salt uuid, subject text) RETURNS bytea
    LANGUAGE sql IMMUTABLE
    RETURN substr(sha256((uuid_send(salt) || convert_to(subject, 'UTF8'::name))), 1, 16);

CREATE FUNCTION pinwork_p1.sum_canary_tallies(p_id bigint) RETURNS jsonb
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
  RETURN (
    SELECT coalesce(jsonb_agg(sums), '[]') FROM (
      SELECT step, on_candidate AS "onCandidate", sum(succeeded) AS succeeded, sum(failed) AS failed
      FROM "pinwork_p1".canary_tallies WHERE canary_id = p_id GROUP BY step, on_candidate
    ) sums
  );
END
$$;

CREATE FUNCTION pinwork_p1.take_back_batch(p_id bigint, OUT more boolean, OUT queues text[]) RETURNS record
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    SET lock_timeout TO '200ms'
    AS $$
DECLARE
  c_batch CONSTANT integer := 1000;
  v_canary "pinwork_p1".ref_canaries;
  v_ids    bigint[];
  v_moved  record;
BEGIN
  more := false;
  queues := '{}';
  SELECT * INTO v_canary FROM "pinwork_p1".ref_canaries WHERE id = p_id AND "pinwork_p1".is_withdrawn(state);
  PERFORM FROM "pinwork_p1".applications WHERE id = v_canary.app_id FOR KEY SHARE SKIP LOCKED;
  IF NOT FOUND THEN
    RETURN;
  END IF;

  v_ids := ARRAY(
    SELECT id FROM "pinwork_p1".jobs WHERE canary_id = p_id AND on_candidate AND stage <> 'running'
    LIMIT c_batch FOR UPDATE SKIP LOCKED
  );
  queues := "pinwork_p1".take_back_jobs(ARRAY[p_id], v_ids);
  more := cardinality(v_ids) = c_batch;

  BEGIN
    WITH moved AS (
      UPDATE "pinwork_p1".finished_jobs
      SET config_id = v_canary.stable_id, canary_id = NULL, canary_step = NULL, on_candidate = NULL,
          weight = weight - "pinwork_p1".size_of(v_canary.candidate) + "pinwork_p1".size_of(v_canary.stable)
      WHERE ctid = ANY (ARRAY(
        SELECT ctid FROM "pinwork_p1".finished_jobs WHERE canary_id = p_id AND on_candidate AND state = 'quarantined'
        LIMIT c_batch FOR UPDATE SKIP LOCKED
      ))
      RETURNING id, kind, queue, errors
    )
    SELECT array_agg(id::text) AS ids, array_agg(kind) AS kinds, array_agg(queue) AS queues,
           array_agg(id) FILTER (WHERE "pinwork_p1".blames_config(errors, v_canary.candidate)) AS curable
    INTO v_moved FROM moved;
    PERFORM "pinwork_p1".log_taken_back(v_canary, v_moved.ids, v_moved.kinds, v_moved.queues);
    IF v_moved.curable IS NOT NULL THEN
      queues := queues || ("pinwork_p1".requeue_jobs(v_canary.app, NULL, v_moved.curable)).queues;
    END IF;
    more := more OR coalesce(cardinality(v_moved.ids), 0) = c_batch;
  EXCEPTION WHEN lock_not_available THEN
    -- An open transaction holds the key of a job that is to be queued again. Maintenance will come back to it.
    NULL;
  END;
END
$$;

CREATE FUNCTION pinwork_p1.take_back_claimed(p_canary_ids bigint[], p_configs jsonb, INOUT tids tid[], INOUT bytes bigint) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_app_ids integer[];
  v_ids     bigint[];
BEGIN
  IF EXISTS (SELECT FROM "pinwork_p1".ref_canaries WHERE id = ANY (p_canary_ids) AND "pinwork_p1".is_withdrawn(state)) THEN
    SELECT array_agg(app_id), array_agg(id) INTO v_app_ids, v_ids
    FROM unnest(tids) AS tid, LATERAL (SELECT app_id, id FROM "pinwork_p1".jobs WHERE ctid = tid LIMIT 1) job;
    PERFORM "pinwork_p1".take_back_jobs(p_canary_ids, v_ids);

    SELECT array_agg(job.ctid), sum(job.weight) INTO tids, bytes
    FROM unnest(v_app_ids, v_ids) AS claimed (app_id, id), LATERAL (
      SELECT ctid, weight, config_id FROM "pinwork_p1".jobs WHERE app_id = claimed.app_id AND id = claimed.id LIMIT 1
    ) job, "pinwork_p1".if_readable(p_configs, job.config_id);
  END IF;
END
$$;

CREATE FUNCTION pinwork_p1.take_back_jobs(p_canary_ids bigint[], p_ids bigint[], OUT queues text[]) RETURNS text[]
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_canary "pinwork_p1".ref_canaries;
  v_moved  record;
  v_at     timestamptz := date_trunc('milliseconds', clock_timestamp());
BEGIN
  FOR v_canary IN SELECT * FROM "pinwork_p1".ref_canaries WHERE id = ANY (p_canary_ids) AND "pinwork_p1".is_withdrawn(state) LOOP
    WITH moved AS (
      UPDATE "pinwork_p1".jobs
      SET config_id = v_canary.stable_id, canary_id = NULL, canary_step = NULL, on_candidate = NULL, updated_at = v_at,
          weight = weight - "pinwork_p1".size_of(v_canary.candidate) + "pinwork_p1".size_of(v_canary.stable)
      WHERE ctid = ANY (ARRAY(
        SELECT job.ctid FROM unnest(p_ids) AS wanted (id), LATERAL (
          SELECT ctid, canary_id, on_candidate FROM "pinwork_p1".jobs WHERE app_id = v_canary.app_id AND id = wanted.id LIMIT 1
        ) job
        WHERE job.canary_id = v_canary.id AND job.on_candidate
      ))
      RETURNING id, kind, queue
    )
    SELECT array_agg(id::text) AS ids, array_agg(kind) AS kinds, array_agg(queue) AS queues INTO v_moved FROM moved;
    PERFORM "pinwork_p1".log_taken_back(v_canary, v_moved.ids, v_moved.kinds, v_moved.queues);
    queues := ARRAY(SELECT DISTINCT unnest(queues || v_moved.queues));
  END LOOP;
END
$$;

CREATE FUNCTION pinwork_p1.take_idempotency_key(p_app_id integer, p_key text, p_asked jsonb) RETURNS bigint
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_fingerprint text := encode(sha256(convert_to(p_asked::text, 'UTF8')), 'hex');
  v_saved       record;
BEGIN
  -- The upsert waits for a concurrent holder, and locks the row even when it leaves it as it is.
  INSERT INTO "pinwork_p1".idempotency_keys AS saved (app_id, operation, key, fingerprint)
  VALUES (p_app_id, 'enqueueFromSql', p_key, v_fingerprint)
  ON CONFLICT (app_id, operation, key) DO UPDATE
  SET fingerprint = excluded.fingerprint, created_at = excluded.created_at, answer = NULL
  WHERE saved.created_at < now() - interval '24 hours';
  IF FOUND THEN
    RETURN NULL;
  END IF;

  SELECT fingerprint, answer INTO v_saved FROM "pinwork_p1".idempotency_keys
  WHERE app_id = p_app_id AND operation = 'enqueueFromSql' AND key = p_key;
  IF v_saved.fingerprint <> v_fingerprint THEN
    RAISE invalid_parameter_value USING
      MESSAGE = 'This idempotency key was used for a different request. Repeat that request, or use a new key';
  END IF;
  RETURN v_saved.answer ->> 'id';
END
$$;

CREATE FUNCTION pinwork_p1.take_turns(p_queue text, p_kinds text[], p_versions integer[], p_max integer, p_configs jsonb, p_max_suspicion integer, p_app_id integer, p_workflows boolean) RETURNS tid[]
    LANGUAGE plpgsql
    SET enable_sort TO 'off'
    AS $$
DECLARE
  v_room   integer;
  v_queue  "pinwork_p1".queues;
  v_before timestamptz;
  v_rank   integer := 999;
  v_busy   jsonb;
  v_taken  jsonb;
  v_range  record;
  v_found  tid[];
  v_tids   tid[];
BEGIN
  -- From here on this claim has the queue's row, and sees the last one's work.
  SELECT room INTO v_room FROM "pinwork_p1".admit_jobs(p_queue, p_max);
  SELECT * INTO v_queue FROM "pinwork_p1".queues WHERE name = p_queue;
  v_before := date_trunc('milliseconds', clock_timestamp()) - "pinwork_p1".milliseconds(v_queue.group_rate_per_ms);
  IF v_room > 0 AND coalesce(v_queue.concurrency_per_group, v_queue.concurrency_per_app) IS NOT NULL THEN
    v_busy := "pinwork_p1".count_groups(p_queue, NULL);
  END IF;

  WHILE v_room > 0 LOOP
    -- The shapes that wait at the next priority, each in two ranges: the groups after its last turn, then the rest.
    FOR v_range IN
      SELECT rank, base, pass.*
      FROM (
        SELECT kind, version, rank, prefix || rank::text AS base
        FROM unnest(p_kinds, p_versions) AS shape (kind, version), "pinwork_p1".shape_prefix(p_queue, kind, version) AS prefix, LATERAL (
          SELECT 2000 - priority AS rank FROM "pinwork_p1".jobs j
          WHERE "pinwork_p1".awaits_turn(j) AND "pinwork_p1".turn_key(j) COLLATE "C" BETWEEN prefix || (v_rank + 1)::text AND prefix || ':'
          ORDER BY "pinwork_p1".turn_key(j) COLLATE "C" LIMIT 1
        ) first
        ORDER BY rank FETCH FIRST ROW WITH TIES
      ) next LEFT JOIN "pinwork_p1".group_turns last ON (
        (last.queue, last.only_app, last.kind, last.version, last.priority)
          = (p_queue, coalesce(p_app_id, 0), next.kind, next.version, 2000 - rank)
      ), LATERAL (
        SELECT base || coalesce("pinwork_p1".app_digits(p_app_id), '') AS first_key,
               base || "pinwork_p1".app_digits(last.app_id) || last.group_key || chr(1) AS next_key,
               base || coalesce("pinwork_p1".app_digits(p_app_id + 1), ':') AS end_key
      ) keys, LATERAL (VALUES (1, next_key, end_key), (2, first_key, coalesce(next_key, end_key))) AS pass (number, from_key, to_key)
      WHERE from_key IS NOT NULL
      ORDER BY last.served_at NULLS FIRST, next.kind, next.version, number
    LOOP
      v_rank := v_range.rank;

      -- Each row is a group's turn, with the room that is left after it: in the claim, and in its application.
      WITH RECURSIVE turns (app_id, tids, room, app_room, from_key) AS (
        SELECT NULL::integer, NULL::tid[], v_room, NULL::integer, v_range.from_key COLLATE "C"
        UNION ALL
        SELECT g.app_id, taken.tids, t.room - cardinality(taken.tids), g.app_room - cardinality(taken.tids), CASE
          WHEN g.app_room <= cardinality(taken.tids) THEN v_range.base || "pinwork_p1".app_digits(g.app_id + 1)
          ELSE g.turn_key || chr(1)
        END COLLATE "C"
        FROM turns t, LATERAL (
          SELECT "pinwork_p1".turn_key(j) COLLATE "C" AS turn_key, j.app_id, group_key AS key, CASE j.app_id
            WHEN t.app_id THEN t.app_room
            ELSE v_queue.concurrency_per_app - "pinwork_p1".count_in(v_busy, j.app_id, '') - "pinwork_p1".count_in(v_taken, j.app_id, '')
          END AS app_room
          FROM "pinwork_p1".jobs j WHERE "pinwork_p1".awaits_turn(j) AND "pinwork_p1".turn_key(j) COLLATE "C" >= t.from_key
          ORDER BY 1 LIMIT 1
        ) g, LATERAL (
          SELECT ARRAY(
            SELECT j.ctid FROM "pinwork_p1".jobs j, "pinwork_p1".if_readable(p_configs, j.config_id)
            WHERE "pinwork_p1".awaits_turn(j) AND "pinwork_p1".turn_key(j) COLLATE "C" = g.turn_key
              AND "pinwork_p1".may_take(j, p_max_suspicion, NULL, p_workflows)
            ORDER BY run_at, id
            LIMIT greatest(0, least(t.room, g.app_room, CASE WHEN g.key IS NOT NULL THEN least(
              v_queue.concurrency_per_group - "pinwork_p1".count_in(v_busy, g.app_id, g.key),
              CASE WHEN v_before IS NOT NULL THEN v_queue.group_rate_limit - coalesce((
                SELECT jobs - total + (
                  SELECT total FROM "pinwork_p1".group_starts WHERE (group_key, app_id, queue) = (g.key, g.app_id, p_queue)
                  ORDER BY started_at DESC, total DESC LIMIT 1
                )
                FROM "pinwork_p1".group_starts WHERE (group_key, app_id, queue) = (g.key, g.app_id, p_queue) AND started_at >= v_before
                ORDER BY started_at, total LIMIT 1
              ), 0) END
            ) - "pinwork_p1".count_in(v_taken, g.app_id, g.key) END))
            FOR UPDATE OF j SKIP LOCKED
          ) AS tids
          WHERE g.turn_key < v_range.to_key COLLATE "C"
          OFFSET 0
        ) taken
        WHERE t.room > 0
      )
      SELECT array_agg(tid) INTO v_found FROM (SELECT unnest(tids) AS tid FROM turns) found;
      CONTINUE WHEN v_found IS NULL;

      v_tids := v_tids || v_found;
      v_room := v_room - cardinality(v_found);
      EXIT WHEN v_room = 0;
      v_taken := "pinwork_p1".count_groups(NULL, v_tids);
    END LOOP;
    EXIT WHEN NOT FOUND;
  END LOOP;
  RETURN v_tids;
END
$$;

CREATE FUNCTION pinwork_p1.tally_finished_jobs() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
  INSERT INTO "pinwork_p1".job_tallies (jobs, app_id, queue, state)
  SELECT count(*) * TG_ARGV[0]::integer, app_id, queue, state FROM changed GROUP BY app_id, queue, state;
  RETURN NULL;
END
$$;

CREATE FUNCTION pinwork_p1.tally_jobs() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
  INSERT INTO "pinwork_p1".job_tallies (jobs, app_id, queue)
  SELECT count(*) * TG_ARGV[0]::integer, app_id, queue FROM changed GROUP BY app_id, queue;
  RETURN NULL;
END
$$;

CREATE FUNCTION pinwork_p1.tally_moved_job() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
  -- On Citus the trigger is on a shard, whose name ends in a number.
  IF TG_TABLE_NAME LIKE 'jobs%' THEN
    INSERT INTO "pinwork_p1".job_tallies (jobs, app_id, queue) VALUES (-1, OLD.app_id, OLD.queue), (1, NEW.app_id, NEW.queue);
  ELSE
    INSERT INTO "pinwork_p1".job_tallies (jobs, app_id, queue, state)
    VALUES (-1, OLD.app_id, OLD.queue, OLD.state), (1, NEW.app_id, NEW.queue, NEW.state);
  END IF;
  RETURN NULL;
END
$$;

CREATE FUNCTION pinwork_p1.turn_key(job pinwork_p1.jobs) RETURNS text
    LANGUAGE sql IMMUTABLE
    RETURN (((((((((((job).queue || ' '::text) || (length((job).kind))::text) || ' '::text) || (job).kind) || ' '::text) || ((job).version)::text) || ' '::text) || ((2000 - (job).priority))::text) || pinwork_p1.app_digits((job).app_id)) || COALESCE((job).group_key, ''::text));

CREATE FUNCTION pinwork_p1.unblock_jobs(p_tids tid[]) RETURNS text[]
    LANGUAGE plpgsql
    AS $$
DECLARE
  v_queues text[];
BEGIN
  IF p_tids IS NOT NULL THEN
    WITH freed AS (
      UPDATE "pinwork_p1".jobs SET stage = "pinwork_p1".pending_stage(false, run_at, clock_timestamp())
      WHERE ctid = ANY (p_tids) RETURNING queue
    )
    SELECT ARRAY(SELECT DISTINCT queue FROM freed) INTO v_queues;
  END IF;
  RETURN v_queues;
END
$$;

CREATE FUNCTION pinwork_p1.unknown_dependency(p_app_id integer, p_runs jsonb) RETURNS bigint
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  v_ids bigint[] := ARRAY(SELECT DISTINCT unnest(after_ids) FROM "pinwork_p1".job_runs(p_runs));
BEGIN
  RETURN (
    SELECT min(named) FROM unnest(v_ids) AS named
    WHERE NOT EXISTS (SELECT FROM "pinwork_p1".jobs WHERE app_id = p_app_id AND id = named OFFSET 0)
      AND NOT EXISTS (SELECT FROM "pinwork_p1".finished_jobs WHERE app_id = p_app_id AND id = named OFFSET 0)
  );
END
$$;

CREATE FUNCTION pinwork_p1.unpack_events(types text[], subjects text[], data jsonb[]) RETURNS TABLE(n bigint, type text, subject text, data jsonb)
    LANGUAGE sql IMMUTABLE
    AS $_$
  SELECT e.n, coalesce(e.type, types[1]), e.subject, CASE cardinality($3) WHEN 1 THEN $3[1] ELSE e.data END
  FROM unnest(types, subjects, $3) WITH ORDINALITY AS e (type, subject, data, n)
$_$;

CREATE FUNCTION pinwork_p1.unread_queue(canary pinwork_p1.ref_canaries, config_kind text, config_version integer) RETURNS text
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
  RETURN (
    SELECT min(job.queue) FROM (
      SELECT DISTINCT * FROM (
        SELECT queue, kind, version FROM "pinwork_p1".jobs WHERE canary_id = canary.id AND on_candidate AND stage = 'ready' LIMIT 100
      ) some_jobs
    ) job
    WHERE (
      SELECT NOT bool_or(reads) FROM "pinwork_p1".seen_workers w, LATERAL (
        SELECT coalesce((w.config_kinds -> config_kind)::integer >= config_version, w.config_kinds IS NULL) AS reads,
               w.stopped_at IS NULL AND w.last_seen_at + "pinwork_p1".milliseconds(w.lease_ms) > statement_timestamp() AS live
      ) facts
      WHERE job.queue = ANY (w.queues) AND (w.kinds -> job.kind)::integer >= job.version AND canary.app = coalesce(w.app, canary.app)
        AND (live OR NOT reads AND w.last_seen_at > canary.created_at)
    )
  );
END
$$;

CREATE FUNCTION pinwork_p1.with_all_dependencies(p_app_id integer, p_ids bigint[]) RETURNS bigint[]
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  RETURN ARRAY(
    SELECT unnest(p_ids) EXCEPT
    SELECT job_id FROM "pinwork_p1".job_dependencies WHERE app_id = p_app_id AND job_id = ANY (p_ids) AND ending = 'gone'
  );
END
$$;

CREATE FUNCTION pinwork_p1.with_error(errors jsonb, attempt integer, at timestamp with time zone, message text, worker uuid DEFAULT NULL::uuid) RETURNS jsonb
    LANGUAGE sql STABLE
    RETURN CASE WHEN (message IS NULL) THEN errors ELSE (CASE WHEN (jsonb_array_length(errors) >= 100) THEN (errors - 0) ELSE COALESCE(errors, '[]'::jsonb) END || jsonb_strip_nulls(jsonb_build_object('attempt', attempt, 'at', at, 'message', message, 'worker', worker))) END;

CREATE FUNCTION pinwork_p1.with_lines(logs jsonb, attempt integer, lines jsonb) RETURNS jsonb
    LANGUAGE sql IMMUTABLE
    RETURN CASE WHEN (lines = '[]'::jsonb) THEN logs ELSE jsonb_path_query_array((COALESCE(logs, '[]'::jsonb) || (SELECT jsonb_agg((line.value || jsonb_build_object('attempt', with_lines.attempt))) AS jsonb_agg FROM jsonb_array_elements(with_lines.lines) line(value))), '$[last - 199 to last]'::jsonpath) END;

CREATE TABLE pinwork.job_dependencies (
    job_id bigint NOT NULL,
    dependency_id bigint NOT NULL,
    app_id integer NOT NULL,
    on_failure text NOT NULL,
    ending text,
    met boolean GENERATED ALWAYS AS (((ending IS NOT NULL) AND ((ending = 'completed'::text) OR ((on_failure = 'run'::text) AND (ending <> 'gone'::text))))) STORED NOT NULL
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
    jobs.worker,
    jobs.group_key,
    jobs.progress,
    jobs.logs,
        CASE
            WHEN ((jobs.stage = 'waiting'::pinwork.job_stage) AND (jobs.awaited_signal IS NULL)) THEN ( SELECT (count(*))::integer AS count
               FROM pinwork.job_dependencies
              WHERE ((job_dependencies.job_id = jobs.id) AND (NOT job_dependencies.met)))
            ELSE 0
        END AS waiting_for,
    jobs.awaited_signal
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
    finished_jobs.worker,
    finished_jobs.group_key,
    finished_jobs.progress,
    finished_jobs.logs,
    0 AS waiting_for,
    NULL::text AS awaited_signal
   FROM pinwork.finished_jobs;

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

CREATE TABLE pinwork.worker_tokens (
    id bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone,
    app_id integer,
    digest text NOT NULL COLLATE pg_catalog."C",
    name text,
    queues text[],
    CONSTRAINT worker_tokens_check CHECK (((app_id IS NOT NULL) OR (queues IS NOT NULL)))
);

CREATE VIEW pinwork.all_tokens AS
 SELECT tokens.id,
    tokens.created_at,
    tokens.expires_at,
    tokens.app_id,
    tokens.role,
    tokens.digest,
    tokens.name,
    NULL::text[] AS queues
   FROM pinwork.tokens
UNION ALL
 SELECT worker_tokens.id,
    worker_tokens.created_at,
    worker_tokens.expires_at,
    worker_tokens.app_id,
    'worker'::text AS role,
    worker_tokens.digest,
    worker_tokens.name,
    worker_tokens.queues
   FROM pinwork.worker_tokens;

CREATE TABLE pinwork.app_placements (
    created_at timestamp with time zone NOT NULL,
    partition integer NOT NULL,
    app text NOT NULL COLLATE pg_catalog."C",
    hash text NOT NULL
);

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

CREATE TABLE pinwork.canary_subjects (
    canary_id bigint NOT NULL,
    step integer NOT NULL,
    subject bytea NOT NULL
);

CREATE TABLE pinwork.canary_tallies (
    id bigint NOT NULL,
    canary_id bigint NOT NULL,
    succeeded bigint NOT NULL,
    failed bigint NOT NULL,
    step integer NOT NULL,
    on_candidate boolean NOT NULL
);

ALTER TABLE pinwork.canary_tallies ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork.canary_tallies_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE pinwork.chosen_retentions (
    name text NOT NULL,
    keep_ms double precision NOT NULL,
    expires_at timestamp with time zone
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

ALTER TABLE pinwork.consumers ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork.consumers_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE pinwork.dependency_nudges (
    id bigint NOT NULL,
    xact bigint NOT NULL,
    app_id integer NOT NULL,
    job_ids bigint[] NOT NULL,
    reasons text[]
);

ALTER TABLE pinwork.dependency_nudges ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork.dependency_nudges_id_seq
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

CREATE TABLE pinwork.group_starts (
    started_at timestamp with time zone NOT NULL,
    total bigint NOT NULL,
    jobs integer NOT NULL,
    app_id integer NOT NULL,
    queue text NOT NULL COLLATE pg_catalog."C",
    group_key text NOT NULL COLLATE pg_catalog."C"
);

CREATE TABLE pinwork.group_turns (
    served_at timestamp with time zone NOT NULL,
    only_app integer NOT NULL,
    version integer NOT NULL,
    priority integer NOT NULL,
    app_id integer NOT NULL,
    queue text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    group_key text NOT NULL COLLATE pg_catalog."C"
);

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

CREATE TABLE pinwork.job_steps (
    job_id bigint NOT NULL,
    started_at timestamp with time zone,
    ended_at timestamp with time zone,
    deadline timestamp with time zone,
    app_id integer NOT NULL,
    size integer DEFAULT 0 NOT NULL,
    is_signal boolean NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    value json
);

CREATE TABLE pinwork.job_tallies (
    jobs bigint NOT NULL,
    app_id integer NOT NULL,
    state pinwork.job_ending,
    queue text NOT NULL COLLATE pg_catalog."C"
);

ALTER TABLE ONLY pinwork.job_tallies REPLICA IDENTITY FULL;

CREATE TABLE pinwork.kind_defaults (
    kind text NOT NULL COLLATE pg_catalog."C",
    defaults jsonb NOT NULL
);

CREATE TABLE pinwork.last_maintenance (
    singleton boolean DEFAULT true NOT NULL,
    last_seen_at timestamp with time zone NOT NULL,
    shrunk_at timestamp with time zone,
    CONSTRAINT last_maintenance_singleton_check CHECK (singleton)
);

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

CREATE TABLE pinwork.migrations (
    name text NOT NULL,
    checksum text NOT NULL,
    applied_at timestamp with time zone DEFAULT now() NOT NULL
);

CREATE TABLE pinwork.partition_duties (
    name text NOT NULL,
    holder uuid NOT NULL,
    held_until timestamp with time zone NOT NULL
);

CREATE TABLE pinwork.partition_schemas (
    number integer NOT NULL,
    distributed boolean DEFAULT false NOT NULL,
    installed text,
    CONSTRAINT partition_schemas_number_check CHECK ((number > 0))
);

CREATE TABLE pinwork.queue_starts (
    started_at timestamp with time zone NOT NULL,
    total bigint NOT NULL,
    jobs integer NOT NULL,
    queue text NOT NULL COLLATE pg_catalog."C"
);

ALTER TABLE pinwork.ref_canaries ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork.ref_canaries_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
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

CREATE TABLE pinwork.seen_workers (
    id uuid NOT NULL,
    process uuid,
    started_at timestamp with time zone DEFAULT now() NOT NULL,
    last_seen_at timestamp with time zone DEFAULT now() NOT NULL,
    stopped_at timestamp with time zone,
    lease_ms integer NOT NULL,
    remote boolean NOT NULL,
    pid integer,
    host text,
    name text,
    app text COLLATE pg_catalog."C",
    queues text[] NOT NULL,
    kinds jsonb NOT NULL,
    config_kinds jsonb
)
WITH (fillfactor='50');

CREATE TABLE pinwork.this_partition (
    singleton boolean DEFAULT true NOT NULL,
    last_app_id integer NOT NULL,
    numbers_from bigint NOT NULL,
    CONSTRAINT this_partition_singleton_check CHECK (singleton)
);

ALTER TABLE pinwork.tokens ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork.tokens_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE pinwork_p1.job_dependencies (
    job_id bigint NOT NULL,
    dependency_id bigint NOT NULL,
    app_id integer NOT NULL,
    on_failure text NOT NULL,
    ending text,
    met boolean GENERATED ALWAYS AS (((ending IS NOT NULL) AND ((ending = 'completed'::text) OR ((on_failure = 'run'::text) AND (ending <> 'gone'::text))))) STORED NOT NULL
);

CREATE VIEW pinwork_p1.all_jobs AS
 SELECT jobs.id,
    jobs.app_id,
    jobs.app,
    jobs.queue,
        CASE jobs.stage
            WHEN 'running'::pinwork_p1.job_stage THEN 'running'::text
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
    jobs.worker,
    jobs.group_key,
    jobs.progress,
    jobs.logs,
        CASE
            WHEN ((jobs.stage = 'waiting'::pinwork_p1.job_stage) AND (jobs.awaited_signal IS NULL)) THEN ( SELECT (count(*))::integer AS count
               FROM pinwork_p1.job_dependencies
              WHERE ((job_dependencies.job_id = jobs.id) AND (NOT job_dependencies.met)))
            ELSE 0
        END AS waiting_for,
    jobs.awaited_signal
   FROM pinwork_p1.jobs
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
    finished_jobs.worker,
    finished_jobs.group_key,
    finished_jobs.progress,
    finished_jobs.logs,
    0 AS waiting_for,
    NULL::text AS awaited_signal
   FROM pinwork_p1.finished_jobs;

CREATE TABLE pinwork_p1.tokens (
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

CREATE TABLE pinwork_p1.worker_tokens (
    id bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone,
    app_id integer,
    digest text NOT NULL COLLATE pg_catalog."C",
    name text,
    queues text[],
    CONSTRAINT worker_tokens_check CHECK (((app_id IS NOT NULL) OR (queues IS NOT NULL)))
);

CREATE VIEW pinwork_p1.all_tokens AS
 SELECT tokens.id,
    tokens.created_at,
    tokens.expires_at,
    tokens.app_id,
    tokens.role,
    tokens.digest,
    tokens.name,
    NULL::text[] AS queues
   FROM pinwork_p1.tokens
UNION ALL
 SELECT worker_tokens.id,
    worker_tokens.created_at,
    worker_tokens.expires_at,
    worker_tokens.app_id,
    'worker'::text AS role,
    worker_tokens.digest,
    worker_tokens.name,
    worker_tokens.queues
   FROM pinwork_p1.worker_tokens;

CREATE TABLE pinwork_p1.app_placements (
    created_at timestamp with time zone NOT NULL,
    partition integer NOT NULL,
    app text NOT NULL COLLATE pg_catalog."C",
    hash text NOT NULL
);

CREATE TABLE pinwork_p1.applications (
    id integer NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    hash text DEFAULT 'xxh3'::text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT applications_hash_check CHECK ((hash = ANY (ARRAY['xxh3'::text, 'sha256'::text])))
);

ALTER TABLE pinwork_p1.applications ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork_p1.applications_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE pinwork_p1.canary_subjects (
    canary_id bigint NOT NULL,
    step integer NOT NULL,
    subject bytea NOT NULL
);

CREATE TABLE pinwork_p1.canary_tallies (
    id bigint NOT NULL,
    canary_id bigint NOT NULL,
    succeeded bigint NOT NULL,
    failed bigint NOT NULL,
    step integer NOT NULL,
    on_candidate boolean NOT NULL
);

ALTER TABLE pinwork_p1.canary_tallies ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork_p1.canary_tallies_id_seq
    START WITH 100000000000001
    INCREMENT BY 1
    MINVALUE 100000000000001
    MAXVALUE 199999999999999
    CACHE 1
);

CREATE TABLE pinwork_p1.chosen_retentions (
    name text NOT NULL,
    keep_ms double precision NOT NULL,
    expires_at timestamp with time zone
);

CREATE TABLE pinwork_p1.config_reuses (
    id bigint NOT NULL,
    config_id bigint NOT NULL,
    stored_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL
);

ALTER TABLE pinwork_p1.config_reuses ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork_p1.config_reuses_id_seq
    START WITH 100000000000001
    INCREMENT BY 1
    MINVALUE 100000000000001
    MAXVALUE 199999999999999
    CACHE 1
);

CREATE TABLE pinwork_p1.configs (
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

ALTER TABLE pinwork_p1.configs ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork_p1.configs_id_seq
    START WITH 100000000000001
    INCREMENT BY 1
    MINVALUE 100000000000001
    MAXVALUE 199999999999999
    CACHE 1
);

ALTER TABLE pinwork_p1.consumers ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork_p1.consumers_id_seq
    START WITH 100000000000001
    INCREMENT BY 1
    MINVALUE 100000000000001
    MAXVALUE 199999999999999
    CACHE 1
);

CREATE TABLE pinwork_p1.dependency_nudges (
    id bigint NOT NULL,
    xact bigint NOT NULL,
    app_id integer NOT NULL,
    job_ids bigint[] NOT NULL,
    reasons text[]
);

ALTER TABLE pinwork_p1.dependency_nudges ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork_p1.dependency_nudges_id_seq
    START WITH 100000000000001
    INCREMENT BY 1
    MINVALUE 100000000000001
    MAXVALUE 199999999999999
    CACHE 1
);

CREATE TABLE pinwork_p1.event_batches (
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

ALTER TABLE ONLY pinwork_p1.event_batches REPLICA IDENTITY FULL;

ALTER TABLE pinwork_p1.event_batches ALTER COLUMN seq ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork_p1.event_batches_seq_seq
    START WITH 100000000000001
    INCREMENT BY 1
    MINVALUE 100000000000001
    MAXVALUE 199999999999999
    CACHE 1
);

CREATE TABLE pinwork_p1.event_horizon (
    singleton boolean DEFAULT true NOT NULL,
    pruned_through bigint DEFAULT 0 NOT NULL,
    CONSTRAINT event_horizon_singleton_check CHECK (singleton)
);

CREATE VIEW pinwork_p1.events AS
 SELECT ((b.last_position - b.size) + e.n) AS "position",
    b.created_at,
    b.app_id,
    b.app,
    b.actor,
    e.type,
    e.subject,
    e.data
   FROM pinwork_p1.event_batches b,
    LATERAL pinwork_p1.unpack_events(b.types, b.subjects, b.data) e(n, type, subject, data)
  WHERE (b.last_position IS NOT NULL);

CREATE TABLE pinwork_p1.group_starts (
    started_at timestamp with time zone NOT NULL,
    total bigint NOT NULL,
    jobs integer NOT NULL,
    app_id integer NOT NULL,
    queue text NOT NULL COLLATE pg_catalog."C",
    group_key text NOT NULL COLLATE pg_catalog."C"
);

CREATE TABLE pinwork_p1.group_turns (
    served_at timestamp with time zone NOT NULL,
    only_app integer NOT NULL,
    version integer NOT NULL,
    priority integer NOT NULL,
    app_id integer NOT NULL,
    queue text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    group_key text NOT NULL COLLATE pg_catalog."C"
);

CREATE TABLE pinwork_p1.idempotency_keys (
    app_id integer NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    operation text NOT NULL COLLATE pg_catalog."C",
    key text NOT NULL COLLATE pg_catalog."C",
    fingerprint text NOT NULL,
    answer json
);

CREATE SEQUENCE pinwork_p1.job_numbers
    START WITH 100000000000001
    INCREMENT BY 1
    MINVALUE 100000000000001
    MAXVALUE 199999999999999
    CACHE 1;

CREATE TABLE pinwork_p1.job_steps (
    job_id bigint NOT NULL,
    started_at timestamp with time zone,
    ended_at timestamp with time zone,
    deadline timestamp with time zone,
    app_id integer NOT NULL,
    size integer DEFAULT 0 NOT NULL,
    is_signal boolean NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    value json
);

CREATE TABLE pinwork_p1.job_tallies (
    jobs bigint NOT NULL,
    app_id integer NOT NULL,
    state pinwork_p1.job_ending,
    queue text NOT NULL COLLATE pg_catalog."C"
);

ALTER TABLE ONLY pinwork_p1.job_tallies REPLICA IDENTITY FULL;

CREATE TABLE pinwork_p1.kind_defaults (
    kind text NOT NULL COLLATE pg_catalog."C",
    defaults jsonb NOT NULL
);

CREATE TABLE pinwork_p1.last_maintenance (
    singleton boolean DEFAULT true NOT NULL,
    last_seen_at timestamp with time zone NOT NULL,
    shrunk_at timestamp with time zone,
    CONSTRAINT last_maintenance_singleton_check CHECK (singleton)
);

CREATE TABLE pinwork_p1.lease_receipts (
    job_id bigint NOT NULL,
    settled_at timestamp with time zone DEFAULT now() NOT NULL,
    lease uuid NOT NULL,
    outcome text NOT NULL
);

CREATE TABLE pinwork_p1.line_nudges (
    id bigint NOT NULL,
    app_id integer NOT NULL,
    order_key text NOT NULL COLLATE pg_catalog."C"
);

ALTER TABLE pinwork_p1.line_nudges ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork_p1.line_nudges_id_seq
    START WITH 100000000000001
    INCREMENT BY 1
    MINVALUE 100000000000001
    MAXVALUE 199999999999999
    CACHE 1
);

CREATE TABLE pinwork_p1.migrations (
    name text NOT NULL,
    checksum text NOT NULL,
    applied_at timestamp with time zone DEFAULT now() NOT NULL
);

CREATE TABLE pinwork_p1.partition_duties (
    name text NOT NULL,
    holder uuid NOT NULL,
    held_until timestamp with time zone NOT NULL
);

CREATE TABLE pinwork_p1.partition_schemas (
    number integer NOT NULL,
    distributed boolean DEFAULT false NOT NULL,
    installed text,
    CONSTRAINT partition_schemas_number_check CHECK ((number > 0))
);

CREATE TABLE pinwork_p1.queue_starts (
    started_at timestamp with time zone NOT NULL,
    total bigint NOT NULL,
    jobs integer NOT NULL,
    queue text NOT NULL COLLATE pg_catalog."C"
);

ALTER TABLE pinwork_p1.ref_canaries ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork_p1.ref_canaries_id_seq
    START WITH 100000000000001
    INCREMENT BY 1
    MINVALUE 100000000000001
    MAXVALUE 199999999999999
    CACHE 1
);

CREATE TABLE pinwork_p1.refs (
    app_id integer NOT NULL,
    number integer DEFAULT 0 NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C"
)
WITH (fillfactor='80');

CREATE TABLE pinwork_p1.rollouts (
    app_id integer NOT NULL,
    number integer NOT NULL,
    config_id bigint NOT NULL,
    created_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    ref text NOT NULL COLLATE pg_catalog."C",
    message text
);

CREATE TABLE pinwork_p1.schedules (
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

CREATE TABLE pinwork_p1.schema_changes (
    name text NOT NULL,
    checksum text NOT NULL,
    release integer NOT NULL,
    oldest_release integer NOT NULL,
    applied_at timestamp with time zone DEFAULT now() NOT NULL
);

CREATE TABLE pinwork_p1.seen_workers (
    id uuid NOT NULL,
    process uuid,
    started_at timestamp with time zone DEFAULT now() NOT NULL,
    last_seen_at timestamp with time zone DEFAULT now() NOT NULL,
    stopped_at timestamp with time zone,
    lease_ms integer NOT NULL,
    remote boolean NOT NULL,
    pid integer,
    host text,
    name text,
    app text COLLATE pg_catalog."C",
    queues text[] NOT NULL,
    kinds jsonb NOT NULL,
    config_kinds jsonb
)
WITH (fillfactor='50');

CREATE TABLE pinwork_p1.this_partition (
    singleton boolean DEFAULT true NOT NULL,
    last_app_id integer NOT NULL,
    numbers_from bigint NOT NULL,
    CONSTRAINT this_partition_singleton_check CHECK (singleton)
);

ALTER TABLE pinwork_p1.tokens ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME pinwork_p1.tokens_id_seq
    START WITH 100000000000001
    INCREMENT BY 1
    MINVALUE 100000000000001
    MAXVALUE 199999999999999
    CACHE 1
);

INSERT INTO pinwork.app_placements VALUES ('2026-12-25 04:38:40.350623+00', 0, 'default', 'xxh3');
INSERT INTO pinwork.app_placements VALUES ('2026-12-25 04:38:41.137+00', 1, 'far', 'xxh3');

INSERT INTO pinwork.applications OVERRIDING SYSTEM VALUE VALUES (1, 'default', 'xxh3', '2026-12-25 04:38:40.350623+00');

INSERT INTO pinwork.chosen_retentions VALUES ('jobs', 3153600000000, NULL);

INSERT INTO pinwork.configs OVERRIDING SYSTEM VALUE VALUES (1, '2026-12-25 04:38:41.146178+00', 1, DEFAULT, DEFAULT, DEFAULT, 'xxh3:de10d51d0de76a68:53', DEFAULT, '{"data": {"host": "default"}, "kind": "Site", "version": 1}');

INSERT INTO pinwork.event_batches OVERRIDING SYSTEM VALUE VALUES (1, 1, '2026-12-25 04:38:41.149395+00', 1, 72, 1, 'default', 'admin', '{config.stored}', '{xxh3:de10d51d0de76a68:53}', '{"{\"kind\": \"Site\", \"version\": 1}"}');
INSERT INTO pinwork.event_batches OVERRIDING SYSTEM VALUE VALUES (2, 2, '2026-12-25 04:38:41.153311+00', 1, 96, 1, 'default', 'admin', '{rollout.created}', '{production}', '{"{\"number\": 1, \"address\": \"xxh3:de10d51d0de76a68:53\"}"}');
INSERT INTO pinwork.event_batches OVERRIDING SYSTEM VALUE VALUES (3, 3, '2026-12-25 04:38:41.158503+00', 1, 68, 1, 'default', 'admin', '{job.enqueued}', '{1}', '{"{\"kind\": \"Step\", \"queue\": \"default\"}"}');

INSERT INTO pinwork.event_horizon VALUES (true, 0);

INSERT INTO pinwork.job_tallies VALUES (1, 1, NULL, 'default');

INSERT INTO pinwork.jobs VALUES (1, '2026-12-25 04:38:41.155+00', '2026-12-25 04:38:41.155+00', '2026-12-25 04:38:41.155+00', 1, 'ready', 0, 1, 0, 0, 10, 900000, 1000, 3600000, 106, 'default', 'default', 'Step', '{"name": "default"}', 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);

INSERT INTO pinwork.kind_defaults VALUES ('Step', '{}');

INSERT INTO pinwork.last_maintenance VALUES (true, '2026-12-25 04:38:41.2696+00', NULL);

INSERT INTO pinwork.migrations VALUES ('0001_events', '660f68a5b91dc7bc904f31c0411a28a0dd970384324645ca02e29868d6153d2e', '2026-12-25 04:38:40.350623+00');
INSERT INTO pinwork.migrations VALUES ('0002_store', '67de2194c813bd82b118385c2b6b5618d278e1aaf5ebf103bf167f5d075b59df', '2026-12-25 04:38:40.350623+00');
INSERT INTO pinwork.migrations VALUES ('0003_jobs', '8b0ec04be172552b7c67ad6676aba8d780026562f1f1823cbfbe0ba6c5d4639b', '2026-12-25 04:38:40.350623+00');
INSERT INTO pinwork.migrations VALUES ('0004_enqueue', '77280785c439f2efa1e95c3ebdc232bbe5c59ef6433f6df3a3368d0137030bb9', '2026-12-25 04:38:40.350623+00');
INSERT INTO pinwork.migrations VALUES ('0005_settle', '9ffc7ab289d9d7fea7b7644add3383b3e295faec8b58cbb9826cce29dc973b4e', '2026-12-25 04:38:40.350623+00');
INSERT INTO pinwork.migrations VALUES ('0006_claim', '7969c18ead1ab130715cd720e9caf155d3f70ec0155cd956f3b4c468ddb90190', '2026-12-25 04:38:40.350623+00');
INSERT INTO pinwork.migrations VALUES ('0007_tallies', '347d59cccd04ca6c6ff81d920c2c7c9babad66039d5c01a3e4810ab9bd087d6d', '2026-12-25 04:38:40.350623+00');
INSERT INTO pinwork.migrations VALUES ('0008_schedules', '35d5bf45050f75fc1a00a0bff1e4ee35a82ddf91a6b08ce8cc6fc2370460e429', '2026-12-25 04:38:40.350623+00');
INSERT INTO pinwork.migrations VALUES ('0009_tokens', 'ddc2945d3ce22277e371773368a69397e6c634b182cc1f279bb22b6e37f90f71', '2026-12-25 04:38:40.350623+00');
INSERT INTO pinwork.migrations VALUES ('partitions', '', '2026-12-25 04:38:41.086809+00');

INSERT INTO pinwork.partition_duties VALUES ('maintenance', '5a62442c-79af-4977-856a-af96f4ee96a6', '2026-12-25 04:38:46.278457+00');

INSERT INTO pinwork.partition_schemas VALUES (1, false, 'd931c9e7463f91cdb78ec3d0d19cfd4e03497e2e987b37e7fc29973526be7819');

INSERT INTO pinwork.refs VALUES (1, 1, 'production');

INSERT INTO pinwork.rollouts VALUES (1, 1, 1, '2026-12-25 04:38:41.152944+00', 'production', NULL);

INSERT INTO pinwork.schema_changes VALUES ('0010_prepare', '28fcb003debda9ed3ec980010673000eec063a29d3456f3641215bcc536f949f', 2, 1, '2026-12-25 04:38:40.350623+00');
INSERT INTO pinwork.schema_changes VALUES ('0011_job_columns', '56ef3a24dda315ddb34cda381ad398d22181e1f39f3187d278ec62ca11a7303a', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('0012_workers', 'a14b2a89bdd11cefe49068ba4fc1ef490bf3eef2e29ae95c9e4ec5deda0d00d4', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('0013_kinds', 'fdd3018edd12430ea6b24865cfc05ed38c32a53f2ee84961252a9ce2a20fc73e', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('0014_canaries', 'a2fb4c05f14944047553d3d812b730a3c79ee899da3e8645e707016163be7525', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('0015_workflows', '0370252e6620f5dad0899fb36d8fff1880f45e8b64be989ff3deaeb5efee076e', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('0016_operating', '7c02e1a5dcb6b19df484a4cd8d2416bdb0d44bdb33c4757c2632a254f3ebd254', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('0017_partitions', '433fd8051cc21d6d193c3c8b2d02455fe1a25a6aadb90526fa56712faede8bc8', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('apps/server/src/internal/access/all_tokens.sql', 'f2c41996c9001065c5a67f4af681d843c59bfba0d2a4e1ae344072b1e17bfb27', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('apps/server/src/internal/access/next_token_id.sql', '9dd2c5d6423b9f125a92114ddb33b4567aeed3017c2a1d9451ec358097b87bed', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/events/src/internal/append_events.sql', '271a34289e6af7c47e875384a78c02975e967db273877767582f6aa10b572ace', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/events/src/internal/number_events.sql', 'beaf0bf92e221d8c8afc8df64b6dd038661e904a30481c7ddcf609117c94df51', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/events/src/internal/read_events.sql', '2735e508facaab19e371d9d0790439ae5604572f871bce1dd19dd2c294eb6cea', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/events/src/internal/save_checkpoint.sql', '0b7266a7a93921768d6e1f6884d3dfad5b4c16b280ee664c31e9be15667ee30d', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/partitions/src/internal/adding/place_application.sql', 'e29b5411f1f588a218d90e0732b920abc9231f7e1d999b302f658c60308e3071', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/postgres/src/internal/citus/on_node.sql', 'bf9bc7215a2d6a78c516e8f879ec5d251416356fb03c427cf833bbc4628fa935', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/postgres/src/internal/foreign/run_in_transaction.sql', '4a8771f4be017734c1488a23b94c168c3b0b491d655d7d8c5d289602133c2cc7', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/postgres/src/internal/hint_at_commit.sql', '741b9811cdbe6a2e6be63105184bb2c01b3c460f3dfbd6a18cb5dc37c0818cea', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/application.sql', '5e6fd81a006d29dcc7aed3e9eccd0b8d3bb6c281940be6f8adb67d9624c8b9ca', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/bulk/erase_jobs.sql', '4e9fb2e65631a4326b50fb1c2ea49720341f91936869a295a8c9bd86dc537747', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/bulk/lock_matching.sql', 'aaafa73176231154b687b4940548fe833f81cd0cede568e637b22fde118d01b5', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/canaries/canary_tallies.sql', 'd228dae376185244be8c089309d04f7aa63b4fc55a69fe216122d2cad39da752', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/canaries/change_canary.sql', '9e261c0441c7fd48c06adc20ef5af4fc51f4b155400e6bf3418de58095eb841c', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/canaries/count_attempts.sql', '79d764f1653f9514ef8badc5a755bb8c7b32e569066a733d91abef5755981b55', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/canaries/count_subjects.sql', '1834d42cc034dc2f72a5d7ef1fc1c977eea29e99b5b7c47e993f3a353003360b', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/canaries/draw_jobs.sql', '15a41b4f66595080d36d9e2b858508e7d369f14dad73922cb8538f43c2be5a12', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/canaries/read_canaries.sql', '4d7c6f2d67d20398a3a026273ee85f37e1c17060c2f6f6871b445b0f2f9cd403', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/canaries/take_back_batch.sql', 'ff9fd840797c331a538739deaae6165247304f7ae8de94fe63270cd235deecbc', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/canaries/take_back_jobs.sql', '9f583f67c2ba7f061641d3fb410d31fdbcf796d6b247bd419cb33fa7accd4a9c', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/claim/admit_jobs.sql', '2dd1098de7f7b6f3f8f709757e482eb79e7f86aef682f387da45c7bf35410a3d', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/claim/lanes.sql', '31f69cebe3aa5ad15766b343e42647110db82504de1902478c7d3c2a4db528dd', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/claim/suspects.sql', 'c95c7f6091ebb305104ed7da1438d94bc19eec0eb514d555b1a5dd99078b82d1', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/claim/lease_jobs.sql', 'd8d2fbc6907d502a2dcd72d6d7d9d92d7640f0096ed98b7683b7e7b22407d63d', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/claim/lock_in_order.sql', '6d8cb01600ce55c8c9c473bcaa2c99f9cd07574f6bf5986fbdba4a8ac4b04c9f', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/claim/next_due_ms.sql', 'bff7bf68cec1f7b1f0f627648421a1e128a5ab59b414e0191bb95086441af9a8', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/claim/remote/fitting_jobs.sql', '8e256dbc276bac604cc28b118ff3cef04d274818e446de39f188f6673a2dbabc', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/claim/share_lanes.sql', 'e588cea5efe4360fc6878a51bf0fe868ada06bf0ea3ef2d46e5fb57c275b2737', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/claim/share_room.sql', 'ebc588f44b0a2089f4ea94167775a6e136326fd8b1f87d2b5df98273b0862057', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/control/cancel_jobs.sql', '4d1638598c3a8e5a0395d0139fc9fc6cd37b4e11782d601eabefc5b736bb8f6a', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/control/repin_jobs.sql', '6c7bb6ade3cc51cc0d2096c34f2d7c0d973e700d4a1d64dfb74178733e4c727f', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/control/requeue_jobs.sql', '96f70808a8f0ced010321e5567cc73b550cef0917cb8e553dfef796cd25bc6df', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/control/run_job.sql', '0ee5577023847c3b3ecc21a7497fb9bef8eed6f29e5b71e0865051c9922f5686', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/enqueue/enqueue_jobs.sql', '8081defe0cbaa08a89146d211c6787c6925c5a4d9be21368a2eaaa7dd0646718', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/enqueue/insert_keyed_job.sql', '7217b3ec9f152c6e53b9a490819b1e88251dd5e0e3f86a2b09a8991c27a1c12e', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/time.sql', '01f5ccdf83780a4ae02adc56d9bdfca790608d79dc66d0e0d7c6933b6fe20e6c', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/enqueue/requested_jobs.sql', '41581bb246566dc9833ce0d1d9bfdfa26b2acfcffba7291ddfbf302c5bd9d913', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/fromSql/check_arguments.sql', '599edfe0fff48b44ef3e6cc74470f9742ab804333df96a091262d8dc6f5d43dc', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/fromSql/check_data.sql', 'a720f7edd4bf44d6d71f90b3e3afdbee814955f068117c1ced2edc3328b3057e', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/fromSql/enqueue.sql', '2a76b85a7664188faeaed5ce90d22cba128cb2f00350ac0f7e97d6a7c650e179', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/fromSql/enqueue_request.sql', 'ee5fec1e0bfc9a8940d79b4b9baaee53a2a84b56047306d66bbe397d09a7abf1', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/fromSql/run_with_defaults.sql', 'f928f482b4d718342c8d12805968bc20717cf81e202a4eefdbd8f01f42d0efd4', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/groups/group_counts.sql', '0d2d23710c544747a013ace82b1b9b48b244143a3b793e3c13f29bfa04fef0fd', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/groups/group_starts.sql', '3b82ac0d889e8d38f29cce49c5d120c67724c268298d75922fbef00ceda12c36', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/groups/take_turns.sql', '2ae138fad5eff3d506ecd0953b1d7a63e169c3ce679b8dec17f304c964597bbb', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/groups/turn_key.sql', '3de33e76b3d3c8583822698e406c13ccd5c2df3098e7eba39e93ef21956cbea6', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/read/all_jobs.sql', 'f2a70841b3df401a85a63b4503556d68fbdf3392561314bb19652a0401b598a7', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/read/oldest_due_jobs.sql', '85e28dbfb753e11b3a0c6f4044ae02ddf46b1d0e4273f91e80b7cd153f187315', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/release1.sql', '64dc465e0df1c6862352e501aaf50c335ac38edc31f5f564653504f0efb7b2c3', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/reports/report_jobs.sql', 'dede6ec3185c213696bb24fbe1b566564f9af460b3d428cc90b6428827cc7cd3', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/run/abandon_jobs.sql', '8943fd9b43ea3a70579e4ae4f399a2bb1e1554f1db13d12405c244a53f8f5235', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/run/blocked/keep_blocked_worker.sql', '47a3beff49658922db6b4155d497e97e5f1a00527763e90b0912d5a198b481a0', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/run/renew_leases.sql', 'c38d5cd8c8c27a39a9bc978447862efbe88c2ea9f76c00da6bf083e457594a32', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/search/find_jobs.sql', 'b42bd68156f351a92581c4f5dee881ceedaec4226e0982a1634a7d6dea1fd9b3', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/search/indexed_jobs.sql', '641923a94bdd2748692da33ed8a14eec111b5a61679a5028b6577cf91b1fb605', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/search/search_floor.sql', 'd705977b6b7ed098872e092f6e7a1ed2d3fe59a9bdd7de967a02a0c8122f690c', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/search/search_jobs.sql', '829e8928021239685af01965cce0f9d4351c637713011962a9435afb67c53cb5', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/settle/pass_on_turns.sql', '0f267b644869565cb21196e41253696bd3b9e05a2147575e0f46b965f3ae2e32', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/settle/settle_jobs.sql', '3a43a8c7d160cb33eaaea39eb65c384fb296df1f07bf3e793cb715f68f5d63ab', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/settle/settle_reported_jobs.sql', '460a2fbd82243591991a2282bd2920b65802a0dbeaad1b2b282a804dacf39390', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/upkeep/advance_lines.sql', '1806ef2fc2cd49d71399b2c50fcda2d6270466e511782112d13a9ee0101676e0', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/upkeep/advance_queue.sql', 'afcc6dbb399666a3dd70cb27ca34bd4e49eb6b8859427308212eb7a393036157', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/upkeep/mark_present.sql', '884eafdadb086975e732c2e7636a805c47c6e78118668110f0f8aaf6a7cbcded', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/upkeep/prune_jobs.sql', 'fcc6a5d62084b48567cf498a0e0bd4f6694b8bdfae8668efb534a37c62c813a6', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/upkeep/shrink/shrink.sql', '458e4bcc7bf7f5b9bf469d5bcedbd897a24c2fcb532fdee15d1e66ee415f6de0', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/upkeep/tallies.sql', '1120738c3a32119728b6514564b4c326346f75218399bab0a8231c1956d47285', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/workflows/dependencies/add_dependencies.sql', '36bed456cf2a67162d49ebb058e05c1c05df4e400a55fdac79ceb247e3e1632a', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/workflows/dependencies/advance_dependents.sql', 'ba8717efdf81dd5e5fd064459f5b929a58e06bb09726c1a0ff854c572cd94ecd', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/workflows/dependencies/advance_workflows.sql', '17e3619aa223a5bbca3c92096313f3ce2fea9d167cbe3f0a7cde41b2f77cc7b5', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/workflows/dependencies/list_dependencies.sql', 'c3d4e05d49628fcce7a807e757a01438c751fb66659c2a8edcfe30e95831cc24', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/workflows/dependencies/note_endings.sql', '5aba4d53d44748b4257c7167e8adde0ea82133e48d11ee04bba193ece5ba9120', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/workflows/forget_jobs.sql', 'a5bea0f6fff8cfb50ba6438b08e1342f1dc894bbc8e6145b4c4bd1feb2416927', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/workflows/rejoin_workflows.sql', '16a45bf2d136daf4f026ff69f86c44767a4588f0de7fe49fd03048e61d895bc2', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/workflows/steps/begin_waits.sql', '8e1cac2b844f840a54f6c3524f77942db55012638e423a4d83e9e0133c47e4b9', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/workflows/steps/save_steps.sql', 'c645ae02b07e64b6e867e4178dc98e95cb54eb69610dbbfa864c79f65e3a8218', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/queue/src/internal/workflows/steps/send_signal.sql', '7a80f27cec3f17be991a8d88913d3965e4e4dea561490cf9614a04bb0afff8e8', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/store/src/internal/find_config.sql', '635b28e583acbe602d049d35c5815ae3abcdf9c2ca19d6b9f42a3dbe86892794', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/store/src/internal/live_canary.sql', 'b46b93f98fbaec757ad26a86df54f52f600df4d164a21c8d96feb738d9c11c23', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/store/src/internal/read_addresses.sql', '42f6130fb71a582feb2cdb919f162db86d1bf62673d02a9a6102040fd29ef248', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/store/src/internal/read_refs.sql', '4cc6c056e71cb729cbc33739f3b14cd86f6f754b28a1c03be6e91c0945037207', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/store/src/internal/refuse_config_update.sql', 'a20a48d99300e5f59b02e13cbdadb007c6f463375b3fc2213dfefe048164ad41', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('packages/store/src/internal/store_configs.sql', 'e6fe862834235dc0d3418e6d9f3e2fbab5563e086f41146db0a9cad98079a811', 2, 1, '2026-12-25 04:38:40.521851+00');
INSERT INTO pinwork.schema_changes VALUES ('0018_indexes', '68de17f7721e749e6102cc102f9dfde017be709dee7faf8cf626f88af7fd0488', 2, 1, '2026-12-25 04:38:40.721451+00');
INSERT INTO pinwork.schema_changes VALUES ('partitions', '', 2, 2, '2026-12-25 04:38:41.086809+00');

INSERT INTO pinwork_p1.applications OVERRIDING SYSTEM VALUE VALUES (2, 'far', 'xxh3', '2026-12-25 04:38:41.137611+00');

INSERT INTO pinwork_p1.configs OVERRIDING SYSTEM VALUE VALUES (100000000000001, '2026-12-25 04:38:41.166117+00', 2, DEFAULT, DEFAULT, DEFAULT, 'xxh3:5829e6d098b66bf4:49', DEFAULT, '{"data": {"host": "far"}, "kind": "Site", "version": 1}');

INSERT INTO pinwork_p1.event_batches OVERRIDING SYSTEM VALUE VALUES (100000000000001, 1, '2026-12-25 04:38:41.140942+00', 1, 48, 2, 'far', 'admin', '{app.created}', '{far}', '{"{\"hash\": \"xxh3\"}"}');
INSERT INTO pinwork_p1.event_batches OVERRIDING SYSTEM VALUE VALUES (100000000000002, 2, '2026-12-25 04:38:41.168996+00', 1, 72, 2, 'far', 'admin', '{config.stored}', '{xxh3:5829e6d098b66bf4:49}', '{"{\"kind\": \"Site\", \"version\": 1}"}');
INSERT INTO pinwork_p1.event_batches OVERRIDING SYSTEM VALUE VALUES (100000000000003, 3, '2026-12-25 04:38:41.171989+00', 1, 96, 2, 'far', 'admin', '{rollout.created}', '{production}', '{"{\"number\": 1, \"address\": \"xxh3:5829e6d098b66bf4:49\"}"}');
INSERT INTO pinwork_p1.event_batches OVERRIDING SYSTEM VALUE VALUES (100000000000004, 4, '2026-12-25 04:38:41.176463+00', 1, 68, 2, 'far', 'admin', '{job.enqueued}', '{100000000000001}', '{"{\"kind\": \"Step\", \"queue\": \"default\"}"}');

INSERT INTO pinwork_p1.event_horizon VALUES (true, 0);

INSERT INTO pinwork_p1.job_tallies VALUES (1, 2, NULL, 'default');

INSERT INTO pinwork_p1.jobs VALUES (100000000000001, '2026-12-25 04:38:41.173+00', '2026-12-25 04:38:41.173+00', '2026-12-25 04:38:41.173+00', 2, 'ready', 0, 1, 0, 0, 10, 900000, 1000, 3600000, 98, 'far', 'default', 'Step', '{"name": "far"}', 100000000000001, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);

INSERT INTO pinwork_p1.last_maintenance VALUES (true, '2026-12-25 04:38:41.299984+00', NULL);

INSERT INTO pinwork_p1.migrations VALUES ('0001_events', '660f68a5b91dc7bc904f31c0411a28a0dd970384324645ca02e29868d6153d2e', '2026-12-25 04:38:40.748765+00');
INSERT INTO pinwork_p1.migrations VALUES ('0002_store', '67de2194c813bd82b118385c2b6b5618d278e1aaf5ebf103bf167f5d075b59df', '2026-12-25 04:38:40.748765+00');
INSERT INTO pinwork_p1.migrations VALUES ('0003_jobs', '8b0ec04be172552b7c67ad6676aba8d780026562f1f1823cbfbe0ba6c5d4639b', '2026-12-25 04:38:40.748765+00');
INSERT INTO pinwork_p1.migrations VALUES ('0004_enqueue', '77280785c439f2efa1e95c3ebdc232bbe5c59ef6433f6df3a3368d0137030bb9', '2026-12-25 04:38:40.748765+00');
INSERT INTO pinwork_p1.migrations VALUES ('0005_settle', '9ffc7ab289d9d7fea7b7644add3383b3e295faec8b58cbb9826cce29dc973b4e', '2026-12-25 04:38:40.748765+00');
INSERT INTO pinwork_p1.migrations VALUES ('0006_claim', '7969c18ead1ab130715cd720e9caf155d3f70ec0155cd956f3b4c468ddb90190', '2026-12-25 04:38:40.748765+00');
INSERT INTO pinwork_p1.migrations VALUES ('0007_tallies', '347d59cccd04ca6c6ff81d920c2c7c9babad66039d5c01a3e4810ab9bd087d6d', '2026-12-25 04:38:40.748765+00');
INSERT INTO pinwork_p1.migrations VALUES ('0008_schedules', '35d5bf45050f75fc1a00a0bff1e4ee35a82ddf91a6b08ce8cc6fc2370460e429', '2026-12-25 04:38:40.748765+00');
INSERT INTO pinwork_p1.migrations VALUES ('0009_tokens', 'ddc2945d3ce22277e371773368a69397e6c634b182cc1f279bb22b6e37f90f71', '2026-12-25 04:38:40.748765+00');

INSERT INTO pinwork_p1.refs VALUES (2, 1, 'production');

INSERT INTO pinwork_p1.rollouts VALUES (2, 1, 100000000000001, '2026-12-25 04:38:41.17169+00', 'production', NULL);

INSERT INTO pinwork_p1.schema_changes VALUES ('0010_prepare', '28fcb003debda9ed3ec980010673000eec063a29d3456f3641215bcc536f949f', 2, 1, '2026-12-25 04:38:40.748765+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('0011_job_columns', '56ef3a24dda315ddb34cda381ad398d22181e1f39f3187d278ec62ca11a7303a', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('0012_workers', 'a14b2a89bdd11cefe49068ba4fc1ef490bf3eef2e29ae95c9e4ec5deda0d00d4', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('0013_kinds', 'fdd3018edd12430ea6b24865cfc05ed38c32a53f2ee84961252a9ce2a20fc73e', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('0014_canaries', 'a2fb4c05f14944047553d3d812b730a3c79ee899da3e8645e707016163be7525', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('0015_workflows', '0370252e6620f5dad0899fb36d8fff1880f45e8b64be989ff3deaeb5efee076e', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('0016_operating', '7c02e1a5dcb6b19df484a4cd8d2416bdb0d44bdb33c4757c2632a254f3ebd254', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('0017_partitions', '433fd8051cc21d6d193c3c8b2d02455fe1a25a6aadb90526fa56712faede8bc8', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('apps/server/src/internal/access/all_tokens.sql', 'f2c41996c9001065c5a67f4af681d843c59bfba0d2a4e1ae344072b1e17bfb27', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('apps/server/src/internal/access/next_token_id.sql', '9dd2c5d6423b9f125a92114ddb33b4567aeed3017c2a1d9451ec358097b87bed', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/events/src/internal/append_events.sql', '271a34289e6af7c47e875384a78c02975e967db273877767582f6aa10b572ace', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/events/src/internal/number_events.sql', 'beaf0bf92e221d8c8afc8df64b6dd038661e904a30481c7ddcf609117c94df51', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/events/src/internal/read_events.sql', '2735e508facaab19e371d9d0790439ae5604572f871bce1dd19dd2c294eb6cea', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/events/src/internal/save_checkpoint.sql', '0b7266a7a93921768d6e1f6884d3dfad5b4c16b280ee664c31e9be15667ee30d', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/partitions/src/internal/adding/place_application.sql', 'e29b5411f1f588a218d90e0732b920abc9231f7e1d999b302f658c60308e3071', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/postgres/src/internal/citus/on_node.sql', 'bf9bc7215a2d6a78c516e8f879ec5d251416356fb03c427cf833bbc4628fa935', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/postgres/src/internal/foreign/run_in_transaction.sql', '4a8771f4be017734c1488a23b94c168c3b0b491d655d7d8c5d289602133c2cc7', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/postgres/src/internal/hint_at_commit.sql', '741b9811cdbe6a2e6be63105184bb2c01b3c460f3dfbd6a18cb5dc37c0818cea', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/application.sql', '5e6fd81a006d29dcc7aed3e9eccd0b8d3bb6c281940be6f8adb67d9624c8b9ca', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/bulk/erase_jobs.sql', '4e9fb2e65631a4326b50fb1c2ea49720341f91936869a295a8c9bd86dc537747', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/bulk/lock_matching.sql', 'aaafa73176231154b687b4940548fe833f81cd0cede568e637b22fde118d01b5', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/canaries/canary_tallies.sql', 'd228dae376185244be8c089309d04f7aa63b4fc55a69fe216122d2cad39da752', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/canaries/change_canary.sql', '9e261c0441c7fd48c06adc20ef5af4fc51f4b155400e6bf3418de58095eb841c', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/canaries/count_attempts.sql', '79d764f1653f9514ef8badc5a755bb8c7b32e569066a733d91abef5755981b55', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/canaries/count_subjects.sql', '1834d42cc034dc2f72a5d7ef1fc1c977eea29e99b5b7c47e993f3a353003360b', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/canaries/draw_jobs.sql', '15a41b4f66595080d36d9e2b858508e7d369f14dad73922cb8538f43c2be5a12', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/canaries/read_canaries.sql', '4d7c6f2d67d20398a3a026273ee85f37e1c17060c2f6f6871b445b0f2f9cd403', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/canaries/take_back_batch.sql', 'ff9fd840797c331a538739deaae6165247304f7ae8de94fe63270cd235deecbc', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/canaries/take_back_jobs.sql', '9f583f67c2ba7f061641d3fb410d31fdbcf796d6b247bd419cb33fa7accd4a9c', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/claim/admit_jobs.sql', '2dd1098de7f7b6f3f8f709757e482eb79e7f86aef682f387da45c7bf35410a3d', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/claim/lanes.sql', '31f69cebe3aa5ad15766b343e42647110db82504de1902478c7d3c2a4db528dd', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/claim/suspects.sql', 'c95c7f6091ebb305104ed7da1438d94bc19eec0eb514d555b1a5dd99078b82d1', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/claim/lease_jobs.sql', 'd8d2fbc6907d502a2dcd72d6d7d9d92d7640f0096ed98b7683b7e7b22407d63d', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/claim/lock_in_order.sql', '6d8cb01600ce55c8c9c473bcaa2c99f9cd07574f6bf5986fbdba4a8ac4b04c9f', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/claim/next_due_ms.sql', 'bff7bf68cec1f7b1f0f627648421a1e128a5ab59b414e0191bb95086441af9a8', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/claim/remote/fitting_jobs.sql', '8e256dbc276bac604cc28b118ff3cef04d274818e446de39f188f6673a2dbabc', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/claim/share_lanes.sql', 'e588cea5efe4360fc6878a51bf0fe868ada06bf0ea3ef2d46e5fb57c275b2737', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/claim/share_room.sql', 'ebc588f44b0a2089f4ea94167775a6e136326fd8b1f87d2b5df98273b0862057', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/control/cancel_jobs.sql', '4d1638598c3a8e5a0395d0139fc9fc6cd37b4e11782d601eabefc5b736bb8f6a', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/control/repin_jobs.sql', '6c7bb6ade3cc51cc0d2096c34f2d7c0d973e700d4a1d64dfb74178733e4c727f', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/control/requeue_jobs.sql', '96f70808a8f0ced010321e5567cc73b550cef0917cb8e553dfef796cd25bc6df', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/control/run_job.sql', '0ee5577023847c3b3ecc21a7497fb9bef8eed6f29e5b71e0865051c9922f5686', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/enqueue/enqueue_jobs.sql', '8081defe0cbaa08a89146d211c6787c6925c5a4d9be21368a2eaaa7dd0646718', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/enqueue/insert_keyed_job.sql', '7217b3ec9f152c6e53b9a490819b1e88251dd5e0e3f86a2b09a8991c27a1c12e', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/time.sql', '01f5ccdf83780a4ae02adc56d9bdfca790608d79dc66d0e0d7c6933b6fe20e6c', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/enqueue/requested_jobs.sql', '41581bb246566dc9833ce0d1d9bfdfa26b2acfcffba7291ddfbf302c5bd9d913', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/fromSql/check_arguments.sql', '599edfe0fff48b44ef3e6cc74470f9742ab804333df96a091262d8dc6f5d43dc', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/fromSql/check_data.sql', 'a720f7edd4bf44d6d71f90b3e3afdbee814955f068117c1ced2edc3328b3057e', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/fromSql/enqueue.sql', '2a76b85a7664188faeaed5ce90d22cba128cb2f00350ac0f7e97d6a7c650e179', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/fromSql/enqueue_request.sql', 'ee5fec1e0bfc9a8940d79b4b9baaee53a2a84b56047306d66bbe397d09a7abf1', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/fromSql/run_with_defaults.sql', 'f928f482b4d718342c8d12805968bc20717cf81e202a4eefdbd8f01f42d0efd4', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/groups/group_counts.sql', '0d2d23710c544747a013ace82b1b9b48b244143a3b793e3c13f29bfa04fef0fd', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/groups/group_starts.sql', '3b82ac0d889e8d38f29cce49c5d120c67724c268298d75922fbef00ceda12c36', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/groups/take_turns.sql', '2ae138fad5eff3d506ecd0953b1d7a63e169c3ce679b8dec17f304c964597bbb', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/groups/turn_key.sql', '3de33e76b3d3c8583822698e406c13ccd5c2df3098e7eba39e93ef21956cbea6', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/read/all_jobs.sql', 'f2a70841b3df401a85a63b4503556d68fbdf3392561314bb19652a0401b598a7', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/read/oldest_due_jobs.sql', '85e28dbfb753e11b3a0c6f4044ae02ddf46b1d0e4273f91e80b7cd153f187315', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/release1.sql', '64dc465e0df1c6862352e501aaf50c335ac38edc31f5f564653504f0efb7b2c3', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/reports/report_jobs.sql', 'dede6ec3185c213696bb24fbe1b566564f9af460b3d428cc90b6428827cc7cd3', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/run/abandon_jobs.sql', '8943fd9b43ea3a70579e4ae4f399a2bb1e1554f1db13d12405c244a53f8f5235', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/run/blocked/keep_blocked_worker.sql', '47a3beff49658922db6b4155d497e97e5f1a00527763e90b0912d5a198b481a0', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/run/renew_leases.sql', 'c38d5cd8c8c27a39a9bc978447862efbe88c2ea9f76c00da6bf083e457594a32', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/search/find_jobs.sql', 'b42bd68156f351a92581c4f5dee881ceedaec4226e0982a1634a7d6dea1fd9b3', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/search/indexed_jobs.sql', '641923a94bdd2748692da33ed8a14eec111b5a61679a5028b6577cf91b1fb605', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/search/search_floor.sql', 'd705977b6b7ed098872e092f6e7a1ed2d3fe59a9bdd7de967a02a0c8122f690c', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/search/search_jobs.sql', '829e8928021239685af01965cce0f9d4351c637713011962a9435afb67c53cb5', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/settle/pass_on_turns.sql', '0f267b644869565cb21196e41253696bd3b9e05a2147575e0f46b965f3ae2e32', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/settle/settle_jobs.sql', '3a43a8c7d160cb33eaaea39eb65c384fb296df1f07bf3e793cb715f68f5d63ab', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/settle/settle_reported_jobs.sql', '460a2fbd82243591991a2282bd2920b65802a0dbeaad1b2b282a804dacf39390', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/upkeep/advance_lines.sql', '1806ef2fc2cd49d71399b2c50fcda2d6270466e511782112d13a9ee0101676e0', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/upkeep/advance_queue.sql', 'afcc6dbb399666a3dd70cb27ca34bd4e49eb6b8859427308212eb7a393036157', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/upkeep/mark_present.sql', '884eafdadb086975e732c2e7636a805c47c6e78118668110f0f8aaf6a7cbcded', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/upkeep/prune_jobs.sql', 'fcc6a5d62084b48567cf498a0e0bd4f6694b8bdfae8668efb534a37c62c813a6', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/upkeep/shrink/shrink.sql', '458e4bcc7bf7f5b9bf469d5bcedbd897a24c2fcb532fdee15d1e66ee415f6de0', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/upkeep/tallies.sql', '1120738c3a32119728b6514564b4c326346f75218399bab0a8231c1956d47285', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/workflows/dependencies/add_dependencies.sql', '36bed456cf2a67162d49ebb058e05c1c05df4e400a55fdac79ceb247e3e1632a', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/workflows/dependencies/advance_dependents.sql', 'ba8717efdf81dd5e5fd064459f5b929a58e06bb09726c1a0ff854c572cd94ecd', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/workflows/dependencies/advance_workflows.sql', '17e3619aa223a5bbca3c92096313f3ce2fea9d167cbe3f0a7cde41b2f77cc7b5', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/workflows/dependencies/list_dependencies.sql', 'c3d4e05d49628fcce7a807e757a01438c751fb66659c2a8edcfe30e95831cc24', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/workflows/dependencies/note_endings.sql', '5aba4d53d44748b4257c7167e8adde0ea82133e48d11ee04bba193ece5ba9120', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/workflows/forget_jobs.sql', 'a5bea0f6fff8cfb50ba6438b08e1342f1dc894bbc8e6145b4c4bd1feb2416927', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/workflows/rejoin_workflows.sql', '16a45bf2d136daf4f026ff69f86c44767a4588f0de7fe49fd03048e61d895bc2', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/workflows/steps/begin_waits.sql', '8e1cac2b844f840a54f6c3524f77942db55012638e423a4d83e9e0133c47e4b9', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/workflows/steps/save_steps.sql', 'c645ae02b07e64b6e867e4178dc98e95cb54eb69610dbbfa864c79f65e3a8218', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/queue/src/internal/workflows/steps/send_signal.sql', '7a80f27cec3f17be991a8d88913d3965e4e4dea561490cf9614a04bb0afff8e8', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/store/src/internal/find_config.sql', '635b28e583acbe602d049d35c5815ae3abcdf9c2ca19d6b9f42a3dbe86892794', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/store/src/internal/live_canary.sql', 'b46b93f98fbaec757ad26a86df54f52f600df4d164a21c8d96feb738d9c11c23', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/store/src/internal/read_addresses.sql', '42f6130fb71a582feb2cdb919f162db86d1bf62673d02a9a6102040fd29ef248', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/store/src/internal/read_refs.sql', '4cc6c056e71cb729cbc33739f3b14cd86f6f754b28a1c03be6e91c0945037207', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/store/src/internal/refuse_config_update.sql', 'a20a48d99300e5f59b02e13cbdadb007c6f463375b3fc2213dfefe048164ad41', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('packages/store/src/internal/store_configs.sql', 'e6fe862834235dc0d3418e6d9f3e2fbab5563e086f41146db0a9cad98079a811', 2, 1, '2026-12-25 04:38:40.900276+00');
INSERT INTO pinwork_p1.schema_changes VALUES ('0018_indexes', '68de17f7721e749e6102cc102f9dfde017be709dee7faf8cf626f88af7fd0488', 2, 1, '2026-12-25 04:38:41.078447+00');

SELECT pg_catalog.setval('pinwork.applications_id_seq', 1, true);

SELECT pg_catalog.setval('pinwork.canary_tallies_id_seq', 1, false);

SELECT pg_catalog.setval('pinwork.config_reuses_id_seq', 1, false);

SELECT pg_catalog.setval('pinwork.configs_id_seq', 1, true);

SELECT pg_catalog.setval('pinwork.consumers_id_seq', 1, false);

SELECT pg_catalog.setval('pinwork.dependency_nudges_id_seq', 1, false);

SELECT pg_catalog.setval('pinwork.event_batches_seq_seq', 3, true);

SELECT pg_catalog.setval('pinwork.job_numbers', 1, true);

SELECT pg_catalog.setval('pinwork.line_nudges_id_seq', 1, false);

SELECT pg_catalog.setval('pinwork.ref_canaries_id_seq', 1, false);

SELECT pg_catalog.setval('pinwork.tokens_id_seq', 1, false);

SELECT pg_catalog.setval('pinwork_p1.applications_id_seq', 2, true);

SELECT pg_catalog.setval('pinwork_p1.canary_tallies_id_seq', 100000000000001, false);

SELECT pg_catalog.setval('pinwork_p1.config_reuses_id_seq', 100000000000001, false);

SELECT pg_catalog.setval('pinwork_p1.configs_id_seq', 100000000000001, true);

SELECT pg_catalog.setval('pinwork_p1.consumers_id_seq', 100000000000001, false);

SELECT pg_catalog.setval('pinwork_p1.dependency_nudges_id_seq', 100000000000001, false);

SELECT pg_catalog.setval('pinwork_p1.event_batches_seq_seq', 100000000000004, true);

SELECT pg_catalog.setval('pinwork_p1.job_numbers', 100000000000001, true);

SELECT pg_catalog.setval('pinwork_p1.line_nudges_id_seq', 100000000000001, false);

SELECT pg_catalog.setval('pinwork_p1.ref_canaries_id_seq', 100000000000001, false);

SELECT pg_catalog.setval('pinwork_p1.tokens_id_seq', 100000000000001, false);

ALTER TABLE ONLY pinwork.app_placements
    ADD CONSTRAINT app_placements_pkey PRIMARY KEY (app);

ALTER TABLE ONLY pinwork.applications
    ADD CONSTRAINT applications_name_key UNIQUE (name);

ALTER TABLE ONLY pinwork.applications
    ADD CONSTRAINT applications_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pinwork.canary_subjects
    ADD CONSTRAINT canary_subjects_pkey PRIMARY KEY (canary_id, step, subject);

ALTER TABLE ONLY pinwork.canary_tallies
    ADD CONSTRAINT canary_tallies_pkey PRIMARY KEY (canary_id, id);

ALTER TABLE ONLY pinwork.chosen_retentions
    ADD CONSTRAINT chosen_retentions_pkey PRIMARY KEY (name);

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

ALTER TABLE ONLY pinwork.dependency_nudges
    ADD CONSTRAINT dependency_nudges_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pinwork.event_horizon
    ADD CONSTRAINT event_horizon_pkey PRIMARY KEY (singleton);

ALTER TABLE ONLY pinwork.finished_jobs
    ADD CONSTRAINT finished_jobs_pkey PRIMARY KEY (app_id, id);

ALTER TABLE ONLY pinwork.group_starts
    ADD CONSTRAINT group_starts_pkey PRIMARY KEY (group_key, app_id, queue, started_at, total);

ALTER TABLE ONLY pinwork.group_turns
    ADD CONSTRAINT group_turns_pkey PRIMARY KEY (queue, only_app, kind, version, priority);

ALTER TABLE ONLY pinwork.idempotency_keys
    ADD CONSTRAINT idempotency_keys_pkey PRIMARY KEY (app_id, operation, key);

ALTER TABLE ONLY pinwork.job_dependencies
    ADD CONSTRAINT job_dependencies_pkey PRIMARY KEY (app_id, job_id, dependency_id);

ALTER TABLE ONLY pinwork.job_steps
    ADD CONSTRAINT job_steps_pkey PRIMARY KEY (app_id, job_id, is_signal, name);

ALTER TABLE ONLY pinwork.jobs
    ADD CONSTRAINT jobs_pkey PRIMARY KEY (app_id, id) WITH (fillfactor='45');

ALTER TABLE ONLY pinwork.kind_defaults
    ADD CONSTRAINT kind_defaults_pkey PRIMARY KEY (kind);

ALTER TABLE ONLY pinwork.last_maintenance
    ADD CONSTRAINT last_maintenance_pkey PRIMARY KEY (singleton);

ALTER TABLE ONLY pinwork.lease_receipts
    ADD CONSTRAINT lease_receipts_pkey PRIMARY KEY (job_id, lease);

ALTER TABLE ONLY pinwork.line_nudges
    ADD CONSTRAINT line_nudges_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pinwork.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (name);

ALTER TABLE ONLY pinwork.partition_duties
    ADD CONSTRAINT partition_duties_pkey PRIMARY KEY (name);

ALTER TABLE ONLY pinwork.partition_schemas
    ADD CONSTRAINT partition_schemas_pkey PRIMARY KEY (number);

ALTER TABLE ONLY pinwork.queue_starts
    ADD CONSTRAINT queue_starts_pkey PRIMARY KEY (queue, started_at, total);

ALTER TABLE ONLY pinwork.queues
    ADD CONSTRAINT queues_pkey PRIMARY KEY (name);

ALTER TABLE ONLY pinwork.ref_canaries
    ADD CONSTRAINT ref_canaries_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pinwork.refs
    ADD CONSTRAINT refs_pkey PRIMARY KEY (app_id, name);

ALTER TABLE ONLY pinwork.rollouts
    ADD CONSTRAINT rollouts_pkey PRIMARY KEY (app_id, ref, number);

ALTER TABLE ONLY pinwork.schedules
    ADD CONSTRAINT schedules_pkey PRIMARY KEY (app_id, name);

ALTER TABLE ONLY pinwork.schema_changes
    ADD CONSTRAINT schema_changes_pkey PRIMARY KEY (name);

ALTER TABLE ONLY pinwork.seen_workers
    ADD CONSTRAINT seen_workers_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pinwork.this_partition
    ADD CONSTRAINT this_partition_pkey PRIMARY KEY (singleton);

ALTER TABLE ONLY pinwork.tokens
    ADD CONSTRAINT tokens_digest_key UNIQUE (digest);

ALTER TABLE ONLY pinwork.tokens
    ADD CONSTRAINT tokens_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pinwork.worker_tokens
    ADD CONSTRAINT worker_tokens_digest_key UNIQUE (digest);

ALTER TABLE ONLY pinwork.worker_tokens
    ADD CONSTRAINT worker_tokens_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pinwork_p1.app_placements
    ADD CONSTRAINT app_placements_pkey PRIMARY KEY (app);

ALTER TABLE ONLY pinwork_p1.applications
    ADD CONSTRAINT applications_name_key UNIQUE (name);

ALTER TABLE ONLY pinwork_p1.applications
    ADD CONSTRAINT applications_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pinwork_p1.canary_subjects
    ADD CONSTRAINT canary_subjects_pkey PRIMARY KEY (canary_id, step, subject);

ALTER TABLE ONLY pinwork_p1.canary_tallies
    ADD CONSTRAINT canary_tallies_pkey PRIMARY KEY (canary_id, id);

ALTER TABLE ONLY pinwork_p1.chosen_retentions
    ADD CONSTRAINT chosen_retentions_pkey PRIMARY KEY (name);

ALTER TABLE ONLY pinwork_p1.config_reuses
    ADD CONSTRAINT config_reuses_pkey PRIMARY KEY (config_id, id);

ALTER TABLE ONLY pinwork_p1.configs
    ADD CONSTRAINT configs_id_key UNIQUE (id);

ALTER TABLE ONLY pinwork_p1.configs
    ADD CONSTRAINT configs_pkey PRIMARY KEY (app_id, digest, size);

ALTER TABLE ONLY pinwork_p1.consumers
    ADD CONSTRAINT consumers_name_app_id_key UNIQUE NULLS NOT DISTINCT (name, app_id);

ALTER TABLE ONLY pinwork_p1.consumers
    ADD CONSTRAINT consumers_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pinwork_p1.dependency_nudges
    ADD CONSTRAINT dependency_nudges_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pinwork_p1.event_horizon
    ADD CONSTRAINT event_horizon_pkey PRIMARY KEY (singleton);

ALTER TABLE ONLY pinwork_p1.finished_jobs
    ADD CONSTRAINT finished_jobs_pkey PRIMARY KEY (app_id, id);

ALTER TABLE ONLY pinwork_p1.group_starts
    ADD CONSTRAINT group_starts_pkey PRIMARY KEY (group_key, app_id, queue, started_at, total);

ALTER TABLE ONLY pinwork_p1.group_turns
    ADD CONSTRAINT group_turns_pkey PRIMARY KEY (queue, only_app, kind, version, priority);

ALTER TABLE ONLY pinwork_p1.idempotency_keys
    ADD CONSTRAINT idempotency_keys_pkey PRIMARY KEY (app_id, operation, key);

ALTER TABLE ONLY pinwork_p1.job_dependencies
    ADD CONSTRAINT job_dependencies_pkey PRIMARY KEY (app_id, job_id, dependency_id);

ALTER TABLE ONLY pinwork_p1.job_steps
    ADD CONSTRAINT job_steps_pkey PRIMARY KEY (app_id, job_id, is_signal, name);

ALTER TABLE ONLY pinwork_p1.jobs
    ADD CONSTRAINT jobs_pkey PRIMARY KEY (app_id, id) WITH (fillfactor='45');

ALTER TABLE ONLY pinwork_p1.kind_defaults
    ADD CONSTRAINT kind_defaults_pkey PRIMARY KEY (kind);

ALTER TABLE ONLY pinwork_p1.last_maintenance
    ADD CONSTRAINT last_maintenance_pkey PRIMARY KEY (singleton);

ALTER TABLE ONLY pinwork_p1.lease_receipts
    ADD CONSTRAINT lease_receipts_pkey PRIMARY KEY (job_id, lease);

ALTER TABLE ONLY pinwork_p1.line_nudges
    ADD CONSTRAINT line_nudges_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pinwork_p1.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (name);

ALTER TABLE ONLY pinwork_p1.partition_duties
    ADD CONSTRAINT partition_duties_pkey PRIMARY KEY (name);

ALTER TABLE ONLY pinwork_p1.partition_schemas
    ADD CONSTRAINT partition_schemas_pkey PRIMARY KEY (number);

ALTER TABLE ONLY pinwork_p1.queue_starts
    ADD CONSTRAINT queue_starts_pkey PRIMARY KEY (queue, started_at, total);

ALTER TABLE ONLY pinwork_p1.queues
    ADD CONSTRAINT queues_pkey PRIMARY KEY (name);

ALTER TABLE ONLY pinwork_p1.ref_canaries
    ADD CONSTRAINT ref_canaries_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pinwork_p1.refs
    ADD CONSTRAINT refs_pkey PRIMARY KEY (app_id, name);

ALTER TABLE ONLY pinwork_p1.rollouts
    ADD CONSTRAINT rollouts_pkey PRIMARY KEY (app_id, ref, number);

ALTER TABLE ONLY pinwork_p1.schedules
    ADD CONSTRAINT schedules_pkey PRIMARY KEY (app_id, name);

ALTER TABLE ONLY pinwork_p1.schema_changes
    ADD CONSTRAINT schema_changes_pkey PRIMARY KEY (name);

ALTER TABLE ONLY pinwork_p1.seen_workers
    ADD CONSTRAINT seen_workers_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pinwork_p1.this_partition
    ADD CONSTRAINT this_partition_pkey PRIMARY KEY (singleton);

ALTER TABLE ONLY pinwork_p1.tokens
    ADD CONSTRAINT tokens_digest_key UNIQUE (digest);

ALTER TABLE ONLY pinwork_p1.tokens
    ADD CONSTRAINT tokens_pkey PRIMARY KEY (id);

ALTER TABLE ONLY pinwork_p1.worker_tokens
    ADD CONSTRAINT worker_tokens_digest_key UNIQUE (digest);

ALTER TABLE ONLY pinwork_p1.worker_tokens
    ADD CONSTRAINT worker_tokens_pkey PRIMARY KEY (id);

CREATE INDEX configs_by_kind ON pinwork.configs USING btree (kind, app_id, digest, size);

CREATE INDEX event_batches_by_app ON pinwork.event_batches USING btree (app_id, last_position) WHERE (last_position IS NOT NULL);

CREATE UNIQUE INDEX event_batches_numbered ON pinwork.event_batches USING btree (last_position) WHERE (last_position IS NOT NULL);

CREATE INDEX event_batches_pending ON pinwork.event_batches USING btree (seq) WHERE (last_position IS NULL);

CREATE INDEX finished_jobs_by_age ON pinwork.finished_jobs USING btree (state, finished_at);

CREATE INDEX finished_jobs_by_config ON pinwork.finished_jobs USING btree (config_id) WHERE (config_id IS NOT NULL);

CREATE INDEX finished_jobs_on_candidate ON pinwork.finished_jobs USING btree (state, canary_id) WHERE (on_candidate AND (state <> 'completed'::pinwork.job_ending));

CREATE INDEX finished_jobs_unsuccessful ON pinwork.finished_jobs USING btree (app_id, state, id) WHERE (state <> 'completed'::pinwork.job_ending);

CREATE INDEX idempotency_keys_by_age ON pinwork.idempotency_keys USING btree (created_at);

CREATE INDEX job_dependencies_by_dependency ON pinwork.job_dependencies USING btree (dependency_id);

CREATE INDEX job_dependencies_unmet ON pinwork.job_dependencies USING btree (job_id, dependency_id) WHERE (NOT met);

CREATE INDEX jobs_blocked ON pinwork.jobs USING btree (app_id, order_key, turn) WHERE (stage = 'blocked'::pinwork.job_stage);

CREATE INDEX jobs_by_config ON pinwork.jobs USING btree (config_id) WHERE (config_id IS NOT NULL);

CREATE INDEX jobs_by_group ON pinwork.jobs USING btree ((((((((((((queue || ' '::text) || (length(kind))::text) || ' '::text) || kind) || ' '::text) || (version)::text) || ' '::text) || ((2000 - priority))::text) || ((app_id + '10000000000'::bigint))::text) || COALESCE(group_key, ''::text))), run_at, id) WITH (deduplicate_items=off) WHERE (
CASE
    WHEN (lane < 0) THEN stage
    ELSE NULL::pinwork.job_stage
END = 'ready'::pinwork.job_stage);

CREATE INDEX jobs_in_order ON pinwork.jobs USING btree (queue, ((- priority)), run_at, id) WITH (deduplicate_items=off) WHERE (
CASE
    WHEN (lane >= 0) THEN stage
    ELSE NULL::pinwork.job_stage
END = 'ready'::pinwork.job_stage);

CREATE UNIQUE INDEX jobs_key ON pinwork.jobs USING btree (app_id, key) WHERE (key IS NOT NULL);

CREATE UNIQUE INDEX jobs_line_head ON pinwork.jobs USING btree (app_id, order_key) WHERE ((order_key IS NOT NULL) AND (stage <> 'blocked'::pinwork.job_stage));

CREATE INDEX jobs_on_candidate ON pinwork.jobs USING btree (canary_id, stage) WHERE on_candidate;

CREATE INDEX jobs_ready ON pinwork.jobs USING btree (queue, lane, kind, version, ((- priority)), run_at, id) WITH (deduplicate_items=off) WHERE (stage = 'ready'::pinwork.job_stage);

CREATE INDEX jobs_running ON pinwork.jobs USING btree (queue, lease_expires_at) WHERE (stage = 'running'::pinwork.job_stage);

CREATE INDEX jobs_scheduled ON pinwork.jobs USING btree (queue, run_at) WHERE (stage = 'scheduled'::pinwork.job_stage);

CREATE INDEX lease_receipts_by_age ON pinwork.lease_receipts USING btree (settled_at);

CREATE INDEX ref_canaries_by_candidate ON pinwork.ref_canaries USING btree (candidate_id);

CREATE INDEX ref_canaries_by_ref ON pinwork.ref_canaries USING btree (app_id, ref, id);

CREATE INDEX ref_canaries_by_stable ON pinwork.ref_canaries USING btree (stable_id);

CREATE UNIQUE INDEX ref_canaries_running ON pinwork.ref_canaries USING btree (app_id, ref) WHERE (state = 'running'::text);

CREATE INDEX rollouts_by_config ON pinwork.rollouts USING btree (config_id);

CREATE INDEX schedules_by_config ON pinwork.schedules USING btree (config_id) WHERE (config_id IS NOT NULL);

CREATE INDEX schedules_by_next_run ON pinwork.schedules USING btree (next_run_at);

CREATE INDEX configs_by_kind ON pinwork_p1.configs USING btree (kind, app_id, digest, size);

CREATE INDEX event_batches_by_app ON pinwork_p1.event_batches USING btree (app_id, last_position) WHERE (last_position IS NOT NULL);

CREATE UNIQUE INDEX event_batches_numbered ON pinwork_p1.event_batches USING btree (last_position) WHERE (last_position IS NOT NULL);

CREATE INDEX event_batches_pending ON pinwork_p1.event_batches USING btree (seq) WHERE (last_position IS NULL);

CREATE INDEX finished_jobs_by_age ON pinwork_p1.finished_jobs USING btree (state, finished_at);

CREATE INDEX finished_jobs_by_config ON pinwork_p1.finished_jobs USING btree (config_id) WHERE (config_id IS NOT NULL);

CREATE INDEX finished_jobs_on_candidate ON pinwork_p1.finished_jobs USING btree (state, canary_id) WHERE (on_candidate AND (state <> 'completed'::pinwork_p1.job_ending));

CREATE INDEX finished_jobs_unsuccessful ON pinwork_p1.finished_jobs USING btree (app_id, state, id) WHERE (state <> 'completed'::pinwork_p1.job_ending);

CREATE INDEX idempotency_keys_by_age ON pinwork_p1.idempotency_keys USING btree (created_at);

CREATE INDEX job_dependencies_by_dependency ON pinwork_p1.job_dependencies USING btree (dependency_id);

CREATE INDEX job_dependencies_unmet ON pinwork_p1.job_dependencies USING btree (job_id, dependency_id) WHERE (NOT met);

CREATE INDEX jobs_blocked ON pinwork_p1.jobs USING btree (app_id, order_key, turn) WHERE (stage = 'blocked'::pinwork_p1.job_stage);

CREATE INDEX jobs_by_config ON pinwork_p1.jobs USING btree (config_id) WHERE (config_id IS NOT NULL);

CREATE INDEX jobs_by_group ON pinwork_p1.jobs USING btree ((((((((((((queue || ' '::text) || (length(kind))::text) || ' '::text) || kind) || ' '::text) || (version)::text) || ' '::text) || ((2000 - priority))::text) || ((app_id + '10000000000'::bigint))::text) || COALESCE(group_key, ''::text))), run_at, id) WITH (deduplicate_items=off) WHERE (
CASE
    WHEN (lane < 0) THEN stage
    ELSE NULL::pinwork_p1.job_stage
END = 'ready'::pinwork_p1.job_stage);

CREATE INDEX jobs_in_order ON pinwork_p1.jobs USING btree (queue, ((- priority)), run_at, id) WITH (deduplicate_items=off) WHERE (
CASE
    WHEN (lane >= 0) THEN stage
    ELSE NULL::pinwork_p1.job_stage
END = 'ready'::pinwork_p1.job_stage);

CREATE UNIQUE INDEX jobs_key ON pinwork_p1.jobs USING btree (app_id, key) WHERE (key IS NOT NULL);

CREATE UNIQUE INDEX jobs_line_head ON pinwork_p1.jobs USING btree (app_id, order_key) WHERE ((order_key IS NOT NULL) AND (stage <> 'blocked'::pinwork_p1.job_stage));

CREATE INDEX jobs_on_candidate ON pinwork_p1.jobs USING btree (canary_id, stage) WHERE on_candidate;

CREATE INDEX jobs_ready ON pinwork_p1.jobs USING btree (queue, lane, kind, version, ((- priority)), run_at, id) WITH (deduplicate_items=off) WHERE (stage = 'ready'::pinwork_p1.job_stage);

CREATE INDEX jobs_running ON pinwork_p1.jobs USING btree (queue, lease_expires_at) WHERE (stage = 'running'::pinwork_p1.job_stage);

CREATE INDEX jobs_scheduled ON pinwork_p1.jobs USING btree (queue, run_at) WHERE (stage = 'scheduled'::pinwork_p1.job_stage);

CREATE INDEX lease_receipts_by_age ON pinwork_p1.lease_receipts USING btree (settled_at);

CREATE INDEX ref_canaries_by_candidate ON pinwork_p1.ref_canaries USING btree (candidate_id);

CREATE INDEX ref_canaries_by_ref ON pinwork_p1.ref_canaries USING btree (app_id, ref, id);

CREATE INDEX ref_canaries_by_stable ON pinwork_p1.ref_canaries USING btree (stable_id);

CREATE UNIQUE INDEX ref_canaries_running ON pinwork_p1.ref_canaries USING btree (app_id, ref) WHERE (state = 'running'::text);

CREATE INDEX rollouts_by_config ON pinwork_p1.rollouts USING btree (config_id);

CREATE INDEX schedules_by_config ON pinwork_p1.schedules USING btree (config_id) WHERE (config_id IS NOT NULL);

CREATE INDEX schedules_by_next_run ON pinwork_p1.schedules USING btree (next_run_at);

CREATE TRIGGER immutable BEFORE UPDATE ON pinwork.configs FOR EACH STATEMENT EXECUTE FUNCTION pinwork.refuse_config_update();

CREATE TRIGGER keep_needed_jobs BEFORE DELETE ON pinwork.finished_jobs FOR EACH ROW WHEN ((current_query() ~~ '%DELETE FROM %.finished_jobs%'::text)) EXECUTE FUNCTION pinwork.keep_needed_job();

CREATE TRIGGER place AFTER INSERT OR DELETE ON pinwork.applications FOR EACH ROW EXECUTE FUNCTION pinwork.place_application();

CREATE TRIGGER remove_jobs BEFORE DELETE ON pinwork.applications FOR EACH ROW EXECUTE FUNCTION pinwork.remove_application_jobs();

CREATE TRIGGER tally_delete AFTER DELETE ON pinwork.finished_jobs REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION pinwork.tally_finished_jobs('-1');

CREATE TRIGGER tally_delete AFTER DELETE ON pinwork.jobs REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION pinwork.tally_jobs('-1');

CREATE TRIGGER tally_insert AFTER INSERT ON pinwork.finished_jobs REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION pinwork.tally_finished_jobs('1');

CREATE TRIGGER tally_insert AFTER INSERT ON pinwork.jobs REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION pinwork.tally_jobs('1');

CREATE TRIGGER tally_update AFTER UPDATE OF queue, state ON pinwork.finished_jobs FOR EACH ROW EXECUTE FUNCTION pinwork.tally_moved_job();

CREATE TRIGGER tally_update AFTER UPDATE OF queue ON pinwork.jobs FOR EACH ROW WHEN ((old.queue <> new.queue)) EXECUTE FUNCTION pinwork.tally_moved_job();

CREATE TRIGGER immutable BEFORE UPDATE ON pinwork_p1.configs FOR EACH STATEMENT EXECUTE FUNCTION pinwork_p1.refuse_config_update();

CREATE TRIGGER keep_needed_jobs BEFORE DELETE ON pinwork_p1.finished_jobs FOR EACH ROW WHEN ((current_query() ~~ '%DELETE FROM %.finished_jobs%'::text)) EXECUTE FUNCTION pinwork_p1.keep_needed_job();

CREATE TRIGGER remove_jobs BEFORE DELETE ON pinwork_p1.applications FOR EACH ROW EXECUTE FUNCTION pinwork_p1.remove_application_jobs();

CREATE TRIGGER tally_delete AFTER DELETE ON pinwork_p1.finished_jobs REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION pinwork_p1.tally_finished_jobs('-1');

CREATE TRIGGER tally_delete AFTER DELETE ON pinwork_p1.jobs REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION pinwork_p1.tally_jobs('-1');

CREATE TRIGGER tally_insert AFTER INSERT ON pinwork_p1.finished_jobs REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION pinwork_p1.tally_finished_jobs('1');

CREATE TRIGGER tally_insert AFTER INSERT ON pinwork_p1.jobs REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION pinwork_p1.tally_jobs('1');

CREATE TRIGGER tally_update AFTER UPDATE OF queue, state ON pinwork_p1.finished_jobs FOR EACH ROW EXECUTE FUNCTION pinwork_p1.tally_moved_job();

CREATE TRIGGER tally_update AFTER UPDATE OF queue ON pinwork_p1.jobs FOR EACH ROW WHEN ((old.queue <> new.queue)) EXECUTE FUNCTION pinwork_p1.tally_moved_job();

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

ALTER TABLE ONLY pinwork.ref_canaries
    ADD CONSTRAINT ref_canaries_app_id_fkey FOREIGN KEY (app_id) REFERENCES pinwork.applications(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork.ref_canaries
    ADD CONSTRAINT ref_canaries_candidate_id_fkey FOREIGN KEY (candidate_id) REFERENCES pinwork.configs(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork.ref_canaries
    ADD CONSTRAINT ref_canaries_stable_id_fkey FOREIGN KEY (stable_id) REFERENCES pinwork.configs(id) ON DELETE CASCADE;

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

ALTER TABLE ONLY pinwork.worker_tokens
    ADD CONSTRAINT worker_tokens_app_id_fkey FOREIGN KEY (app_id) REFERENCES pinwork.applications(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork_p1.config_reuses
    ADD CONSTRAINT config_reuses_config_id_fkey FOREIGN KEY (config_id) REFERENCES pinwork_p1.configs(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork_p1.configs
    ADD CONSTRAINT configs_app_id_fkey FOREIGN KEY (app_id) REFERENCES pinwork_p1.applications(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork_p1.consumers
    ADD CONSTRAINT consumers_app_id_fkey FOREIGN KEY (app_id) REFERENCES pinwork_p1.applications(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork_p1.finished_jobs
    ADD CONSTRAINT finished_jobs_config_id_fkey FOREIGN KEY (config_id) REFERENCES pinwork_p1.configs(id);

ALTER TABLE ONLY pinwork_p1.idempotency_keys
    ADD CONSTRAINT idempotency_keys_app_id_fkey FOREIGN KEY (app_id) REFERENCES pinwork_p1.applications(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork_p1.jobs
    ADD CONSTRAINT jobs_config_id_fkey FOREIGN KEY (config_id) REFERENCES pinwork_p1.configs(id);

ALTER TABLE ONLY pinwork_p1.queue_starts
    ADD CONSTRAINT queue_starts_queue_fkey FOREIGN KEY (queue) REFERENCES pinwork_p1.queues(name) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork_p1.ref_canaries
    ADD CONSTRAINT ref_canaries_app_id_fkey FOREIGN KEY (app_id) REFERENCES pinwork_p1.applications(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork_p1.ref_canaries
    ADD CONSTRAINT ref_canaries_candidate_id_fkey FOREIGN KEY (candidate_id) REFERENCES pinwork_p1.configs(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork_p1.ref_canaries
    ADD CONSTRAINT ref_canaries_stable_id_fkey FOREIGN KEY (stable_id) REFERENCES pinwork_p1.configs(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork_p1.refs
    ADD CONSTRAINT refs_app_id_fkey FOREIGN KEY (app_id) REFERENCES pinwork_p1.applications(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork_p1.rollouts
    ADD CONSTRAINT rollouts_app_id_ref_fkey FOREIGN KEY (app_id, ref) REFERENCES pinwork_p1.refs(app_id, name) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork_p1.rollouts
    ADD CONSTRAINT rollouts_config_id_fkey FOREIGN KEY (config_id) REFERENCES pinwork_p1.configs(id);

ALTER TABLE ONLY pinwork_p1.schedules
    ADD CONSTRAINT schedules_app_id_fkey FOREIGN KEY (app_id) REFERENCES pinwork_p1.applications(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork_p1.schedules
    ADD CONSTRAINT schedules_config_id_fkey FOREIGN KEY (config_id) REFERENCES pinwork_p1.configs(id);

ALTER TABLE ONLY pinwork_p1.tokens
    ADD CONSTRAINT tokens_app_id_fkey FOREIGN KEY (app_id) REFERENCES pinwork_p1.applications(id) ON DELETE CASCADE;

ALTER TABLE ONLY pinwork_p1.worker_tokens
    ADD CONSTRAINT worker_tokens_app_id_fkey FOREIGN KEY (app_id) REFERENCES pinwork_p1.applications(id) ON DELETE CASCADE;
