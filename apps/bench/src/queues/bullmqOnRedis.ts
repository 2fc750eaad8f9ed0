import { Queue, Worker } from "bullmq"
import { Redis } from "ioredis"
import { clientOf } from "./bullmq.ts"
import type { Payload, RedisDriver } from "./Driver.ts"

/** BullMQ on Redis. */
export const driver: RedisDriver = {
  connect: (url, { concurrency = 1 }) =>
    clientOf(
      new Queue<Payload>("noop", { connection: { url } }),
      (process) => new Worker<Payload>("noop", process, { connection: { url }, concurrency })
    ),

  async witness(url) {
    const redis = new Redis(url)
    const info = async (section: string, field: string) =>
      Number(new RegExp(`^${field}:(.*)`, "m").exec(await redis.info(section))?.[1])
    const active = () => redis.llen("bull:noop:active")
    return {
      unfinished: async () => (await redis.llen("bull:noop:wait")) + (await active()),
      completed: () => redis.zcard("bull:noop:completed"),
      isSettled: async () => (await active()) === 0,
      async sizes() {
        const bytes = await info("memory", "used_memory")
        return { tableBytes: bytes, databaseBytes: bytes }
      },
      cpuMicros: async () => 1e6 * ((await info("cpu", "used_cpu_sys")) + (await info("cpu", "used_cpu_user"))),
      close: () => redis.quit()
    }
  }
}
