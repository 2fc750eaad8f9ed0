import { eq, sql } from "drizzle-orm"
import { type Context, Hono } from "hono"
import { HTTPException } from "hono/http-exception"
import { fromDrizzle, NotFound, type Pinwork } from "pinwork"
import { z } from "zod"
import { Offer, OfferFields, Welcome } from "./catalog.ts"
import { type Database, users } from "./database.ts"

const SignUp = z.object({ email: z.email().max(254) })

async function bodyOf<A>(c: Context, schema: z.ZodType<A>): Promise<A> {
  const parsed = schema.safeParse(await c.req.json().catch(() => undefined))
  if (!parsed.success) throw new HTTPException(400, { message: z.prettifyError(parsed.error) })
  return parsed.data
}

export function makeApp(db: Database, pinwork: Pinwork) {
  const app = new Hono()

  app.put("/offer", async (c) => c.json(await pinwork.refs.rollout(Offer, "offer", await bodyOf(c, OfferFields))))

  app.post("/users", async (c) => {
    const { email } = await bodyOf(c, SignUp)
    try {
      // The user and the job commit together. The job is pinned to today's offer, however that changes before it runs.
      const made = await db.transaction(async (tx) => {
        const [user] = await tx.insert(users).values({ email }).onConflictDoNothing().returning()
        if (user === undefined) throw new HTTPException(409, { message: "That address has signed up already" })
        const { jobs } = pinwork.within(fromDrizzle(tx, sql))
        const job = await jobs.enqueue(Welcome, { userId: user.id }, { config: "offer" })
        return { ...user, jobId: job.id }
      })
      return c.json(made, 201)
    } catch (error) {
      if (error instanceof NotFound) return c.text("Sign-ups open once there is an offer", 503)
      throw error
    }
  })

  app.get("/users/:id{[0-9]{1,9}}", async (c) => {
    const id = Number(c.req.param("id"))
    const [user] = await db.select().from(users).where(eq(users.id, id))
    return user === undefined ? c.notFound() : c.json(user)
  })

  return app
}
