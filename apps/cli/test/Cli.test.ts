import { expect, it } from "@effect/vitest"
import { TestDatabase } from "@pinwork/postgres/testing"
import { Effect } from "effect"
import { existsSync } from "node:fs"
import { join } from "node:path"
import { describe } from "vitest"
import { folderWith, pinwork, worker } from "./Harness.ts"

const closedPort = "postgres://user:hunter2@127.0.0.1:1/app"

describe("pinwork", () => {
  it.live("hash prints the address of the document in the contract, by flag or by variable", () =>
    Effect.gen(function* () {
      const file = join(yield* folderWith({ "a.json": worker("checkout") }), "a.json")
      const sha256 = "sha256:268f7cdfc62690a5a7e1287b7c0eebdf98fcd6b0c9aaa9b2f7076a94da4ced4e:119"
      expect(yield* pinwork(["hash", file])).toEqual({ code: 0, stdout: "xxh3:f63994786ec0295c:119", stderr: "" })
      expect((yield* pinwork(["hash", file], { PINWORK_HASH: "sha256" })).stdout).toBe(sha256)
      expect((yield* pinwork(["hash", file, "--hash", "sha256"], { PINWORK_HASH: "xxh3" })).stdout).toBe(sha256)
    })
  )

  it.live("hash names what keeps a file from being a document", () =>
    Effect.gen(function* () {
      const folder = yield* folderWith({ "a.yaml": "kind: K\ndate: {}", "b.json": { name: "x", main: "y" } })
      const errorOf = (name) => Effect.map(pinwork(["hash", join(folder, name)]), ({ stderr }) => stderr)
      expect(yield* errorOf("a.yaml")).toMatch(/a\.yaml:2:1: \/date: /)
      expect(yield* errorOf("b.json")).toMatch(/b\.json:1:1: Expected a document: [^\n]*$/)
      expect(yield* errorOf("c.toml")).toMatch(/c\.toml: No such file or folder$/)
    })
  )

  it.live.each([
    [["serve", "--port", "http"], {}, "--port: Expected a whole number from 0 to 65535\nSee pinwork serve --help"],
    [["serve"], { PINWORK_PORT: "70000" }, "PINWORK_PORT: Expected a whole number from 0 to 65535"],
    [["migrate", "--database-timeout", "5"], {}, "--database-timeout: Expected a time with its unit"],
    [["migrate", "--database-url", closedPort, "--data-dir", "x"], {}, "Give --database-url or --data-dir, not both"],
    [["serve", "--prot", "1"], {}, "--port"]
  ])("a mistake in %j is named on standard error", ([args, env, message]) =>
    Effect.gen(function* () {
      expect(yield* pinwork(args, env)).toEqual({ code: 1, stdout: "", stderr: expect.stringContaining(message) })
    })
  )

  it.live.each(["serve", "work", "migrate"])("%s answers an unreachable database with one line", (command) =>
    Effect.gen(function* () {
      expect(yield* pinwork([command], { DATABASE_URL: closedPort, PINWORK_DATABASE_WAIT: "0" })).toEqual({
        code: 1,
        stdout: "",
        stderr:
          "Cannot use the database at 127.0.0.1:1/app: connect ECONNREFUSED 127.0.0.1:1; check the host and port, and the server's listen_addresses"
      })
    })
  )

  it.live("migrate applies what is missing, and its flag beats both variables", () =>
    Effect.gen(function* () {
      const { url } = yield* TestDatabase
      const env = { DATABASE_URL: closedPort, PINWORK_DATA_DIR: join(yield* folderWith(), "unused") }
      expect((yield* pinwork(["migrate", "--database-url", url], env)).stdout).toMatch(/^Applied 0001_/)
      expect((yield* pinwork(["migrate", "--json"], { DATABASE_URL: url })).stdout).toBe('{"applied":[]}')
      expect(existsSync(env.PINWORK_DATA_DIR)).toBe(false)
    }).pipe(Effect.provide(TestDatabase.layerEmpty))
  )
})
