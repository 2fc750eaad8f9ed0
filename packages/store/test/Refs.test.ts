import { expect, layer } from "@effect/vitest"
import { Effect } from "effect"
import { blob, blocked, Configs, leftOpen, range, setUp, TestStore, Webhook, webhook } from "./fixtures.ts"

layer(TestStore, { excludeTestServices: true })("Refs", (it) => {
  it.effect("a ref moves by value, by address and back, and keeps its history", () =>
    Effect.gen(function* () {
      const { app, configs, refs } = yield* setUp()
      const first = yield* refs.rollout(Configs, "prod", webhook("a"), { app, expect: 0, message: 'it\'s "first"' })
      const { address } = yield* configs.put(Configs, webhook("b"), { app })
      const second = yield* refs.rolloutAddress("prod", address, { app, expect: 1 })
      const third = yield* refs.rollback("prod", 1, { app })
      expect([first, second, third]).toMatchObject([
        { ref: "prod", number: 1, message: 'it\'s "first"' },
        { number: 2, address, message: null },
        { number: 3, address: first.address }
      ])
      expect(yield* refs.get(Configs, "prod", { app })).toMatchObject({ ...third, value: webhook("a") })

      const page = yield* refs.history("prod", { app, limit: 2 })
      expect(page.items).toEqual([third, second])
      expect(yield* refs.history("prod", { app, cursor: page.next })).toEqual({ items: [first], next: null })
      expect((yield* Effect.flip(refs.list({ app, cursor: page.next })))._tag).toBe("InvalidRequest")
    })
  )

  it.effect("many callers who read large and small refs at once each get their own", () =>
    Effect.gen(function* () {
      const { app, refs } = yield* setUp()
      const documents = range(6).map((n) => blob(String(n).repeat(n % 2 ? 600_000 : 1)))
      for (const [n, document] of documents.entries())
        yield* refs.rolloutRequest(Configs, `r${n}`, { document }, { app })
      const read = (n) => Effect.map(refs.getDocument(`r${n % 6}`, { app }), ({ document }) => document)
      const found = yield* Effect.forEach(range(18), read, { concurrency: "unbounded" })
      expect(found).toEqual([...documents, ...documents, ...documents])
    })
  )

  it.effect("a rule for new writes does not stop a rollback", () =>
    Effect.gen(function* () {
      const { app, refs } = yield* setUp()
      const Strict = Webhook.withWriteRule(({ url }) => url.startsWith("https:") || "Use https")
      const { address } = yield* refs.rollout(Webhook, "prod", webhook("http://a"), { app })
      expect((yield* Effect.flip(refs.rollout(Strict, "prod", webhook("http://a"), { app })))._tag).toBe(
        "InvalidDocument"
      )
      expect(yield* refs.rolloutRequest(Strict, "prod", { rollout: 1 }, { app })).toMatchObject({ number: 2, address })
    })
  )

  it.effect("a request names its config in exactly one way, and what it names must exist", () =>
    Effect.gen(function* () {
      const { app, refs } = yield* setUp()
      const refused = (request, ref = "prod") => Effect.flip(refs.rolloutRequest(Configs, ref, request, { app }))
      expect(yield* refused({})).toMatchObject({ _tag: "InvalidRequest" })
      expect(yield* refused({ document: blob(1), rollout: 1 })).toMatchObject({ _tag: "InvalidRequest" })
      expect(yield* refused({ document: { kind: "Blob" } })).toMatchObject({
        issues: [{ path: "/document/data/content" }]
      })
      expect(yield* refused({ document: blob(1), message: "\0" })).toMatchObject({ issues: [{ path: "/message" }] })
      expect(yield* refused({ document: blob(1) }, "a:b")).toMatchObject({ issues: [{ path: "/ref" }] })
      expect(yield* refused({ address: "xxh3:0000000000000000:1" })).toMatchObject({ resource: "config" })
      expect(yield* refused({ rollout: 1 })).toMatchObject({ resource: "rollout" })
      expect((yield* refs.list({ app })).items).toEqual([])
    })
  )

  it.effect("concurrent reads each get their own ref, or their own error", () =>
    Effect.gen(function* () {
      const [one, other] = [yield* setUp(), yield* setUp()]
      const wanted = [one, other].flatMap(({ app }) => range(3).map((n) => ({ app, ref: `ref${n}` })))
      for (const { app, ref } of wanted) yield* one.refs.rollout(Configs, ref, webhook(app + ref), { app })
      const reads = [{ app: one.app, ref: "none" }, ...wanted, { app: "nobody", ref: "ref0" }].map(({ app, ref }) =>
        Effect.match(one.refs.get(Configs, ref, { app }), {
          onSuccess: ({ value }) => value.url,
          onFailure: ({ resource }) => resource
        })
      )
      expect(yield* Effect.all(reads, { concurrency: "unbounded" })).toEqual([
        "ref",
        ...wanted.map(({ app, ref }) => app + ref),
        "application"
      ])
    })
  )

  it.effect("a deleted ref loses its history and leaves the list, but its numbers go on", () =>
    Effect.gen(function* () {
      const { app, refs, events } = yield* setUp()
      for (const ref of ["a", "b", "b", "c"]) yield* refs.rollout(Configs, ref, webhook(ref), { app })
      yield* refs.remove("b", { app })
      for (const gone of [refs.getDocument("b", { app }), refs.history("b", { app }), refs.remove("b", { app })]) {
        expect(yield* Effect.flip(gone)).toMatchObject({ resource: "ref" })
      }
      const { next } = yield* refs.list({ app, limit: 1 })
      expect(yield* refs.list({ app, limit: 1, cursor: next })).toMatchObject({ items: [{ ref: "c" }], next: null })
      expect(yield* events("ref.deleted")).toMatchObject([{ subject: "b", data: { number: 2 } }])
      expect(yield* refs.rollout(Configs, "b", webhook("b"), { app, expect: 0 })).toMatchObject({ number: 3 })
    })
  )

  it.effect("deleting a ref takes the rollout that it had to wait for too", () =>
    Effect.gen(function* () {
      const { app, refs } = yield* setUp()
      yield* refs.rollout(Configs, "prod", webhook("a"), { app })
      const slow = yield* leftOpen(refs.rollout(Configs, "prod", webhook("b"), { app }))
      const removed = yield* blocked(refs.remove("prod", { app }))
      yield* Effect.andThen(slow.commit, removed)
      expect(yield* Effect.flip(refs.getDocument("prod", { app }))).toMatchObject({ resource: "ref" })
    })
  )
})
