-- Enqueues jobs, all or none. `p_runs` is a JSON array of job_run, `p_payloads` one of every job's data, and
-- `p_configs` lists the configs that the runs name. `duplicates` are the places, from 1, of those that met a twin.
-- A missing application, config or dependency leaves `ids` null rather than raise, which would end the caller's transaction.
CREATE OR REPLACE FUNCTION pinwork.enqueue_jobs(
  p_app text, p_actor text, p_runs jsonb, p_payloads jsonb, p_sizes integer[], p_configs text[],
  OUT ids text[], OUT duplicates integer[], OUT pins jsonb, OUT at timestamptz
) LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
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
$$;
