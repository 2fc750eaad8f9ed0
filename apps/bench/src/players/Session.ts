import { setTimeout as sleep } from "node:timers/promises"
import type { Client, Driver, QueueName, RedisDriver, Settings, Witness } from "../queues/Driver.ts"
import { now } from "./load.ts"
import { postgresWitness } from "./postgresWitness.ts"

/** A queue in a database. */
export interface Target {
  readonly queue: QueueName
  readonly url: string
  /** The same database, if `url` leads there the long way. */
  readonly witnessUrl?: string
  readonly settings: Settings
}

/** A process loads only the library that it measures. */
const drivers: Record<QueueName, () => Promise<{ readonly driver: Driver | RedisDriver }>> = {
  BullMQ: () => import("../queues/bullmqOnRedis.ts"),
  "BullMQ, durable": () => import("../queues/bullmqOnRedis.ts"),
  "BullMQ on Postgres": () => import("../queues/bullmqOnPostgres.ts"),
  Pinwork: () => import("../queues/pinwork.ts"),
  "Pinwork with promises": () => import("../queues/pinworkPromises.ts"),
  "graphile-worker": () => import("../queues/graphileWorker.ts"),
  "pg-boss": () => import("../queues/pgBoss.ts"),
  PersistedQueue: () => import("../queues/persistedQueue.ts")
}

/** A queue's client, and beside it a witness that sees what the database really holds. */
export class Session {
  readonly client: Client
  readonly witness: Witness

  private constructor(client: Client, witness: Witness) {
    this.client = client
    this.witness = witness
  }

  /** Connects to a queue. */
  static async open({ queue, url, witnessUrl = url, settings }: Target): Promise<Session> {
    const { driver } = await drivers[queue]()
    const witness = await ("witness" in driver ? driver.witness(witnessUrl) : postgresWitness(witnessUrl, driver))
    return new Session(await driver.connect(url, settings), witness)
  }

  /** Waits until every claimed job is settled, and gives the time of the snapshot that showed it. */
  async settled(): Promise<number> {
    for (const deadline = now() + 60_000; now() < deadline; await sleep(1)) {
      await this.client.catchUp?.()
      const asked = now()
      if (await this.witness.isSettled()) return asked
    }
    throw new Error("Jobs that ran were never settled")
  }

  /** Counts the jobs now, and gives the check that so many have been enqueued and completed since. */
  async audit(): Promise<(enqueued: number, completed: number) => Promise<void>> {
    const since = async (what: "unfinished" | "completed") => {
      const before = await this.witness[what]()
      return async (expected: number) => {
        if (before === undefined) return
        const change = Number(await this.witness[what]()) - before
        if (change !== expected) throw new Error(`The count of ${what} jobs changed by ${change}, not ${expected}`)
      }
    }
    const checkUnfinished = await since("unfinished")
    const checkCompleted = await since("completed")
    return async (enqueued, completed) => {
      await checkUnfinished(enqueued - completed)
      await checkCompleted(completed)
    }
  }

  /** Stops the worker, if there is one, and disconnects. */
  async close(): Promise<void> {
    await this.client.close()
    await this.witness.close()
  }
}

/** Runs a function on a session of its own. */
export const withSession = async <A>(target: Target, use: (session: Session) => Promise<A>): Promise<A> => {
  const session = await Session.open(target)
  try {
    return await use(session)
  } finally {
    await session.close()
  }
}
