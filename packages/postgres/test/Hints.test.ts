import { expect, layer } from "@effect/vitest"
import { Context, Effect, Layer, Queue } from "effect"
import { SqlClient } from "effect/sql"
import { Hints } from "../src/internal/index.ts"
import { TestDatabase } from "../src/testing.ts"

/** What another process would have: its own origin and its own listening connection. */
const separate = Effect.map(Layer.build(Layer.fresh(Hints.layer)), Context.get(Hints))

/** Gives what is heard, once the first hint has said that the connection is up. */
const listening = Effect.fnUntraced(function* (topics) {
  const hints = yield* separate
  const heard = yield* Queue.unbounded()
  for (const topic of topics) yield* hints.listen(topic, () => Queue.offerUnsafe(heard, topic))
  yield* hints.listen("up", () => Queue.offerUnsafe(heard, "up"))
  yield* Effect.repeat(Queue.take(heard), { until: (topic) => topic === "up" })
  return Queue.take(heard)
})

/** A write that fails if asked to, and says whether it carried its hint. */
const writing = Effect.fnUntraced(function* (hints, topic, divisor = 1) {
  const sql = yield* SqlClient.SqlClient
  const write = (hinted) => Effect.map(sql`SELECT ${hinted} AS hinted, 1 / ${divisor}::integer`, ([row]) => row)
  return (yield* hints.sendWith(topic, write)).hinted
})

layer(TestDatabase.layerEmpty, { excludeTestServices: true })("Hints", (it) => {
  it.effect("a hint crosses processes after its commit, and never after a rollback", () =>
    Effect.gen(function* () {
      const sql = yield* SqlClient.SqlClient
      const next = yield* listening(["kept", "dropped"])
      const { send } = yield* separate
      yield* Effect.flip(sql.withTransaction(Effect.andThen(send("dropped"), Effect.fail("no"))))
      yield* sql.withTransaction(send("kept"))
      expect(yield* next).toBe("kept")
    })
  )

  it.effect("a process that sends and exits at once is still heard", () =>
    Effect.gen(function* () {
      const next = yield* listening(["first", "last"])
      yield* Effect.scoped(Effect.flatMap(separate, ({ send }) => Effect.andThen(send("first"), send("last"))))
      expect([yield* next, yield* next].toSorted()).toEqual(["first", "last"])
    })
  )

  it.effect("a quiet process's write carries its own hint, unless it is in a transaction", () =>
    Effect.gen(function* () {
      const sql = yield* SqlClient.SqlClient
      const next = yield* listening(["alone", "inside"])
      expect(yield* writing(yield* separate, "alone")).toBe(true)
      expect(yield* next).toBe("alone")
      const hints = yield* separate
      expect(yield* sql.withTransaction(writing(hints, "inside"))).toBe(false)
      expect(yield* next).toBe("inside")
    })
  )

  it.effect("the write after one that failed carries no hint, and is still heard", () =>
    Effect.gen(function* () {
      const next = yield* listening(["failed", "again"])
      const hints = yield* separate
      yield* Effect.flip(writing(hints, "failed", 0))
      expect(yield* writing(hints, "again")).toBe(false)
      expect(yield* next).toBe("again")
    })
  )

  it.effect("a write does not wait for another that carries a hint, and is still heard", () =>
    Effect.gen(function* () {
      const sql = yield* SqlClient.SqlClient
      const next = yield* listening(["second"])
      const other = yield* sql.reserve
      yield* other.executeRaw("BEGIN", [])
      yield* Effect.addFinalizer(() => Effect.orDie(other.executeRaw("ROLLBACK", [])))
      yield* (yield* separate).sendWith("first", (hinted) =>
        Effect.map(other.execute(...sql`SELECT ${hinted} AS hinted`.compile()), ([row]) => row)
      )
      expect(yield* writing(yield* separate, "second")).toBe(false)
      expect(yield* next).toBe("second")
    })
  )

  it.effect("a listener that loses its connection comes back, and says that anything may have happened", () =>
    Effect.gen(function* () {
      const sql = yield* SqlClient.SqlClient
      const next = yield* listening([])
      yield* sql`
        SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND query LIKE 'LISTEN%'`
      expect(yield* next).toBe("up")
    })
  )
})

/** An open transaction, and when it began, in periods of 50 ms. */
const begin = Effect.gen(function* () {
  const connection = yield* (yield* SqlClient.SqlClient).reserve
  const run = (text) => Effect.map(connection.execute(text, []), ([row]) => row)
  yield* Effect.acquireRelease(run("BEGIN"), () => Effect.orDie(run("ROLLBACK")))
  const { period } = yield* run("SELECT floor(extract(epoch FROM now()) * 20)::float8 AS period")
  const hint = (topic) => Effect.map(run(`SELECT pinwork.hint_at_commit('${topic}') AS sent`), ({ sent }) => sent)
  return { run, period, hint }
})

/** Runs a test with two transactions that began in the same period, or in different ones. */
const withTwo = (together, test) =>
  Effect.gen(function* () {
    const [first, second] = yield* Effect.all([begin, begin], { concurrency: 2 })
    if ((first.period === second.period) !== together) return false
    yield* test(first, second)
    return true
  }).pipe(Effect.scoped, Effect.repeat({ until: Boolean }))

layer(TestDatabase.layer, { excludeTestServices: true })("a hint in another program's transaction", (it) => {
  it.effect("leaves with one of those that began together, and is heard again for the others", () =>
    Effect.gen(function* () {
      const next = yield* listening(["both"])
      yield* withTwo(true, (first, second) =>
        Effect.gen(function* () {
          expect([yield* first.hint("both"), yield* second.hint("both")]).toEqual([true, false])
          yield* first.run("COMMIT")
          expect(yield* Effect.replicateEffect(next, 5)).toEqual(Array(5).fill("both"))
        })
      )
    })
  )

  it.effect("is not held back by a transaction that stays open", () =>
    withTwo(false, (first, second) =>
      Effect.map(Effect.all([first.hint("open"), second.hint("open")]), (sent) => expect(sent).toEqual([true, true]))
    )
  )

  it.effect("takes few locks, however many topics there are", () =>
    Effect.gen(function* () {
      const { run } = yield* begin
      yield* run("SELECT count(pinwork.hint_at_commit(n::text)) FROM generate_series(1, 2000) n")
      const held = yield* run(
        "SELECT count(*)::int FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()"
      )
      expect(held).toEqual({ count: 64 })
    })
  )
})
