import type { Client, Payload } from "./Driver.ts"

/** What is used of BullMQ's `Queue` and `Worker`, whose types differ from one backend to another. */
interface Part {
  on(event: "error", listener: (error: Error) => void): unknown
  waitUntilReady(): Promise<unknown>
  close(): Promise<void>
}

interface Queue extends Part {
  add(name: string, data: Payload): Promise<unknown>
  addBulk(jobs: Array<{ name: string; data: Payload }>): Promise<unknown>
}

/** BullMQ on either of its backends. It keeps a completed job, as it does by default. */
export const clientOf = async (
  queue: Queue,
  startWorker: (process: (job: { readonly data: Payload }) => Promise<void>) => Part
): Promise<Client> => {
  let worker: Part | undefined
  queue.on("error", console.error)
  await queue.waitUntilReady()
  return {
    enqueue: (payload) => queue.add("noop", payload),
    enqueueMany: (payloads) => queue.addBulk(payloads.map((data) => ({ name: "noop", data }))),
    work(onJob) {
      worker = startWorker(async ({ data }) => onJob(data))
      worker.on("error", console.error)
      return worker.waitUntilReady()
    },
    async close() {
      await worker?.close()
      await queue.close()
    }
  }
}
