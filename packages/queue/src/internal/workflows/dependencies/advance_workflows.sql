-- Asks for a look at these jobs after this transaction has committed, a thousand to a row.
CREATE OR REPLACE FUNCTION pinwork.nudge_jobs(p_app_id integer, p_ids bigint[], p_reasons text[]) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
  v_xact bigint := txid_current();
BEGIN
  FOR i IN 1..coalesce(cardinality(p_ids), 0) BY 1000 LOOP
    INSERT INTO pinwork.dependency_nudges (xact, app_id, job_ids, reasons)
    VALUES (v_xact, p_app_id, p_ids[i:i + 999], p_reasons[i:i + 999]);
  END LOOP;
END
$$;

-- Finds out which of these dependencies ended without seeing their dependents, and answers as note_endings does.
-- A job that nobody is ending now will see them when it does end. One that is locked may be ending, and is nudged again.
CREATE OR REPLACE FUNCTION pinwork.check_dependencies(p_app_id integer, p_ids bigint[], OUT ids bigint[], OUT reasons text[])
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off AS $$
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

-- Acts on nudges, about 5,000 jobs' worth, and says whether there was anything to do. One caller at a time, and the others do
-- not wait. `p_queue` is the caller's own, and needs no hint.
CREATE OR REPLACE FUNCTION pinwork.advance_workflows(p_queue text) RETURNS boolean
LANGUAGE plpgsql SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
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
