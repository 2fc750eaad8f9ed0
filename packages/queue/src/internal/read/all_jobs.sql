-- Every job, as the API shows it. Users build on this view, so it only ever gains columns, at its end.
CREATE OR REPLACE VIEW pinwork.all_jobs AS
SELECT id, app_id, app, queue, CASE stage WHEN 'running' THEN 'running' ELSE 'pending' END AS state,
       kind, version, payload, config_id, priority, attempt, max_attempts, timeout_ms, key, order_key,
       run_at, created_at, updated_at, started_at, NULL::timestamptz AS finished_at, errors, NULL::jsonb AS result,
       worker, group_key, progress, logs,
       CASE WHEN stage = 'waiting' AND awaited_signal IS NULL
            THEN (SELECT count(*)::integer FROM pinwork.job_dependencies WHERE job_id = id AND NOT met) ELSE 0 END AS waiting_for,
       awaited_signal
FROM pinwork.jobs
UNION ALL
SELECT id, app_id, app, queue, state::text,
       kind, version, payload, config_id, priority, attempt, max_attempts, timeout_ms, key, order_key,
       run_at, created_at, finished_at, started_at, finished_at, errors, result,
       worker, group_key, progress, logs, 0, NULL
FROM pinwork.finished_jobs;
