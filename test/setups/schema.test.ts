import { expect, layer } from "@effect/vitest"
import { Effect } from "effect"
import { SqlClient } from "effect/sql"
import { globSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { TestDatabase } from "pinwork/testing"
import { pgDump } from "../formats/pgDump.ts"

layer(TestDatabase.layer, { excludeTestServices: true })("The migrations", (it) => {
  it.effect("make the schema that is committed", () =>
    Effect.gen(function* () {
      const schema = yield* pgDump((yield* TestDatabase).url, "--schema-only")
      yield* Effect.promise(() => expect(schema).toMatchFileSnapshot("../formats/schema.sql"))
    })
  )

  it.effect("make no table that every recorded database leaves empty", () =>
    Effect.gen(function* () {
      const sql = yield* SqlClient.SqlClient
      const dumps = globSync(join(import.meta.dirname, "../formats/*/*.sql")).map((file) => readFileSync(file, "utf8"))
      // Only a partition on Citus has a row in this_partition.
      const tables = yield* sql`
        SELECT tablename FROM pg_tables WHERE schemaname = 'pinwork' AND tablename <> 'this_partition'`
      const isEmpty = ({ tablename }) => !dumps.some((dump) => dump.includes(`INSERT INTO pinwork.${tablename} `))
      expect(tables.filter(isEmpty)).toEqual([])
    })
  )
})
