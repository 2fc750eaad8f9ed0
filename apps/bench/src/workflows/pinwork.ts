import { Pinwork } from "@pinwork/promises"
import { Noop } from "../queues/pinwork.ts"
import type { Engine } from "./Engine.ts"

/** Pinwork with promises. Each workflow is enqueued by a call of its own, and claimed like any job. */
export const engine: Engine = {
  sql: {
    completed: "SELECT count(*) FROM pinwork.finished_jobs WHERE state = 'completed'",
    steps: "SELECT count(*) FROM pinwork.job_steps"
  },

  async connect(url, { inFlight, connections }, body) {
    const pinwork = await Pinwork.connect({ url, maxConnections: connections })
    const callers = new Map<number, (result: number) => void>()
    await pinwork.work(
      Noop,
      {
        async Noop({ n }, job) {
          const result = await body(n, (name, work) => job.step(name, work))
          callers.get(n)?.(result)
          callers.delete(n)
          return result
        }
      },
      { concurrency: inFlight }
    )
    return {
      run: (n) => Promise.all([new Promise((resolve) => callers.set(n, resolve)), pinwork.jobs.enqueue(Noop, { n })]),
      close: () => pinwork.close()
    }
  }
}
