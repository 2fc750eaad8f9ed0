-- Erases finished jobs that the caller has locked, with all that they hold.
CREATE OR REPLACE FUNCTION pinwork.erase_jobs(p_app text, p_actor text, p_ids bigint[]) RETURNS void
LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $$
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

-- The saved answer to an enqueue over HTTP is the whole job. This blanks those whose job is gone, among the next
-- thousand keys, and gives the last key; null at the end. The keys stay, so that a repeat still enqueues nothing.
-- Going by what is gone needs no index by job, and also reaches a job that was pruned, or erased by a call that broke off.
CREATE OR REPLACE FUNCTION pinwork.erase_saved_jobs(p_app text, p_after text) RETURNS text
LANGUAGE plpgsql SET enable_seqscan = off SET enable_sort = off SET jit = off AS $$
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
