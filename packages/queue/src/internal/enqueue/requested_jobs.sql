CREATE OR REPLACE FUNCTION pinwork.job_runs(runs jsonb) RETURNS SETOF pinwork.job_run LANGUAGE sql STABLE AS $$
  SELECT * FROM jsonb_populate_recordset(NULL::pinwork.job_run, runs)
$$;

-- The rows that requests ask for, with every column of pinwork.jobs in its order.
-- `pins` maps each config they name to its id and size, and to what `draw_jobs` adds.
CREATE OR REPLACE FUNCTION pinwork.requested_jobs(
  app_id integer, app text, runs jsonb, payloads jsonb, sizes integer[], ids bigint[], pins jsonb, at timestamptz
) RETURNS SETOF pinwork.jobs LANGUAGE sql STABLE AS $$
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
