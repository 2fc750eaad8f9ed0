/** Reads a request's body as strict JSON, within the limits. */
import { Problem } from "@pinwork/api"
import { InvalidRequest, Limits } from "@pinwork/domain"
import { Footprint, Pace } from "@pinwork/domain/internal"
import * as Effect from "effect/Effect"
import type { HttpServerRequest } from "effect/http/HttpServerRequest"
import * as Num from "effect/Number"
import type * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import { heavyBytes } from "../Heap.ts"
import { Load } from "../Load.ts"
import { Outline, type Part } from "./Outline.ts"
import { deeperThan, isOversized, parse, type Parsed, type ParsedBody } from "./parse.ts"

/** A request's JSON. */
export interface Body extends Parsed {
  /** Whether it has so many values that a search for every fault could exhaust memory. */
  readonly vast: boolean
}

/** Why a body could not be read at all. */
export type Unreadable = InvalidRequest | Problem.Of<"too-large" | "unsupported-media-type" | "overloaded">

/** A body counts against the server's load until its request's scope closes. */
export type Needs = Load | Scope.Scope

// Up to this depth a body is read whole, so that its fault can be given a path. Past it, reading stops.
const hopelessDepth = 4 * Limits.depth
const vastValues = 200_000
// Outside a batch, the most that a request rightly has besides a document is a manifest's refs and their `expect`.
const vastOuterValues = 2 * Limits.manifestRefs + 100

const jsonType = /^application\/(?:[\w.-]+\+)?json\s*(?:;|$)/i
const otherCharset = /;\s*charset=(?!"?(?:utf-?8|us-ascii)\b)/i

const tooLarge = new Problem("too-large", {
  detail: `A request may be at most ${Limits.requestBytes} bytes. Split it into smaller ones`
})
const notJson = new Problem("unsupported-media-type", {
  detail: "Send the body as uncompressed UTF-8 JSON, with Content-Type: application/json"
})
const tooDeep = InvalidRequest.at("", deeperThan(Limits.depth))
const cutShort = InvalidRequest.at("", "The body ended early")
const tooManyItems = (field: string) => InvalidRequest.at(`/${field}`, `Expected at most ${Limits.batchItems} items`)

const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MiB`
const tooHeavy = (needed: number, limit: number) =>
  new Problem("too-large", {
    detail:
      `This request has so many values that it would take ${mebibytes(needed)} of memory, and this server has ` +
      `${mebibytes(limit)} for requests. Split it into smaller ones, or give the server a larger heap`
  })

const empty = { json: {}, refused: [], oversized: [], vast: false }

const isJson = ({ headers }: HttpServerRequest): boolean => {
  const { "content-type": type = "", "content-encoding": encoding = "identity" } = headers
  return jsonType.test(type) && !otherCharset.test(type) && encoding === "identity"
}

/** The bytes of heap that a body takes: parsed, and as text, which is written out again for the database. */
const heapOf = (part: Part): number => (isOversized(part) ? 0 : Footprint.ofParts(part) + 2 * part.chars)

/** The refusal of a body, or of an item in it, that has more values than any document can. */
export const tooManyValues = (path: string): Problem<"too-large"> => {
  const detail = `Too large: it has more values than fit in a document or a result of ${Limits.documentBytes} bytes`
  return new Problem("too-large", { detail, issues: [{ path, message: detail }] })
}

/** `read`, for a batch whose items succeed or fail one by one. Those that are too large are left for the caller. */
export const readItems = Effect.fnUntraced(function* (
  request: HttpServerRequest,
  nesting: number
): Effect.fn.Return<Body & ParsedBody, Unreadable, Needs> {
  if (Number(request.headers["content-length"]) > Limits.requestBytes) return yield* tooLarge

  const { bodyBytes, heap } = yield* Load
  const declaredJson = isJson(request)
  const outline = new Outline()
  const chunks: Array<Uint8Array> = []
  yield* request.stream.pipe(
    Stream.mapError(() => cutShort),
    Stream.runForEach((chunk): Effect.Effect<void, Unreadable, Scope.Scope> => {
      if (!declaredJson) return notJson
      chunks.push(chunk)
      outline.add(chunk)
      if (outline.bytes > Limits.requestBytes) return tooLarge
      if (outline.depth > hopelessDepth) return tooDeep
      return isOversized(outline.rest) ? tooManyValues("") : bodyBytes.hold(chunk.length)
    })
  )
  if (outline.bytes === 0) return empty
  if (outline.items.length > Limits.batchItems) return yield* tooManyItems(outline.batchField)

  const parts = [outline.rest, ...outline.items]
  const needed = Num.sumAll(parts.map(heapOf))
  if (needed > heap.limit) return yield* tooHeavy(needed, heap.limit)
  yield* heap.hold(needed)

  const body = yield* parse(Buffer.concat(chunks.splice(0)), outline, Limits.depth + nesting)
  if (needed > heavyBytes) yield* Pace.giveWay
  const values = Num.sumAll(parts.map((part) => part.values))
  return { ...body, vast: values > vastValues || outline.rest.values > vastOuterValues }
})

/** Reads a body whose documents lie up to `nesting` levels down. No body at all is `{}`, and needs no media type. */
export const read = (request: HttpServerRequest, nesting: number): Effect.Effect<Body, Unreadable, Needs> =>
  Effect.flatMap(readItems(request, nesting), (body) =>
    body.oversized[0] === undefined ? Effect.succeed(body) : Effect.fail(tooManyValues(body.oversized[0]))
  )
