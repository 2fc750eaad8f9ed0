import { Pinwork } from "@pinwork/promises"
import type { Driver } from "./Driver.ts"
import { driver as withEffect, Noop } from "./pinwork.ts"

/** Pinwork through the package's root, with an `async` handler. */
export const driver: Driver = {
  ...withEffect,
  async connect(url, { concurrency, connections }) {
    const { jobs, events, work, close } = await Pinwork.connect({ url, maxConnections: connections })
    return {
      enqueue: (payload) => jobs.enqueue(Noop, payload),
      enqueueMany: (payloads) =>
        jobs.enqueueMany(
          Noop,
          payloads.map((payload) => ({ payload }))
        ),
      work: (onJob) => work(Noop, { Noop: async (payload) => onJob(payload) }, { concurrency }),
      catchUp: events.head,
      close
    }
  }
}
