import assert from "node:assert/strict"
import { spawn } from "node:child_process"
import { once } from "node:events"
import { test } from "node:test"
import { TestPinwork } from "pinwork/testing"
import { makeApp } from "../src/app.ts"
import { Offer, Welcome } from "../src/catalog.ts"
import { openDatabase, users } from "../src/database.ts"
import { makeHandlers } from "../src/handlers.ts"

const json = (method: string, body: object) => ({ method, body: JSON.stringify(body) })
const signUp = json("POST", { email: "ada@example.com" })

test("a user gets the offer that they signed up under, and a failed sign-up leaves nothing", async (t) => {
  const pinwork = await TestPinwork.create()
  const db = await openDatabase(pinwork.url)
  t.after(() => db.$client.end().then(pinwork.close))
  const app = makeApp(db, pinwork)

  assert.equal((await app.request("/users", signUp)).status, 503)
  assert.deepEqual(await db.select().from(users), [])

  await app.request("/offer", json("PUT", { cents: 500 }))
  assert.equal((await app.request("/users", signUp)).status, 201)
  assert.equal((await app.request("/users", signUp)).status, 409)
  assert.equal((await app.request("/users", json("POST", { email: "ada" }))).status, 400)
  await app.request("/offer", json("PUT", { cents: 100 }))

  assert.equal(await pinwork.runUntilIdle(Welcome, makeHandlers(db), { configs: Offer }), 1)
  assert.deepEqual(await db.select({ cents: users.cents }).from(users), [{ cents: 500 }])
})

test("the service serves, works and stops", async (t) => {
  const pinwork = await TestPinwork.create()
  const service = spawn(process.execPath, ["--import", "tsx", "src/main.ts"], {
    env: { ...process.env, DATABASE_URL: pinwork.url, PORT: "0" },
    stdio: ["ignore", "pipe", "inherit"]
  })
  const ended = once(service, "exit")
  t.after(() => (service.kill("SIGKILL"), pinwork.close()))
  const [line] = await Promise.race([once(service.stdout, "data"), ended])
  const base = String(line).replace("Listening on", "").trim()

  await fetch(`${base}/offer`, json("PUT", { cents: 500 }))
  const { id, jobId } = await (await fetch(`${base}/users`, signUp)).json()
  assert.deepEqual(await pinwork.jobs.awaitResult(jobId, { timeoutMs: 30_000 }), { cents: 500 })
  assert.equal((await (await fetch(`${base}/users/${id}`)).json()).cents, 500)

  service.kill("SIGTERM")
  assert.deepEqual(await ended, [0, null])
})
