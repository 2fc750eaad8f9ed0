/** The player that runs workflows. */
import { Sum, Variant } from "@pinwork/domain"
import { Pinwork } from "@pinwork/promises"
import { setTimeout as sleep } from "node:timers/promises"
import pg from "pg"
import { Noop } from "../queues/pinwork.ts"
import type { Body } from "../workflows/Engine.ts"
import { inParallel, inThousands, now, perSecond } from "./load.ts"
import { Tally } from "./Tally.ts"

/** A library in a database. */
export interface Target {
  readonly library: "Pinwork" | "DBOS"
  readonly url: string
  readonly inFlight: number
  readonly connections: number
}

const steps = ["reserve", "charge", "ship"]

/** Runs workflows of three steps, and gives their rate. The clock stops when the database has the last one's end. */
export const threeSteps = async ({ library, url, ...settings }: Target, workflows: number): Promise<number> => {
  const { engine } = await (library === "Pinwork" ? import("../workflows/pinwork.ts") : import("../workflows/dbos.ts"))
  const tally = new Tally(workflows * steps.length)
  const body: Body = async (n, step) => {
    let sum = 0
    for (const [index, name] of steps.entries()) {
      sum += await step(name, async () => (tally.record(n * steps.length + index), n))
    }
    return sum
  }
  const [client, witness] = [await engine.connect(url, settings, body), new pg.Client(url)]
  await witness.connect()
  const count = async (query: string) => Number((await witness.query<{ count: string }>(query)).rows[0]?.count)
  try {
    let next = 0
    const start = now()
    await inParallel(settings.inFlight, async () => {
      while (next < workflows) await client.run(next++)
    })
    for (const deadline = now() + 60_000; (await count(engine.sql.completed)) < workflows; await sleep(1)) {
      if (now() > deadline) throw new Error("Workflows that ran were never recorded as completed")
    }
    const rate = perSecond(workflows, now() - start)

    tally.verify()
    const saved = await count(engine.sql.steps)
    if (saved !== tally.total) throw new Error(`${saved} of ${tally.total} steps were saved`)
    return rate
  } finally {
    await Promise.all([client.close(), witness.end()])
  }
}

const Gather = Variant.make("Gather")

/** Enqueues parts and one job that waits for them all, works them, and gives the microseconds that each part took. */
export const fanIn = async (url: string, parts: number): Promise<number> => {
  const pinwork = await Pinwork.connect({ url })
  try {
    const start = now()
    const after: Array<string> = []
    await inThousands(parts, 1, async (payloads) => {
      const receipts = await pinwork.jobs.enqueueMany(
        Noop,
        payloads.map((payload) => ({ payload }))
      )
      after.push(...receipts.map(({ id }) => id))
    })
    const { id } = await pinwork.jobs.enqueue(Gather, {}, { after, maxAttempts: 1 })

    let end = Number.NaN
    await pinwork.work(
      Sum.make(Noop, Gather),
      {
        Noop: ({ n }) => n,
        async Gather(_, job) {
          let sum = 0
          for await (const { result } of job.dependencies) sum += Number(result ?? Number.NaN)
          end = now()
          return sum
        }
      },
      { concurrency: 1000 }
    )
    const sum = await pinwork.jobs.awaitResult(id)
    if (sum !== (parts * (parts - 1)) / 2)
      throw new Error(`The results of ${parts} parts came to ${JSON.stringify(sum)}`)
    return (1000 * (end - start)) / parts
  } finally {
    await pinwork.close()
  }
}
