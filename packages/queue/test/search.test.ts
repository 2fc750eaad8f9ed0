import { expect } from "@effect/vitest"
import { Refs } from "@pinwork/store"
import { DateTime, Effect } from "effect"
import { SearchIndex } from "../src/index.ts"
import { scene, suite, Target } from "./Harness.ts"

const pagesOf = Effect.fnUntraced(function* (list, query) {
  const pages = []
  for (let cursor; cursor !== null; cursor = pages.at(-1).next) pages.push(yield* list({ ...query, cursor }))
  return pages
})
const numbersIn = (pages) => pages.flatMap(({ items }) => items.map(({ payload }) => payload.data.n))

/** Adds finished jobs, numbered from 1, with this SQL for their payload. Every 25,000th is in the group "rare". */
const addHistory = (sql, app, count, payload = sql`jsonb_build_object('n', n)`) => sql`
  INSERT INTO pinwork.finished_jobs (
    id, run_at, created_at, finished_at, app_id, state, version, priority, attempt, max_attempts, timeout_ms,
    backoff_base_ms, backoff_max_ms, weight, app, queue, kind, payload, group_key
  )
  SELECT nextval('pinwork.job_numbers'), at, at, at, a.id, 'completed', 1, 0, 1, 1, 1, 1, 1, octet_length(data::text),
         a.name, 'old', 'Count', data, CASE WHEN n % 25000 = 1 THEN 'rare' END
  FROM pinwork.applications a, generate_series(1, ${count}::integer) n,
       LATERAL (SELECT timestamptz '2020-01-01Z' + n * interval '1 s' AS at, ${payload} AS data) made
  WHERE a.name = ${app} ORDER BY n`

suite("A search of jobs", (it) => {
  it.effect("goes by each field, over unfinished and finished jobs alike", () =>
    Effect.gen(function* () {
      const { app, sql, jobs, leases, add, take } = yield* scene
      const { address } = yield* (yield* Refs).rollout(Target, "live", { host: "a" }, { app })
      const marks = { key: "k", orderKey: "o", group: "g", config: "live" }
      yield* add(1, marks)
      yield* add(2)
      for (const { lease } of yield* take()) yield* leases.complete(lease)
      yield* add(3, marks)
      yield* take()
      const last = yield* add(4, { group: "g" })
      yield* sql`UPDATE pinwork.jobs SET created_at = '2100-01-01Z' WHERE id = ${last}`

      const find = (filter) => Effect.map(pagesOf(jobs.listDocuments, { app, limit: 1, ...filter }), numbersIn)
      for (const filter of [{ key: "k" }, { orderKey: "o" }, { config: "live" }, { config: address }]) {
        expect(yield* find(filter)).toEqual([3, 1])
        expect(yield* find({ ...filter, state: "running" })).toEqual([3])
        expect(yield* find({ ...filter, state: "completed" })).toEqual([1])
      }
      expect(yield* find({ group: "g" })).toEqual([4, 3, 1])
      expect(yield* find({ group: "g", state: "pending" })).toEqual([4])
      expect(yield* find({ data: { n: 2 } })).toEqual([2])
      expect(yield* find({ data: { n: 2 }, group: "g" })).toEqual([])
      expect(yield* find({ data: "n" })).toEqual([])
      expect(yield* find({ createdAfter: DateTime.makeUnsafe("2099-01-01") })).toEqual([4])
      expect(yield* find({ createdBefore: DateTime.makeUnsafe("2099-01-01") })).toEqual([3, 2, 1])
      expect(yield* Effect.flip(find({ config: "typo" }))).toMatchObject({ _tag: "NotFound", resource: "ref" })
      expect((yield* Effect.flip(find({ data: null }))).issues[0].path).toBe("/data")
    })
  )

  it.effect("reads a bounded number of jobs for each page, and needs one page with the index", () =>
    Effect.gen(function* () {
      const { app, sql, jobs, add } = yield* scene
      yield* add(0, { group: "rare" })
      yield* addHistory(sql, app, 100_000)
      yield* sql`ANALYZE pinwork.finished_jobs`
      const read = sql`
        SELECT (idx_tup_fetch + seq_tup_read)::integer AS rows FROM pg_stat_xact_user_tables
        WHERE relid = 'pinwork.finished_jobs'::regclass`
      const bounded = (list) => (query) =>
        Effect.map(sql.withTransaction(Effect.all([read, list(query), read])), ([[before], page, [after]]) => {
          expect(after.rows - before.rows).toBeLessThan(70_000)
          return page
        })
      const searches = [
        [{ app, group: "rare" }, [75_001, 50_001, 25_001, 1, 0]],
        [{ group: "rare", state: "completed" }, [75_001, 50_001, 25_001, 1]],
        [{ app, data: { n: 7 } }, [7]]
      ]
      for (const [query, found] of searches) {
        const pages = yield* pagesOf(bounded(jobs.listAllDocuments), query)
        expect(numbersIn(pages)).toEqual(found)
        expect(pages.length).toBeGreaterThan(3)
      }
      expect(yield* jobs.listDocuments({ app, data: { n: 7 } })).toEqual({ items: [], next: expect.any(String) })
      expect(yield* jobs.listDocuments({ app, kind: "None" })).toEqual({ items: [], next: null })
      const lately = yield* jobs.listDocuments({ app, createdAfter: DateTime.makeUnsafe("2021-01-01") })
      expect(lately).toMatchObject({ items: [{ payload: { data: { n: 0 } } }], next: null })

      yield* SearchIndex.create
      expect(yield* SearchIndex.exists).toBe(true)
      for (const [query, found] of searches) {
        const pages = yield* pagesOf(bounded(jobs.listAllDocuments), query)
        expect([numbersIn(pages), pages.length]).toEqual([found, 1])
        expect(numbersIn(yield* pagesOf(jobs.listAllDocuments, { ...query, limit: 2 }))).toEqual(found)
      }
      yield* SearchIndex.drop
      expect(yield* SearchIndex.exists).toBe(false)
    })
  )

  it.effect("looks into fewer payloads for a page when they are large", () =>
    Effect.gen(function* () {
      const { app, sql, jobs } = yield* scene
      yield* addHistory(sql, app, 80, sql`jsonb_build_object('n', n, 'pad', repeat('x', 1000000))`)
      const pages = yield* pagesOf(jobs.listDocuments, { app, data: { n: 1 } })
      expect(pages.map(({ items }) => items.length)).toEqual([0, 1])
    })
  )
})
