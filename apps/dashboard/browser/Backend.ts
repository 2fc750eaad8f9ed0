import { catalog } from "@pinwork/deploy"
import { Catalog, Sum, Variant } from "@pinwork/domain"
import { Maintenance } from "@pinwork/queue"
import { Server } from "@pinwork/server"
import { Context, Effect, Layer, Redacted, Schema } from "effect"
import { HttpServer } from "effect/http"
import { Partitions } from "../../../packages/partitions/src/index.ts"

const anything = Schema.optionalKey(Schema.Json)

/** The catalog of a laxer past. What it lets in, the built-in catalog cannot decode. */
export const laxCatalog = Catalog.make({
  configs: Variant.make("CloudflareWorker", { workerName: anything, accountId: anything }),
  jobs: Sum.make(
    Variant.make("SendVerificationEmail", { email: anything, verificationCode: anything }),
    Variant.make("ProcessMetricsUpload", { path: anything }),
    Variant.make("RenderDeployment")
  )
})

/** Calls a server over plain HTTP, and throws if it refuses. */
export const caller = (url, token?) => {
  const call = (method) => async (path, body?) => {
    const headers = { "content-type": "application/json", ...(token && { authorization: `Bearer ${token}` }) }
    const response = await fetch(url + path, { method, headers, ...(body && { body: JSON.stringify(body) }) })
    const text = await response.text()
    if (!response.ok) throw new Error(`${method} ${path} answered ${response.status}: ${text}`)
    return text === "" ? undefined : JSON.parse(text)
  }
  const [get, post, put] = ["GET", "POST", "PUT"].map(call)
  return {
    url,
    get,
    post,
    put,
    delete: call("DELETE"),
    /** Gives the ids. */
    enqueue: async (items, app = "default") =>
      (await post(`/v1/apps/${app}/jobs/batch`, { items })).items.map(({ id }) => id),
    rollOut: (ref, request, app = "default") => post(`/v1/apps/${app}/refs/${ref}/rollouts`, request),
    stateOf: async (id, app = "default") => (await get(`/v1/apps/${app}/jobs/${id}`)).state,
    /** Leases what is due, and settles each job as `complete` or `fail` says. What does not decode is quarantined. */
    work: async (verb, body?, queue = "default") => {
      const { items } = await post("/v1/leases", { queue, max: 1000 })
      await Promise.all(items.map(({ lease }) => post(`/v1/leases/${lease}/${verb}`, body)))
    }
  }
}

/** A server on loopback, for as long as the scope lasts. */
export const serve = Effect.fnUntraced(function* ({ token, maintenance, partitions, ...options } = {}) {
  if (partitions)
    yield* Effect.provide(
      Partitions.use(({ add }) => add(partitions)),
      Partitions.layer
    )
  if (maintenance) yield* Layer.build(Maintenance.layer())
  const adminToken = token && Redacted.make(token)
  const services = yield* Layer.build(
    Layer.fresh(Server.layer({ catalog, host: "127.0.0.1", port: 0, adminToken, ...options }))
  )
  return caller(HttpServer.formatAddress(Context.get(services, HttpServer.HttpServer).address), token)
})
