import * as Effect from "effect/Effect"
import * as HttpRouter from "effect/http/HttpRouter"
import type { HttpServerRequest } from "effect/http/HttpServerRequest"
import * as HttpServerResponse from "effect/http/HttpServerResponse"
import type * as Layer from "effect/Layer"
import { extname } from "node:path"
import { promisify } from "node:util"
import { gzip } from "node:zlib"

// Nothing inline and nothing from elsewhere. With no Trusted Types policy, no string can ever become markup or script.
const policy = [
  "default-src 'none'",
  ...["script", "style", "font", "img", "connect"].map((kind) => `${kind}-src 'self'`),
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types 'none'"
].join("; ")

const contentTypes: Partial<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".woff2": "font/woff2"
}

const notBuilt = HttpServerResponse.text("The dashboard has not been built. Start the server with `pnpm start`.\n", {
  status: 404
})

const acceptsGzip = ({ headers }: HttpServerRequest): boolean =>
  /\bgzip\b(?!\s*;\s*q=0(?:\.0*)?\s*(?:,|$))/i.test(headers["accept-encoding"] ?? "")

/** Compresses the file when that is first asked for. */
const serveFile = Effect.fnUntraced(function* (file: string, base64: string, cacheControl: string) {
  const bytes = Buffer.from(base64, "base64")
  const plain = {
    contentType: contentTypes[extname(file)] ?? "application/octet-stream",
    headers: {
      "cache-control": cacheControl,
      "content-security-policy": policy,
      "referrer-policy": "no-referrer",
      "x-content-type-options": "nosniff",
      vary: "accept-encoding"
    }
  }
  const compressed = yield* Effect.promise(() => promisify(gzip)(bytes)).pipe(
    Effect.map((bytes) => HttpServerResponse.uint8Array(bytes, plain)),
    Effect.map(HttpServerResponse.setHeader("content-encoding", "gzip")),
    Effect.uninterruptible,
    Effect.cached
  )
  return (request: HttpServerRequest) =>
    acceptsGzip(request) ? compressed : Effect.succeed(HttpServerResponse.uint8Array(bytes, plain))
})

/** The dashboard, at `/`. Each of its files has a route of its own, so no request ever names a path on disk. */
export const layer: Layer.Layer<never, never, HttpRouter.HttpRouter> = HttpRouter.use(
  Effect.fnUntraced(function* (router) {
    // Only a process that serves loads them.
    const { dashboardFiles } = yield* Effect.promise(() => import("./internal/dashboardFiles.ts"))
    const { "index.html": page, ...assets } = dashboardFiles
    if (page === undefined) return yield* router.add("GET", "/", notBuilt)

    yield* router.add("GET", "/", yield* serveFile("index.html", page, "no-cache"))
    // An asset's name has the hash of its content.
    for (const [file, content] of Object.entries(assets)) {
      yield* router.add("GET", `/${file}`, yield* serveFile(file, content, "public, max-age=31536000, immutable"))
    }
  })
)
