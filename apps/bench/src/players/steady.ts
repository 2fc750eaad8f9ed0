/** A producer at a fixed rate, with a worker behind it. */
import { setTimeout as sleep } from "node:timers/promises"
import { now } from "./load.ts"
import { Session, type Target } from "./Session.ts"
import { Tally } from "./Tally.ts"

/** How a queue stands. `offered` goes by the clock, so a producer that falls behind adds to the backlog too. */
export interface Observation {
  readonly elapsedMs: number
  readonly offered: number
  readonly handled: number
  /** The longest that a job has waited to start, since the observation before. */
  readonly longestWaitMs: number
  readonly tableBytes: number
  readonly databaseBytes: number
}

const tickMs = 100

let running: { observe(): Promise<Observation>; end(): Promise<void> } | undefined
const notRunning = () => Promise.reject(new Error("No load is running"))

/** Starts to offer jobs at a rate, in a call every 100 ms, and to work them. */
export const beginSteady = async (target: Target, rate: number, seconds: number): Promise<void> => {
  const session = await Session.open(target)
  const jobs = rate * seconds
  const tally = new Tally(jobs)
  const sentAt = new Float64Array(jobs)
  let longestWaitMs = 0
  await session.client.work(({ n }) => {
    tally.record(n)
    longestWaitMs = Math.max(longestWaitMs, now() - (sentAt[n] ?? 0))
  })

  const start = now()
  const offered = () => Math.min(jobs, Math.floor(((now() - start) * rate) / 1000))
  const stop = new AbortController()
  const producing = (async () => {
    for (let next = 0; !stop.signal.aborted; await sleep(tickMs - ((now() - start) % tickMs))) {
      const due = Array.from({ length: Math.min(1000, offered() - next) }, () => ({ n: next++ }))
      sentAt.fill(now(), next - due.length, next)
      if (due.length > 0) await session.client.enqueueMany(due)
    }
  })()

  running = {
    async observe() {
      const seen = { elapsedMs: now() - start, offered: offered(), handled: tally.total, longestWaitMs }
      longestWaitMs = 0
      return { ...seen, ...(await session.witness.sizes()) }
    },
    async end() {
      stop.abort()
      await producing
      await session.close()
      // A backlog is a finding, and a job that ran twice is a failure.
      tally.verify(tally.total)
    }
  }
}

/** Looks at the queue under load. */
export const observeSteady = (): Promise<Observation> => running?.observe() ?? notRunning()

/** Stops the producer and the worker. */
export const endSteady = (): Promise<void> => running?.end() ?? notRunning()
