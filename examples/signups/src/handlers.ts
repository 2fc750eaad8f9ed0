import { eq, sql } from "drizzle-orm"
import { FailForGood, fromDrizzle, type Handlers } from "pinwork"
import type { Offer, Welcome } from "./catalog.ts"
import { type Database, users } from "./database.ts"

export const makeHandlers = (db: Database): Handlers<typeof Welcome, typeof Offer> => ({
  async Welcome({ userId }, job) {
    if (job.config === undefined) throw new FailForGood({ message: "No offer is pinned" })
    const { cents } = job.config
    // A job can run twice. The credit commits with its completion, so it is added once.
    await db.transaction(async (tx) => {
      await tx
        .update(users)
        .set({ cents: sql`${users.cents} + ${cents}` })
        .where(eq(users.id, userId))
      await job.completeIn(fromDrizzle(tx, sql), { cents })
    })
  }
})
