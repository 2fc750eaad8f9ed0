-- What JSON costs the server that passes it on: its text, and more for each value, which that server has to parse.
CREATE OR REPLACE FUNCTION pinwork.handling_cost(json_text text) RETURNS bigint LANGUAGE sql IMMUTABLE
RETURN 17::bigint * octet_length(json_text)
     - 16::bigint * octet_length(replace(replace(replace(json_text, ',', ''), '[', ''), '{', ''));

-- The most urgent of these jobs that fit in one answer to a remote worker, and always the first. A job's weight does
-- not tell: the answer has its errors too, and small values take many times their text. None beyond the last is read.
CREATE OR REPLACE FUNCTION pinwork.fitting_jobs(p_tids tid[], p_max_cost integer) RETURNS tid[]
LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $$
DECLARE
  v_job  record;
  v_tids tid[];
  v_cost bigint := 0;
BEGIN
  FOR v_job IN
    SELECT ctid AS tid FROM pinwork.jobs WHERE ctid = ANY (p_tids) ORDER BY -priority, run_at, id
  LOOP
    v_tids := v_tids || v_job.tid;
    v_cost := v_cost + (
      SELECT pinwork.handling_cost(concat(payload, errors, progress, (SELECT document FROM pinwork.configs WHERE id = config_id), (
        SELECT string_agg(name || coalesce(value::text, ''), ',') FROM pinwork.job_steps
        WHERE j.workflow AND app_id = j.app_id AND job_id = j.id
      )))
      FROM pinwork.jobs j WHERE ctid = v_job.tid
    );
    EXIT WHEN v_cost >= p_max_cost;
  END LOOP;
  RETURN v_tids;
END
$$;
