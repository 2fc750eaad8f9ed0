import { describe, expect, it } from "@effect/vitest"
import { Catalog, Variant } from "@pinwork/domain"
import { TestDatabase } from "@pinwork/postgres/testing"
import { JobQueue } from "@pinwork/queue"
import { toStandardJsonSchema } from "@valibot/to-json-schema"
import { Effect, Layer } from "effect"
import { SqlClient } from "effect/sql"
import * as v from "valibot"
import * as mini from "zod/mini"
import { libraries, passOn } from "../../domain/test/libraries.ts"
import { Audit, Lock, Views } from "../src/index.ts"
import { lockFile } from "./files.ts"

const of = (variant) => Catalog.make({ jobs: variant })
const first = (schema) => of(Variant.make("Order", schema))
const lines = (findings) => findings.map(({ version, path, problem }) => `${version} ${path}: ${problem}`)
const breaks = (catalog, file) => Effect.map(Effect.flip(Lock.check(catalog, file)), ({ findings }) => lines(findings))

describe.each(libraries)("a catalog in $name", ({ order, tree }) => {
  const First = Variant.make("Order", order())
  const second = (upgrade) => First.next(order({ more: true }), upgrade)

  it.effect("is locked, and may gain a version but not change a field, a default or an upgrade", () =>
    Effect.gen(function* () {
      const file = yield* lockFile
      expect(yield* Lock.update(of(First), file)).toMatchObject({ written: true, warnings: [] })
      expect(yield* breaks(first(order({ price: "amount" })), file)).toEqual([
        "1 /price: the field was removed",
        "1 /amount: the field was added, as required"
      ])
      expect(yield* breaks(first(order({ count: 2 })), file)).toEqual([
        "1 /count: its checks were default 1, and are now default 2"
      ])
      const forgetful = second(({ price }) => ({ price }))
      expect(yield* breaks(of(forgetful), file)).toEqual([expect.stringMatching(/^2 \/at: cannot be made from/)])

      expect(yield* Lock.update(of(second(passOn)), file)).toMatchObject({ added: [{ version: 2 }], warnings: [] })
      expect(yield* Lock.update(of(second(passOn)), file)).toMatchObject({ written: false })
      const generous = second((v1) => ({ ...passOn(v1), gift: true }))
      expect(yield* breaks(of(generous), file)).toEqual([expect.stringMatching(/^2 \/gift: .* now gives true/)])
    })
  )

  it.effect("is locked when it is recursive", () =>
    Effect.gen(function* () {
      const file = yield* lockFile
      expect(yield* Lock.update(first(tree()), file)).toMatchObject({ warnings: [] })
      expect(yield* Lock.check(first(tree()), file)).toEqual({ added: [], warnings: [] })
    })
  )

  it.live("shows its input in typed columns, and is checked against the database", () =>
    Effect.gen(function* () {
      const Order = second(passOn)
      const at = "2030-01-31T09:00:00Z"
      yield* JobQueue.use((queue) => queue.enqueue(First, { price: 5, at, note: "a" }))
      yield* JobQueue.use((queue) => queue.enqueue(Order, { price: 6, at, gift: true }))
      yield* Views.sync(of(Order))
      const sql = yield* SqlClient.SqlClient
      const rows = yield* sql`
        SELECT (price + 1)::int, extract(year FROM at)::int, upper(note), NOT gift FROM pinwork_jobs."Order" ORDER BY _id`
        .values
      expect(rows).toEqual([
        [6, 2030, "A", null],
        [7, 2030, null, false]
      ])
      expect(yield* Audit.run(of(Order))).toMatchObject({ rows: 2, failed: 0 })
      expect(yield* Audit.run(first(order({ price: "amount" })))).toMatchObject({ rows: 2, failed: 2 })
    }).pipe(Effect.provide(Layer.provideMerge(JobQueue.layer, TestDatabase.layer)))
  )
})

it.effect.each([
  ["Valibot", v.object({ n: v.number() }), toStandardJsonSchema],
  ["Zod Mini", mini.object({ n: mini.number() }), mini.toJSONSchema]
])("the lock warns that %s gives no JSON Schema by itself, and takes one later", ([, schema, wrap]) =>
  Effect.gen(function* () {
    const file = yield* lockFile
    const { warnings } = yield* Lock.update(first(schema), file)
    expect(lines(warnings)).toEqual(["1 : its schema gives no JSON Schema, so changes to it are not checked"])
    expect(yield* Lock.update(first(wrap(schema)), file)).toMatchObject({ written: true, warnings: [] })
    expect(yield* breaks(first(toStandardJsonSchema(v.object({}))), file)).toEqual(["1 /n: the field was removed"])
  })
)
