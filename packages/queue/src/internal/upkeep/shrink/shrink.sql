-- About how many bytes the unfinished jobs would take in a new table, with their indexes. It reads some 300 pages.
CREATE OR REPLACE FUNCTION pinwork.bytes_of_jobs(p_pages bigint) RETURNS bigint LANGUAGE plpgsql SET jit = off AS $$
DECLARE
  v_share double precision := least(1, 300.0 / greatest(p_pages, 1));
BEGIN
  RETURN (
    SELECT coalesce(sum(350 + pg_column_size(payload) + coalesce(pg_column_size(errors), 0) + coalesce(pg_column_size(logs), 0)), 0)
    FROM pinwork.jobs TABLESAMPLE SYSTEM (100 * v_share)
  ) / v_share;
END
$$;

-- Moves some pending jobs from the pages after `p_page` to free space before it, and returns how many. Vacuum can only
-- cut empty pages off the end of a file, so one job that is due next week would keep the whole table large.
-- An update stays on its page while there is room, so each job is rewritten until its old versions have filled that.
CREATE OR REPLACE FUNCTION pinwork.move_jobs_forward(p_page bigint) RETURNS integer
LANGUAGE plpgsql SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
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
