import { expect, it } from "@effect/vitest"
import { ConfigProvider, Effect, Option } from "effect"
import { SqlClient } from "effect/sql"
import { globSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { EmbeddedPostgres } from "pinwork/postgres"
import { describe } from "vitest"
import { folderWith } from "../../apps/cli/test/Harness.ts"
import { packaged } from "../../packages/postgres/src/internal/embedded/binaries.ts"
import { unprivilegedAccount } from "../../packages/postgres/src/internal/embedded/program.ts"

const debian = globSync("/usr/lib/postgresql/*/bin").toSorted()

/** Opens a folder with only these variables set, and gives the folder of the programs that serve it. */
const programsServing = (dataDir, env = {}) =>
  SqlClient.SqlClient.use((sql) => sql`SELECT setting FROM pg_config WHERE name = 'BINDIR'`).pipe(
    Effect.map(([{ setting }]) => setting),
    Effect.provide(EmbeddedPostgres.layer({ dataDir, durable: false })),
    Effect.provide(ConfigProvider.layer(ConfigProvider.fromEnv({ env })))
  )

const majorOf = (dataDir) => readFileSync(join(dataDir, "postgres/data/PG_VERSION"), "utf8").trim()

describe("the embedded server on a machine with Postgres installed", () => {
  it.live("a new folder uses the newest that is installed", () =>
    Effect.gen(function* () {
      expect(yield* programsServing(yield* folderWith())).toBe(debian.at(-1))
    })
  )

  it.live("a folder that the packaged build made goes on opening with its major version", () =>
    Effect.gen(function* () {
      const dataDir = yield* folderWith()
      const { bin, major } = yield* packaged(yield* unprivilegedAccount({ uid: Option.none(), gid: Option.none() }))
      expect(yield* programsServing(dataDir, { PINWORK_POSTGRES_BIN: bin })).toBe(bin)
      expect(majorOf(dataDir)).toBe(String(major))
      expect(yield* programsServing(dataDir)).toBe(debian.find((path) => path.includes(`/${major}/`)) ?? bin)
    })
  )
})
