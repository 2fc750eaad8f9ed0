-- Pins jobs to another config, in the transaction that has just queued them again. False if that config has gone.
CREATE OR REPLACE FUNCTION pinwork.repin_jobs(p_app text, p_actor text, p_ids bigint[], p_config_id bigint) RETURNS boolean
LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $$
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
