/** The safeguards that a run can take out, to show that a check depends on each. */
import type { Verdict } from "./check.ts"

/** A safeguard, the SQL that disables it, and the promise that must then be found broken. */
export interface Safeguard {
  readonly name: string
  readonly removal: string
  readonly keeps: keyof Verdict
}

/** Lets any lease speak for its job. */
export const fence: Safeguard = {
  name: "the fence",
  removal: `
    CREATE OR REPLACE FUNCTION pinwork.is_current(given uuid, lease uuid) RETURNS boolean
    LANGUAGE sql IMMUTABLE RETURN true`,
  keeps: "only a job's last attempt settled it"
}

/** Has the thread renew nothing. */
export const leaseThread: Safeguard = {
  name: "the lease thread",
  removal: `
    CREATE OR REPLACE FUNCTION pinwork.keep_blocked_worker(p_worker uuid) RETURNS TABLE (id text, kind text, timed_out boolean)
    LANGUAGE plpgsql AS 'BEGIN END'`,
  keeps: "a handler that blocked its worker ran once"
}

/** Lets any worker take any suspect. */
export const suspects: Safeguard = {
  name: "keeping suspects apart",
  removal: `
    CREATE OR REPLACE FUNCTION pinwork.keep_apart(p_worker uuid, p_tids tid[], OUT suspect tid, OUT suspicion integer)
    LANGUAGE sql AS 'SELECT NULL::tid, 2'`,
  keeps: "a job that killed its workers failed alone"
}

/** Lets a job go when the first of its dependencies ends. */
export const waiting: Safeguard = {
  name: "waiting for every dependency",
  removal: `
    CREATE OR REPLACE FUNCTION pinwork.decided_dependents(
      p_app_id integer, p_ids bigint[], p_reasons text[], OUT ids bigint[], OUT reasons text[]
    ) LANGUAGE sql AS $$
      SELECT array_agg(id), array_agg(NULL::text) FROM pinwork.jobs
      WHERE app_id = p_app_id AND id = ANY (p_ids) AND stage = 'waiting' AND awaited_signal IS NULL
    $$`,
  keeps: "no job began before its dependencies had ended"
}
