import { expect, layer } from "@effect/vitest"
import { Effect, Exit } from "effect"
import { SqlClient } from "effect/sql"
import { Batcher } from "../src/internal/index.ts"
import { TestDatabase } from "../src/testing.ts"

/** Divides 12 by each item in SQL, and keeps the batches that it was given. */
const divider = Effect.fnUntraced(function* (options) {
  const sql = yield* SqlClient.SqlClient
  const batches = []
  const run = (items, execute) => {
    batches.push(items)
    const statement = sql`SELECT 12 / n AS quotient, txid_current() AS xid FROM unnest(${items}::integer[]) AS n`
    return execute(items.includes(-1) ? sql`SELECT pg_terminate_backend(pg_backend_pid())` : statement)
  }
  const submit = yield* Batcher.make({ run, ...options })
  const all = (items) => Effect.forEach(items, (item) => Effect.exit(submit(item)), { concurrency: "unbounded" })
  return { sql, batches, submit, all }
})

layer(TestDatabase.layerEmpty, { excludeTestServices: true })("Batcher", (it) => {
  it.effect("concurrent callers of one group share a statement, up to its size, and each gets its own answer", () =>
    Effect.gen(function* () {
      const { batches, all } = yield* divider({ groupBy: (n) => String(n % 2), weigh: () => 2 * 1024 * 1024 })
      expect((yield* all([1, 2, 3, 4, 6])).map(({ value }) => value.quotient)).toEqual([12, 6, 4, 3, 2])
      expect(batches).toEqual([[1, 3], [2, 4], [6]])
    })
  )

  it.effect("in halves, many callers share two statements and a few share one", () =>
    Effect.gen(function* () {
      const { batches, all } = yield* divider({ inHalves: true })
      const many = Array.from({ length: 41 }, (_, index) => index + 1)
      expect((yield* all(many)).map(({ value }) => value.quotient)).toEqual(many.map((n) => Math.floor(12 / n)))
      yield* all([1, 2, 3])
      expect(batches).toEqual([many.slice(0, 21), many.slice(21), [1, 2, 3]])
    })
  )

  it.effect("a bad item fails alone", () =>
    Effect.gen(function* () {
      const { all } = yield* divider()
      expect((yield* all([1, 0, 3])).map(Exit.isSuccess)).toEqual([true, false, true])
    })
  )

  it.effect("inside a transaction an item uses that transaction", () =>
    Effect.gen(function* () {
      const { sql, submit } = yield* divider()
      const [[own], item] = yield* sql.withTransaction(Effect.all([sql`SELECT txid_current() AS xid`, submit(1)]))
      expect(item.xid).toBe(own.xid)
    })
  )

  it.effect("after a lost connection nothing runs again, since its commit may have landed", () =>
    Effect.gen(function* () {
      const { batches, all } = yield* divider()
      expect((yield* all([1, -1])).map(Exit.isSuccess)).toEqual([false, false])
      expect(batches).toEqual([[1, -1]])
    })
  )
})
