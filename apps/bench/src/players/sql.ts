/** The player that enqueues with plain SQL, as a trigger or a program in another language does. */
import { setTimeout as sleep } from "node:timers/promises"
import pg from "pg"
import { inParallel, now, saturate } from "./load.ts"
import { type Target, withSession } from "./Session.ts"

/** Runs `statement`, which takes a job's data, in one transaction after another. It gives the time of each `COMMIT`. */
export const trickle = async (
  url: string,
  statement: string,
  jobs: number,
  pauseMs: number
): Promise<Array<number>> => {
  const client = new pg.Client(url)
  await client.connect()
  const commits: Array<number> = []
  for (let n = 0; n < jobs; n++) {
    await client.query("BEGIN")
    await client.query(statement, [{ n }])
    await sleep(pauseMs)
    commits.push(now())
    await client.query("COMMIT")
  }
  await client.end()
  return commits
}

/** Each connection compiles the functions, and plans their statements, in its first few calls. */
const warmUp = 32 * 10

/** Has 32 connections commit one job at a time, and gives their rate. */
export const commitSingly = (target: Target, statement: string, durationMs: number): Promise<number> =>
  withSession(target, async (session) => {
    const check = await session.audit()
    const pool = new pg.Pool({ connectionString: target.url, max: 32 })
    const add = (n: number) => pool.query({ name: "add", text: statement }, [{ n }])
    await inParallel(warmUp, add)
    const { rate, calls } = await saturate(durationMs, add)
    await pool.end()
    await check(warmUp + calls, 0)
    return rate
  })
