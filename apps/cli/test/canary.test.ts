import { expect, layer } from "@effect/vitest"
import { Effect, Fiber, Schedule } from "effect"
import { join } from "node:path"
import { call, folderWith, worker, write } from "./Harness.ts"
import { Served, session } from "./Session.ts"

const atOnce = ["--steps", "50", "--step-time", "0", "--step-successes", "0"]

/** A session whose ref `live` has been rolled out, with a folder that holds another config for it. */
const changed = Effect.gen(function* () {
  const own = yield* session()
  yield* own.api("/refs/live/rollouts", { document: worker("old") })
  const folder = yield* folderWith({ "live.json": worker("new") })
  return { ...own, folder, file: join(folder, "live.json") }
})

layer(Served.layer, { excludeTestServices: true })("canary", (it) => {
  it.effect("is started from a file or an address, shown, aborted, promoted and listed", () =>
    Effect.gen(function* () {
      const { run, text, json, api, file } = yield* changed
      expect(yield* text("canary", "start", "live", file)).toMatch(
        /^Canary \d+ of live is at 10%, in step 1 of 3\n[^]*needs another 5m and 100 more/
      )
      expect(yield* text("canary", "abort", "live", "--message", "Not\x1b[31m now")).toMatch(
        /was aborted by hand: Not\\u001b\[31m now$/
      )
      expect((yield* run("canary", "status", "live", "--wait")).code).toBe(1)

      const { candidate } = yield* json("canary", "status", "live")
      const { steps } = yield* json("canary", "start", "live", candidate, "--steps", "5,50", "--step-time", "1h")
      expect(steps).toEqual([5, 50].map((percent) => ({ percent, minMs: 3_600_000, minSuccesses: 100 })))
      expect(yield* text("canary", "promote", "live")).toMatch(/was promoted$/)
      expect((yield* api("/refs/live")).address).toBe(candidate)
      expect((yield* json("canary", "list", "live")).items.map(({ state }) => state)).toEqual(["promoted", "aborted"])
    })
  )

  it.effect("names what is wrong with a start", () =>
    Effect.gen(function* () {
      const { run, folder, file } = yield* changed
      write(folder, { "same.json": worker("old"), "bad.json": worker("Not a name") })
      for (const [args, message] of [
        [["canary", "start", "live", file, "--steps", "10,80"], "--steps: Expected a whole number from 1 to 50"],
        [["canary", "start", "live", file, "--steps", "25,10"], "share cannot shrink"],
        [["canary", "start", "absent", file], 'There is no ref "absent"'],
        [["canary", "start", "live", join(folder, "same.json")], "same as the current config"],
        [["canary", "start", "live", join(folder, "bad.json")], "bad.json:1:"],
        [["canary", "status", "live"], 'There is no canary "live"'],
        [["push", folder, "--wait"], "need --canary"]
      ]) {
        expect(yield* run(...args)).toEqual({ code: 1, stdout: "", stderr: expect.stringContaining(message) })
      }
    })
  )

  it.effect("with --wait shows its progress, and exits with 1 and the reason on a rollback", () =>
    Effect.gen(function* () {
      const { run, api, file } = yield* changed
      const waiting = yield* Effect.forkChild(run("canary", "start", "live", file, "--steps", "50", "--wait"))
      const started = Effect.repeat(api("/refs/live/canaries"), {
        until: ({ items }) => items.length > 0,
        schedule: Schedule.spaced(10)
      })
      const [{ candidate }] = (yield* started).items
      const items = Array.from({ length: 100 }, (_, n) => ({ subject: `host-${n}`, address: candidate, ok: false }))
      yield* api("/refs/live/canary/outcomes", { items })

      expect(yield* Fiber.join(waiting)).toEqual({
        code: 1,
        stdout: expect.stringMatching(/was rolled back[^]*100%[^]*more than chance explains/),
        stderr: expect.stringMatching(/is at 50%, in step 1 of 1\n[^]*was rolled back$/)
      })
    })
  )

  it.effect("gives a command that retries the jobs that failed for good", () =>
    Effect.gen(function* () {
      const { json, text, api, url, app, file } = yield* changed
      const { stable, candidate } = yield* json("canary", "start", "live", file, "--steps", "50")
      const job = { payload: { kind: "RenderDeployment" }, config: "live", queue: app }
      yield* api("/jobs/batch", { items: Array.from({ length: 40 }, () => job) })
      const { items } = yield* call(url, "/v1/leases", { queue: app, max: 40 })
      const failed = items.find(({ onCandidate }) => onCandidate)
      expect(failed.job.config).toBe(candidate)
      yield* call(url, `/v1/leases/${failed.lease}/fail`, { message: "No", retry: false })

      const { reason } = yield* json("canary", "abort", "live")
      expect(yield* text(...reason.split("run: pinwork ")[1].split(" "))).toMatch(/1 job/)
      expect(yield* api(`/jobs/${failed.job.id}`)).toMatchObject({ state: "pending", config: stable })
    })
  )

  it.effect("push --canary tries the refs that exist, makes the others, and is safe to repeat", () =>
    Effect.gen(function* () {
      const { run, json, api, folder } = yield* changed
      const first = yield* json("push", write(folder, { "fresh.json": worker("fresh") }), "--canary")
      expect(first).toMatchObject({ uploaded: 2, changed: 1, canaries: [{ ref: "live", state: "running" }] })
      expect((yield* json("push", folder, "--canary")).canaries[0].id).toBe(first.canaries[0].id)

      write(folder, { "live.json": worker("newer"), "fresh.json": worker("fresher") })
      expect(yield* run("push", folder, "--canary")).toMatchObject({
        code: 1,
        stderr: expect.stringContaining("pinwork canary abort live")
      })
      expect((yield* api("/refs/fresh/canaries")).items).toEqual([])

      yield* json("canary", "abort", "live")
      const { canaries } = yield* json("push", folder, "--canary", "--wait", ...atOnce)
      expect(canaries.map(({ state }) => state)).toEqual(["promoted", "promoted"])
      expect(yield* json("push", folder, "--canary", "--wait")).toEqual({ uploaded: 0, changed: 0, canaries: [] })
    })
  )
})
