import { serve } from "@hono/node-server"
import { once } from "node:events"
import { Pinwork } from "pinwork"
import { makeApp } from "./app.ts"
import { Offer, Welcome } from "./catalog.ts"
import { openDatabase } from "./database.ts"
import { makeHandlers } from "./handlers.ts"

const url = process.env.DATABASE_URL
if (url === undefined) throw new Error("Set DATABASE_URL")

const db = await openDatabase(url)
const pinwork = await Pinwork.connect({ url })
await pinwork.work(Welcome, makeHandlers(db), { configs: Offer })

const listening = { hostname: "127.0.0.1", port: Number(process.env.PORT ?? 3000) }
const server = serve({ ...listening, fetch: makeApp(db, pinwork).fetch }, ({ address, port }) =>
  console.log(`Listening on http://${address}:${port}`)
)

// Requests finish first, then jobs, and last the pool that both use.
await Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")])
await once(server.close(), "close")
await pinwork.close()
await db.$client.end()
