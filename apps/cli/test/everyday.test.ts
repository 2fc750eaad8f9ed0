import { expect, layer } from "@effect/vitest"
import { TestDatabase } from "@pinwork/postgres/testing"
import { Deferred, Effect, JsonPatch } from "effect"
import { join } from "node:path"
import { call, folderWith, pinwork, serving, worker } from "./Harness.ts"
import { Served, session } from "./Session.ts"

const hostile = "\u001b[2J\u009b31m\u202e\r\nforged"
const gateway = { kind: "AwsApiGateway", data: { gatewayName: "shop", stageName: "live", method: "GET", path: "/" } }

const withHistory = Effect.gen(function* () {
  const own = yield* session()
  for (const document of [worker("one"), worker("two"), gateway]) yield* own.api("/refs/web/rollouts", { document })
  return own
})

const payloadFile = (content) => Effect.map(folderWith({ "job.yaml": content }), (folder) => join(folder, "job.yaml"))

layer(Served.layer, { excludeTestServices: true })("the everyday commands", (it) => {
  it.effect("get takes a ref, one of its rollouts, or an address", () =>
    Effect.gen(function* () {
      const { text, json, run } = yield* withHistory
      expect(JSON.parse(yield* text("get", "web"))).toEqual({ ...gateway, version: 1 })
      const first = yield* json("get", "web@1")
      expect(first).toMatchObject({ number: 1, document: worker("one") })
      expect(JSON.parse(yield* text("get", first.address))).toEqual(first.document)
      expect(yield* run("get", "web@9")).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('no rollout "web@9"')
      })
    })
  )

  it.effect("diff is readable, and its patch turns one document into the other", () =>
    Effect.gen(function* () {
      const { text, json } = yield* withHistory
      expect(yield* text("diff", "web@1", "web@2")).toBe('- /data/workerName: "one"\n+ /data/workerName: "two"')
      expect(yield* text("diff", "web@3", "web")).toBe("They are the same")
      const { patch } = yield* json("diff", "web@1", "web")
      expect(JsonPatch.apply(patch, worker("one"))).toEqual(gateway)
    })
  )

  it.effect("rollback returns to the rollout before, or to the one named, and log shows it", () =>
    Effect.gen(function* () {
      const { text, json, run } = yield* withHistory
      expect(yield* text("rollback", "web")).toMatch(/^web@4 is xxh3:\S+, as web@2 was$/)
      expect(yield* json("rollback", "web", "1", "--message", "Errors")).toMatchObject({ number: 5 })
      expect((yield* run("rollback", "web", "2", "--expect", "4")).stderr).toContain("is at rollout 5")
      expect((yield* json("get", "web")).document).toMatchObject(worker("one"))

      const { stdout, stderr } = yield* run("log", "web", "--limit", "2")
      expect(stdout).toMatch(/^ROLLOUT +ADDRESS +CREATED +MESSAGE\nweb@5 .* Errors\nweb@4 .* Roll back to 2$/)
      expect(stderr).toContain("raise --limit")
      expect((yield* json("log")).items).toMatchObject([{ ref: "web", number: 5 }])
    })
  )

  it.effect("enqueue reads a file and its flags, and jobs lists, cancels and retries", () =>
    Effect.gen(function* () {
      const { text, json, api, run } = yield* withHistory
      const file = yield* payloadFile("kind: RenderDeployment")
      const flags = "--config web --priority -5 --delay 1h --timeout 2m --key k --queue slow".split(" ")
      const job = yield* json("enqueue", file, ...flags)
      expect(job).toMatchObject({ config: (yield* api("/refs/web")).address, priority: -5, timeoutMs: 120_000 })
      expect(Date.parse(job.runAt) - Date.parse(job.createdAt)).toBe(3_600_000)
      expect(yield* text("enqueue", file, ...flags)).toBe(`Job ${job.id} already has that key`)

      expect(yield* text("jobs", "--queue", "slow")).toMatch(/\n\d+ +RenderDeployment@1 +slow +pending +0\/10 /)
      expect(yield* text("jobs", "--state", "failed")).toBe("No jobs")
      expect(yield* text("jobs", "cancel", job.id)).toBe(`Job ${job.id} is cancelled`)
      expect((yield* run("jobs", "retry", job.id, "--state", "failed")).stderr).toContain("not both")
      expect(yield* text("jobs", "retry", "--state", "cancelled")).toBe("Queued 1 job again")
      expect(yield* json("jobs", "show", job.id)).toMatchObject({ state: "pending" })
    })
  )

  it.effect("enqueue makes a job wait for others, and jobs signals it and shows its steps and dependencies", () =>
    Effect.gen(function* () {
      const { text, json, run } = yield* session()
      const file = yield* payloadFile("kind: RenderDeployment")
      const [a, b] = [yield* json("enqueue", file), yield* json("enqueue", file)]
      const job = yield* json("enqueue", file, "--after", `${a.id},${b.id}`, "--on-dependency-failure", "cancel")
      expect(job.waitingFor).toBe(2)
      expect(yield* text("jobs", "dependencies", job.id)).toMatch(
        /^ID +KIND +STATE(\n\d+ +RenderDeployment@1 +pending){2}$/
      )

      expect(yield* text("jobs", "signal", job.id, "go", '{"by": 1}')).toBe(`Sent "go" to job ${job.id}`)
      expect(yield* text("jobs", "signal", job.id, "go")).toContain("already")
      expect(yield* text("jobs", "steps", job.id)).toMatch(/\ngo +signal +done /)
      expect((yield* json("jobs", "steps", job.id)).items).toMatchObject([{ value: { by: 1 } }])

      yield* text("jobs", "cancel", a.id)
      expect(yield* run("jobs", "signal", job.id, "other")).toMatchObject({
        code: 1,
        stderr: expect.stringContaining("is cancelled")
      })
    })
  )

  it.effect("enqueue gives a refused payload its place in the file", () =>
    Effect.gen(function* () {
      const { run } = yield* session()
      const file = yield* payloadFile("kind: SendVerificationEmail\ndata:\n  email: nobody\n")
      const { stderr } = yield* run("enqueue", file)
      expect(stderr).toContain("job.yaml:3:3: /data/email: ")
      expect(stderr).toContain("job.yaml:2:1: /data/verificationCode: ")
    })
  )

  it.effect("events reads by type and cursor, and follows", () =>
    Effect.gen(function* () {
      const { json, api, env } = yield* withHistory
      const first = yield* json("events", "--type", "rollout.*", "--limit", "2")
      const rest = yield* json("events", "--type", "rollout.*", "--after", first.next)
      expect([first.items.length, rest.items.length]).toEqual([2, 1])

      const heard = yield* Deferred.make()
      const onLine = (line) => Deferred.doneUnsafe(heard, Effect.succeed(JSON.parse(line)))
      yield* Effect.forkScoped(pinwork(["events", "--follow", "--after", rest.next, "--json"], env, onLine))
      const { address } = yield* api("/configs", worker("later"))
      expect(yield* Deferred.await(heard)).toMatchObject({ type: "config.stored", subject: address })
    })
  )

  it.effect("stored text cannot send control codes to the terminal", () =>
    Effect.gen(function* () {
      const { url, text, json, api } = yield* session()
      yield* api("/refs/web/rollouts", { document: worker("a"), message: hostile })
      const job = yield* api("/jobs", { payload: { kind: "RenderDeployment" }, queue: "hostile", key: hostile })
      const { items } = yield* call(url, "/v1/leases", { queue: "hostile" })
      yield* call(url, `/v1/leases/${items[0].lease}/fail`, { message: hostile })

      for (const args of [["log", "web"], ["get", "web", "--json"], ["jobs"], ["jobs", "show", job.id]]) {
        const shown = yield* text(...args)
        expect(shown).toContain("\\u009b31m\\u202e")
        expect(shown.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u)
        expect(shown).not.toMatch(/^forged/m)
      }
      expect((yield* json("log", "web")).items[0].message).toBe(hostile)
    })
  )

  it.effect("gc counts on a dry run, honours the grace period, and leaves what is referred to", () =>
    Effect.gen(function* () {
      const { text, json, api } = yield* withHistory
      yield* api("/configs", worker("checkout"))
      expect(yield* json("gc")).toEqual({ configs: 0, bytes: 0 })
      expect(yield* text("gc", "--grace", "0", "--dry-run")).toBe("Would remove 1 config (119 bytes)")
      expect(yield* text("gc", "--grace", "0")).toBe("Removed 1 config (119 bytes)")
      expect((yield* api("/configs")).items).toHaveLength(3)
    })
  )

  it.effect("a server that needs a token, or is not there, gets one line", () =>
    Effect.gen(function* () {
      const url = yield* serving(["--no-worker"], {
        DATABASE_URL: (yield* TestDatabase).url,
        PINWORK_ADMIN_TOKEN: "secret"
      })
      expect((yield* pinwork(["apps", "--url", url])).stderr).toBe(
        "The server needs a token: give --token, or set PINWORK_TOKEN"
      )
      expect((yield* pinwork(["apps", "create", "shop", "--url", url, "--token", "secret"])).code).toBe(0)
      expect((yield* pinwork(["apps"], { PINWORK_URL: url, PINWORK_TOKEN: "secret" })).stdout).toMatch(/^shop +xxh3 /m)

      const gone = yield* Effect.scoped(serving(["--no-worker"], { DATABASE_URL: (yield* TestDatabase).url }))
      expect((yield* pinwork(["apps", "--url", gone])).stderr).toMatch(
        /^Cannot reach http:\S+: connect ECONNREFUSED .*--url$/
      )
    })
  )
})
