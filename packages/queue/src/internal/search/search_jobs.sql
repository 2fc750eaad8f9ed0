-- One step of a search: up to `p_limit` jobs below `p_before`, newest first. `next` is where to go on below, or null at
-- the end. Unless `p_bounded`, it reads on until it has enough. It is STABLE, so that it sees both tables at one moment.
CREATE OR REPLACE FUNCTION pinwork.search_jobs(
  p_app text, p_filter pinwork.job_filter, p_before bigint, p_limit integer, p_bounded boolean,
  OUT app_ids integer[], OUT ids bigint[], OUT next bigint
) LANGUAGE plpgsql STABLE SET plan_cache_mode = force_custom_plan SET enable_seqscan = off SET jit = off AS $$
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

-- The same for a page of a list, which also ends at about 4 MiB.
CREATE OR REPLACE FUNCTION pinwork.page_of_jobs(
  p_app text, p_filter pinwork.job_filter, p_before bigint, p_limit integer, p_bounded boolean,
  OUT app_ids integer[], OUT ids bigint[], OUT next bigint
) LANGUAGE plpgsql STABLE SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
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
