/** The player that enqueues in transactions of its own: with plain SQL, as a trigger does, or with `within`. */
import { setTimeout as sleep } from "node:timers/promises"
import pg from "pg"
import type { Payload } from "../queues/Driver.ts"
import { inParallel, now, saturate } from "./load.ts"
import { type Target, withSession } from "./Session.ts"

/** Enqueues in one transaction after another, and gives the time of each `COMMIT`. */
const inTransactions = async (
  url: string,
  jobs: number,
  pauseMs: number,
  enqueue: (client: pg.Client, payload: Payload) => Promise<unknown>
): Promise<Array<number>> => {
  const client = new pg.Client(url)
  await client.connect()
  const commits: Array<number> = []
  for (let n = 0; n < jobs; n++) {
    await client.query("BEGIN")
    await enqueue(client, { n })
    await sleep(pauseMs)
    commits.push(now())
    await client.query("COMMIT")
  }
  await client.end()
  return commits
}

/** Enqueues by `statement`, which takes a job's data. */
export const trickle = (url: string, statement: string, jobs: number, pauseMs: number): Promise<Array<number>> =>
  inTransactions(url, jobs, pauseMs, (client, payload) => client.query(statement, [payload]))

/** Enqueues by Pinwork's `within`. */
export const trickleWithin = async (url: string, jobs: number, pauseMs: number): Promise<Array<number>> => {
  const { fromPg, Pinwork } = await import("@pinwork/promises")
  const { Noop } = await import("../queues/pinwork.ts")
  const { within, close } = await Pinwork.connect({ url })
  const enqueue = (client: pg.Client, payload: Payload) => within(fromPg(client)).jobs.enqueue(Noop, payload)
  return inTransactions(url, jobs, pauseMs, enqueue).finally(close)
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
