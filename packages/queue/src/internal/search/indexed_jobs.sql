-- Where every finished job that could fit a filter is, if an index narrows them to 20,000; otherwise null.
-- These indexes are in no order of id, so they are of use only when they can give the whole answer.
CREATE OR REPLACE FUNCTION pinwork.indexed_jobs(p_filter pinwork.job_filter) RETURNS tid[] LANGUAGE plpgsql STABLE
SET plan_cache_mode = force_custom_plan SET enable_seqscan = off SET enable_bitmapscan = on SET jit = off AS $$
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
$$;
