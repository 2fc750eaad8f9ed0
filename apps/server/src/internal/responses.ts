/** Responses that are built by hand, where the schema of a route cannot choose the status. */
import { Problem } from "@pinwork/api"
import * as HttpServerResponse from "effect/http/HttpServerResponse"
import type { HttpServerRequest } from "effect/http/HttpServerRequest"
import * as Schema from "effect/Schema"
import { createHash } from "node:crypto"

/** Every answer may be kept by the caller alone, who must check back before using it again. */
export const cacheControl = "private, no-cache"

/** Answers 201 when something was created, and 200 when it was there already. */
export const createdOrOk = <A>(
  schema: Schema.Encoder<unknown> & Schema.Schema<A>
): ((value: A, created: boolean) => HttpServerResponse.HttpServerResponse) => {
  const encode = Schema.encodeSync(schema)
  return (value, created) => HttpServerResponse.jsonUnsafe(encode(value), { status: created ? 201 : 200 })
}

/** A short hash of some text. */
export const fingerprint = (...parts: ReadonlyArray<string>): string =>
  parts
    .reduce((hash, part) => hash.update(part), createHash("sha256"))
    .digest("base64url")
    .slice(0, 22)

/** A response that is ready to send, with the tag that a client may ask for it by. */
export interface Tagged {
  readonly etag: string
  readonly response: HttpServerResponse.HttpServerResponse
}

/** Renders JSON under an `ETag` that follows the body and whatever else it `varies` with, after any `prefix`. */
export const tagged = (json: unknown, varies: string, prefix = ""): Tagged => {
  const text = JSON.stringify(json)
  const etag = `"${prefix}${fingerprint(varies, text)}"`
  const headers = { etag, "cache-control": cacheControl }
  return { etag, response: HttpServerResponse.text(text, { contentType: "application/json", headers }) }
}

const lists = (header: string, ...etags: ReadonlyArray<string>): boolean =>
  header.split(",").some((candidate) => ["*", ...etags].includes(candidate.trim()))

/** Sends a response; or 304 to a client that has it, or 412 to one that asks for another. */
export const unlessCurrent = (
  request: HttpServerRequest,
  { etag, response }: Tagged
): HttpServerResponse.HttpServerResponse => {
  const { "if-match": ifMatch, "if-none-match": ifNoneMatch } = request.headers
  if (ifMatch !== undefined && !lists(ifMatch, etag)) return preconditionFailed
  // Proxies that compress a response weaken its tag, and RFC 9110 compares weakly here.
  return ifNoneMatch !== undefined && lists(ifNoneMatch, etag, `W/${etag}`)
    ? HttpServerResponse.empty({ status: 304, headers: { etag, "cache-control": cacheControl } })
    : response
}

/** The response that carries a problem. */
export const problemResponse = (problem: Problem): HttpServerResponse.HttpServerResponse =>
  HttpServerResponse.jsonUnsafe(problem, { status: problem.status, contentType: "application/problem+json" })

/** The answer to a request whose `If-Match` is stale. */
export const preconditionFailed: HttpServerResponse.HttpServerResponse = problemResponse(
  new Problem("precondition-failed", { detail: "If-Match does not hold the current ETag. Read it again" })
)
