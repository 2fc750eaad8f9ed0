import { expect, layer } from "@effect/vitest"
import { Effect } from "effect"
import { FetchHttpClient } from "effect/http"
import { folderWith, pinwork, worker, write } from "./Harness.ts"
import { Served, session } from "./Session.ts"

const yaml = (workerName, accountId = "0123456789abcdef0123456789abcdef") =>
  `kind: CloudflareWorker\ndata:\n  workerName: ${workerName}\n  accountId: ${accountId}\n`

/** Lets `intervene` act before the first request whose URL ends so. What it returns answers in the server's place. */
const before = (ending, intervene) => {
  let done = false
  return Effect.provideService(FetchHttpClient.Fetch, async (url, init) => {
    if (done || !new URL(url).pathname.endsWith(ending)) return fetch(url, init)
    done = true
    return (await Effect.runPromise(intervene)) ?? fetch(url, init)
  })
}

layer(Served.layer, { excludeTestServices: true })("push", (it) => {
  it.effect("uploads only what is missing, and a second push does nothing", () =>
    Effect.gen(function* () {
      const { json, api } = yield* session()
      const files = Array.from({ length: 1100 }, (_, n) => [`eu/w${n}.json`, worker(`w${n}`)])
      const folder = yield* folderWith({ ...Object.fromEntries(files), "copy.yaml": yaml("w7"), "notes.md": "" })
      expect(yield* json("push", folder)).toEqual({ uploaded: 1100, changed: 1101 })
      expect(yield* json("push", folder)).toEqual({ uploaded: 0, changed: 0 })

      write(folder, { "eu/w1.json": worker("a"), "eu/w2.json": worker("b"), "eu/w3.json": worker("w4") })
      expect(yield* json("push", folder, "--message", "Rename")).toEqual({ uploaded: 2, changed: 3 })
      expect(yield* api("/refs/eu.w1")).toMatchObject({ number: 2, message: "Rename", document: worker("a") })
      expect(yield* api("/refs/eu.w4")).toMatchObject({ number: 1 })
    })
  )

  it.effect("hashes with the application's algorithm, and lists the rollouts", () =>
    Effect.gen(function* () {
      const { text } = yield* session({ hash: "sha256" })
      expect(yield* text("push", yield* folderWith({ "__proto__.yaml": yaml("checkout") }))).toMatch(
        /^__proto__@1 +sha256:268f7cdf\w+:119\n\nUploaded 1 config and moved 1 of 1 ref$/m
      )
    })
  )

  it.effect.each([[], ["--dry-run"]].map((flags) => ({ flags })))(
    "names every bad file with its place, and moves no ref, given $flags",
    ({ flags }) =>
      Effect.gen(function* () {
        const { run, api } = yield* session()
        const folder = yield* folderWith({
          "copy.json": worker("Capital"),
          "digits.yaml": yaml("a", "12345678901234567890123456789012"),
          "empty.toml": "",
          "good.yaml": yaml("good"),
          "good.yml": yaml("twin"),
          "invalid.yaml": yaml("Capital"),
          "number.yaml": yaml("404"),
          "unknown.json": '{\n  "kind": "Nope"\n}'
        })
        const { code, stdout, stderr } = yield* run("push", folder, ...flags)
        expect({ code, stdout }).toEqual({ code: 1, stdout: "" })
        expect(stderr.replaceAll(`${folder}/`, "").split("\n")).toEqual(
          [
            /^No ref was moved, because of 7 bad files:$/,
            /^ {2}copy.json:1:36: \/data\/workerName: /,
            /^ {2}digits.yaml:4:3: \/data\/accountId: .* put it in quotes/,
            /^ {2}empty.toml: The file is empty/,
            /^ {2}good.yml: It is the ref "good", and so is good.yaml/,
            /^ {2}invalid.yaml:3:3: \/data\/workerName: /,
            /^ {2}number.yaml:3:3: \/data\/workerName: .* put the value in quotes$/,
            /^ {2}unknown.json:2:3: \/kind: Unknown kind "Nope"/
          ].map((line) => expect.stringMatching(line))
        )
        expect((yield* api("/refs")).items).toEqual([])
      })
  )

  it.effect("a dry run shows each change and stores nothing", () =>
    Effect.gen(function* () {
      const { text, api } = yield* session()
      const folder = yield* folderWith({ "same.yaml": yaml("same"), "web.yaml": yaml("old") })
      yield* text("push", folder)
      write(folder, { "web.yaml": yaml("new"), "zone.yaml": yaml("same") })

      const shown = yield* text("push", folder, "--dry-run")
      expect(shown).toContain('web (now at rollout 1)\n- /data/workerName: "old"\n+ /data/workerName: "new"\n')
      expect(shown).toMatch(/zone \(new\)\n(\+ .*\n)+\nWould upload 1 config and move 2 of 3 refs$/)
      expect((yield* api("/configs")).items).toHaveLength(2)
      expect((yield* api("/refs/web")).number).toBe(1)
    })
  )

  it.effect("a push that was cut off before its commit is simply run again", () =>
    Effect.gen(function* () {
      const { run, json } = yield* session()
      const folder = yield* folderWith({ "a.yaml": yaml("a") })
      const cutOff = yield* run("push", folder).pipe(before("/commit", Effect.die(new Error("socket closed"))))
      expect(cutOff).toMatchObject({ code: 1, stderr: expect.stringContaining("socket closed") })
      expect(yield* json("push", folder)).toEqual({ uploaded: 0, changed: 1 })
    })
  )

  it.effect("a config that is collected between the plan and the commit is uploaded after all", () =>
    Effect.gen(function* () {
      const { json, api } = yield* session()
      yield* api("/configs", worker("a"))
      const collect = Effect.map(json("gc", "--grace", "0"), ({ configs }) => void expect(configs).toBe(1))
      const pushed = yield* json("push", yield* folderWith({ "a.yaml": yaml("a") })).pipe(before("/commit", collect))
      expect(pushed).toEqual({ uploaded: 1, changed: 1 })
    })
  )

  it.effect("a busy server is waited for", () =>
    Effect.gen(function* () {
      const { json } = yield* session()
      const problem = { type: "about:blank", title: "", status: 429, code: "overloaded", detail: "Busy" }
      const busy = Response.json(problem, { status: 429, headers: { "content-type": "application/problem+json" } })
      const folder = yield* folderWith({ "a.yaml": yaml("a") })
      expect(yield* json("push", folder).pipe(before("/batch", Effect.succeed(busy)))).toEqual({
        uploaded: 1,
        changed: 1
      })
    })
  )

  it.effect("with --kind a file is the data, at the address of its whole document, and faults point into it", () =>
    Effect.gen(function* () {
      const { run, text, json, api } = yield* session()
      const folder = yield* folderWith({ "web.json": worker("web").data })
      expect((yield* run("push", folder)).stderr).toContain("name its kind (--kind)")
      expect(yield* json("push", folder, "--kind", "CloudflareWorker")).toEqual({ uploaded: 1, changed: 1 })
      const { address, document } = yield* api("/refs/web")
      expect(document).toEqual({ ...worker("web"), version: 1 })
      expect(yield* text("hash", `${folder}/web.json`, "--kind", "CloudflareWorker@1")).toBe(address)

      write(folder, { "bad.yaml": `accountId: ${worker("").data.accountId}\nworkerName: Capital\n` })
      expect((yield* run("push", folder, "--kind", "CloudflareWorker")).stderr).toMatch(/bad.yaml:2:1: \/workerName: /)
      expect((yield* run("push", folder, "--kind", "Nope")).stderr).toMatch(/web.json:1:1: Unknown kind "Nope"/)
      expect((yield* run("push", folder, "--kind", "CloudflareWorker@9")).stderr).toMatch(/web.json:1:1: .*version 9/)
    })
  )

  it.effect("--prune shows the refs whose files are gone, and deletes them only after a push that works", () =>
    Effect.gen(function* () {
      const { run, text, json, api, env } = yield* session()
      const names = Effect.map(api("/refs"), ({ items }) => items.map(({ ref }) => ref))
      yield* text("push", yield* folderWith({ "a.yaml": yaml("a"), "b.yaml": yaml("b"), "c.yaml": yaml("c") }))
      const fewer = yield* folderWith({ "a.yaml": yaml("a") })

      expect(yield* text("push", fewer, "--prune", "--dry-run")).toMatch(
        /^2 refs to delete:\n.*\nb@1 +xxh3:.*\nc@1 +xxh3:.*\n\nWould upload .*, and delete 2 refs$/
      )
      expect((yield* run("push", yield* folderWith({ "a.yaml": "" }), "--prune")).code).toBe(1)
      expect((yield* run("push", yield* folderWith({}), "--prune")).code).toBe(1)
      expect((yield* pinwork(["push", fewer], { ...env, PINWORK_PRUNE: "true", PINWORK_KIND: "Other" })).code).toBe(0)
      expect(yield* names).toEqual(["a", "b", "c"])

      const pruned = yield* run("push", fewer, "--prune", "--json")
      expect(JSON.parse(pruned.stdout)).toEqual({ uploaded: 0, changed: 0, deleted: 2 })
      expect(pruned.stderr).toContain("b@1")
      expect(yield* names).toEqual(["a"])
      expect(yield* json("push", fewer, "--prune")).toMatchObject({ deleted: 0 })
    })
  )

  it.effect("--prune with --kind spares the refs of other kinds", () =>
    Effect.gen(function* () {
      const { text, json, api } = yield* session()
      const data = { gatewayName: "shop", stageName: "live", method: "GET", path: "/", region: "eu-west-1" }
      yield* text("push", yield* folderWith({ "old.yaml": yaml("old"), "other.json": { kind: "AwsApiGateway", data } }))
      const folder = yield* folderWith({ "new.json": worker("new").data })
      expect(yield* json("push", folder, "--kind", "CloudflareWorker", "--prune")).toMatchObject({ deleted: 1 })
      expect((yield* api("/refs")).items.map(({ ref }) => ref)).toEqual(["new", "other"])
    })
  )

  it.effect("a ref is deleted by name, once", () =>
    Effect.gen(function* () {
      const { run, text } = yield* session()
      yield* text("push", yield* folderWith({ "a.yaml": yaml("a"), "b.yaml": yaml("b") }))
      expect(yield* text("refs", "delete", "a")).toMatch(/^Deleted a, which was xxh3:\S+ at rollout 1$/)
      expect(yield* text("refs")).toMatch(/^ROLLOUT .*\nb@1 .*$/)
      expect(yield* run("refs", "delete", "a")).toMatchObject({ code: 1, stderr: expect.stringContaining('"a"') })
    })
  )

  it.effect("a folder with no config in it is an error", () =>
    Effect.gen(function* () {
      const { run } = yield* session()
      expect(yield* run("push", yield* folderWith({ "README.md": "" }))).toMatchObject({
        code: 1,
        stderr: expect.stringContaining("has no .json")
      })
    })
  )
})
