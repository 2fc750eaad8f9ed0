/** The player that drives a queue, whichever it is. */
import { inThousands, now, perSecond, saturate } from "./load.ts"
import { type Target, withSession } from "./Session.ts"
import { Tally } from "./Tally.ts"

export { collectStarts, listen, trickle } from "./latency.ts"
export { beginSteady, endSteady, observeSteady } from "./steady.ts"

/** Installs the queue and fills it. */
export const fill = (target: Target, jobs: number): Promise<unknown> =>
  withSession(target, async ({ client }) => {
    await inThousands(jobs, 1, client.enqueueMany)
    await client.catchUp?.()
  })

/** Works the jobs that are waiting. It gives their rate, and the microseconds of CPU that each took here and in the database. */
export const drain = (target: Target, jobs: number): Promise<readonly [rate: number, node: number, database: number]> =>
  withSession(target, async (session) => {
    const check = await session.audit()
    const tally = new Tally(jobs)
    const [database, node] = [await session.witness.cpuMicros(), process.cpuUsage()]
    let start: number | undefined

    // Starting a worker is off the clock, unless it gets to a job before it says that it has started.
    await session.client.work(({ n }) => {
      start ??= now()
      tally.record(n)
    })
    start ??= now()
    await tally.done()
    const end = await session.settled()
    const { user, system } = process.cpuUsage(node)
    const inDatabase = (await session.witness.cpuMicros()) - database

    tally.verify()
    await check(0, jobs)
    return [perSecond(jobs, end - start), (user + system) / jobs, inDatabase / jobs]
  })

/** Enqueues a thousand jobs a call, one call at a time, and gives their rate. */
export const enqueueInBulk = (target: Target, jobs: number): Promise<number> =>
  withSession(target, async (session) => {
    const check = await session.audit()
    await session.client.enqueueMany([{ n: jobs }])
    const start = now()
    await inThousands(jobs, 1, session.client.enqueueMany)
    await session.client.catchUp?.()
    const rate = perSecond(jobs, now() - start)
    await check(jobs + 1, 0)
    return rate
  })

/** Has 32 callers enqueue one job at a time, and gives their rate. */
export const enqueueSingly = (target: Target, durationMs: number): Promise<number> =>
  withSession(target, async (session) => {
    const check = await session.audit()
    const { rate, calls } = await saturate(durationMs, (n) => session.client.enqueue({ n }), session.client.catchUp)
    await check(calls, 0)
    return rate
  })
