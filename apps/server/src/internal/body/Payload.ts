/** Decodes a body with its route's schema, and lists every fault when it does not fit. */
import { Document, InvalidDocument, InvalidRequest, Issue, Limits, Nulls, Sum } from "@pinwork/domain"
import { FaultBudget } from "@pinwork/domain/internal"
import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import type { Body } from "./Body.ts"

/** Where a body holds documents, and of which sum. Keys are JSON Pointers, in which `*` is each item of an array. */
export type Sites = Readonly<Record<string, Sum.Any>>

/** Why a body does not fit its route. */
export type Misfit = InvalidRequest | InvalidDocument

interface Found {
  readonly path: string
  readonly value: unknown
}

const keysOf = (site: string): ReadonlyArray<string> => site.split("/").slice(1)

/** How many levels a body wraps around its deepest document. */
export const nesting = (sites: Sites): number => Math.max(0, ...Object.keys(sites).map((site) => keysOf(site).length))

const descend = ({ path, value }: Found, key: string): ReadonlyArray<Found> => {
  if (key !== "*") return Predicate.hasProperty(value, key) ? [{ path: `${path}/${key}`, value: value[key] }] : []
  const items: ReadonlyArray<unknown> = Array.isArray(value) ? value.slice(0, Limits.batchItems) : []
  return items.map((item, index) => ({ path: `${path}/${index}`, value: item }))
}

const find = (json: unknown, site: string): ReadonlyArray<Found> =>
  keysOf(site).reduce<ReadonlyArray<Found>>(
    (found, key) => found.flatMap((parent) => descend(parent, key)),
    [{ path: "", value: json }]
  )

const asDocument = Schema.decodeUnknownOption(Document.Input)

const catalogFaults = (sum: Sum.Any, { path, value }: Found, budget: FaultBudget): ReadonlyArray<Issue.Issue> =>
  Option.match(asDocument(value), {
    onNone: () => [],
    onSome: (document) =>
      Result.match(
        budget.judge(() => Sum.validate(sum, document)),
        {
          onSuccess: () => [],
          onFailure: ({ issues }) => Issue.prefix(issues, path)
        }
      )
  })

const documentsIn = (json: unknown, sites: Sites) =>
  Object.entries(sites).flatMap(([site, sum]) => find(json, site).map((found) => ({ sum, found })))

/** Adds to the faults `known` those of every document in a body. A service may stop at the first bad one. */
export const everyFault = (
  { json, vast }: Body,
  sites: Sites,
  known: ReadonlyArray<Issue.Issue>
): ReadonlyArray<Issue.Issue> => {
  if (vast) return known
  const reported = new Set(known.map(({ path }) => path))
  const budget = new FaultBudget()
  budget.keep(known)
  const further = documentsIn(json, sites).flatMap(({ sum, found }) => catalogFaults(sum, found, budget))
  return [...known, ...further.filter(({ path }) => !reported.has(path))]
}

const diagnose = (body: Body, misfits: ReadonlyArray<Issue.Issue>, sites: Sites): Misfit => {
  const known = [...body.refused, ...misfits]
  const issues = everyFault(body, sites, known)
  const documents = new Set(documentsIn(body.json, sites).map(({ found }) => found.path))
  const inDocument = ({ path }: Issue.Issue): boolean => {
    const keys = path.split("/", nesting(sites) + 2)
    return keys.some((_, depth) => depth > 0 && documents.has(keys.slice(0, depth).join("/")))
  }
  return known.every(inDocument) ? new InvalidDocument({ issues }) : new InvalidRequest({ issues })
}

/** Decodes a body. Unknown fields are faults, and an optional one that is null is left out. */
export function decode<A>(schema: Schema.Decoder<A>, body: Body): Result.Result<A, InvalidRequest>
export function decode<A>(schema: Schema.Decoder<A>, body: Body, sites: Sites): Result.Result<A, Misfit>
export function decode<A>(schema: Schema.Decoder<A>, body: Body, sites: Sites = {}): Result.Result<A, Misfit> {
  const decoded = Schema.decodeUnknownResult(schema)(Nulls.drop(schema, body.json), {
    onExcessProperty: "error",
    errors: body.vast ? "first" : "all"
  })
  if (Result.isFailure(decoded)) {
    return Result.fail(diagnose(body, Issue.fromSchema(decoded.failure.issue, body.json), sites))
  }
  return body.refused.length === 0 ? Result.succeed(decoded.success) : Result.fail(diagnose(body, [], sites))
}
