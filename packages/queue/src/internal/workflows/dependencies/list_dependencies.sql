-- One page of the jobs that a job depends on, oldest first, up to `p_limit` or about 4 MiB.
CREATE OR REPLACE FUNCTION pinwork.list_dependencies(
  p_app_id integer, p_id bigint, p_after bigint, p_limit integer, OUT ids text[], OUT more boolean
) LANGUAGE plpgsql STABLE
SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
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
