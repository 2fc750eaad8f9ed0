CREATE OR REPLACE FUNCTION pinwork.milliseconds(n double precision) RETURNS interval
LANGUAGE sql IMMUTABLE RETURN n * interval '1 millisecond';

CREATE OR REPLACE FUNCTION pinwork.pending_stage(blocked boolean, run_at timestamptz, at timestamptz) RETURNS pinwork.job_stage
LANGUAGE sql IMMUTABLE RETURN CASE
  WHEN blocked THEN 'blocked'::pinwork.job_stage
  WHEN run_at > at THEN 'scheduled'
  ELSE 'ready'
END;
