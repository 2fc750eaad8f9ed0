// Enqueues in one connection and works in another, through the package's root, and then has nothing left to wait for.
import { Pinwork, Variant } from "pinwork"
import { z } from "zod"

const Greet = Variant.make("Greet", z.object({ name: z.string() }))

const main = async () => {
  const producer = await Pinwork.connect({ url: process.env.DATABASE_URL })
  const { id } = await producer.jobs.enqueue(Greet, { name: "world" })
  await producer.close()

  const pinwork = await Pinwork.connect({ url: process.env.DATABASE_URL, migrate: false })
  await pinwork.work(Greet, { Greet: async ({ name }) => `Hello, ${name}` })
  console.log(await pinwork.jobs.awaitResult(id, { timeoutMs: 3_600_000 }))
  await pinwork.close()
}
void main()
