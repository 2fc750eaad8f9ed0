import { expect, layer } from "@effect/vitest"
import { Effect } from "effect"
import { adminToken, Api, expectProblem, ping, webhook } from "./Harness.ts"
import { routes } from "./Routes.ts"
import { follow } from "./Streams.ts"

const readers = ["read", "write", "admin", "held read", "held write"]
const writers = ["write", "admin", "held write"]

// Written out apart from the definition, so that a new route fails here until someone decides who may call it.
const mayCall = [
  [["admin"], "apps.ensure apps.remove queues.configure tokens.create tokens.list tokens.revoke"],
  [["worker", "admin"], "leases.acquire leases.heartbeat leases.complete leases.fail leases.snooze"],
  [["worker", "admin"], "leases.heartbeatMany leases.settleMany"],
  [["worker", "admin"], "leases.saveStep leases.sleep leases.wait leases.dependencies"],
  [readers, "workflows.steps workflows.dependencies workflows.graph"],
  [writers, "workflows.signal"],
  [["read", "write", "admin"], "service.metrics apps.partitions"],
  [[...readers, "worker"], "service.catalog service.identity"],
  [[...readers, "worker", "nobody"], "health.live health.ready"],
  [readers, "apps.list apps.get configs.get configs.list configs.diff refs.get refs.list refs.history"],
  [readers, "jobs.get jobs.list jobs.listAll queues.list schedules.get schedules.list"],
  [readers, "events.read events.count events.stream consumers.get consumers.list workers.list workers.get"],
  [readers, "canaries.get canaries.list"],
  [writers, "canaries.start canaries.promote canaries.abort canaries.report"],
  [writers, "configs.put configs.putMany refs.rollout refs.remove manifests.plan manifests.commit"],
  [writers, "jobs.enqueue jobs.enqueueMany jobs.cancel jobs.retry jobs.retryMany"],
  [readers, "jobs.logs"],
  [writers, "jobs.run jobs.cancelMany jobs.deleteMany"],
  [writers, "schedules.put schedules.remove consumers.put consumers.remove"]
]

/** A tenant with one of everything, each marked with its name. */
const tenant = Effect.fnUntraced(function* (name) {
  const admin = yield* Api
  const app = `/v1/apps/${name}`
  yield* admin.put(app)
  const job = { ...ping, queue: `${name}-queue` }
  const { body } = yield* admin.post(`${app}/refs/${name}-ref/rollouts`, { document: webhook(name), jobs: [job] })
  yield* admin.put(`/v1/queues/${name}-queue`, { concurrencyPerApp: 1 })
  yield* admin.put(`${app}/schedules/${name}-schedule`, { cron: "0 0 1 1 *", job })
  const api = yield* admin.issue({ role: "write", app: name })
  yield* api.put(`/v1/consumers/${name}-consumer`, { position: "0" })
  return { api, app, address: body.address, job: body.jobs[0] }
})

layer(Api.layer({ adminToken }), { excludeTestServices: true })("access", (it) => {
  it.effect("every route admits exactly the roles that the contract names", () =>
    Effect.gen(function* () {
      const admin = yield* Api
      const callers = {
        nobody: admin.as(undefined),
        read: yield* admin.issue({ role: "read" }),
        write: yield* admin.issue({ role: "write" }),
        worker: yield* admin.issue({ role: "worker" }),
        admin: yield* admin.issue({ role: "admin" }),
        "held read": yield* admin.issue({ role: "read", app: "default" }),
        "held write": yield* admin.issue({ role: "write", app: "default" })
      }
      const admitted = {}
      for (const { name, method, path } of routes) {
        admitted[name] = new Set()
        for (const [role, api] of Object.entries(callers)) {
          // The bad cursor keeps a stream from opening.
          const { status } = yield* api.call(method, `${path({ app: "default" })}?after=bad`)
          if (status === 401 || status === 403) expect(status, name).toBe(role === "nobody" ? 401 : 403)
          else admitted[name].add(role)
        }
      }
      const expected = mayCall.flatMap(([roles, names]) => names.split(" ").map((name) => [name, new Set(roles)]))
      expect(admitted).toEqual(Object.fromEntries(expected))
    })
  )

  it.effect("a held token gets one answer about another application, whether or not it exists", () =>
    Effect.gen(function* () {
      const admin = yield* Api
      yield* admin.put("/v1/apps/neighbour")
      const api = yield* admin.issue({ role: "write", app: "default" })
      for (const { method, path } of routes.filter(({ name }) => !name.startsWith("health."))) {
        const [real, absent] = yield* Effect.forEach(["neighbour", "nobody"], (app) =>
          api.call(method, `${path({ app })}?app=${app}`)
        )
        expectProblem(real, 403, "forbidden")
        expect(real.text).toBe(absent.text)
      }
    })
  )

  it.effect("a held token's lists, counts, events and streams show nothing of another application", () =>
    Effect.gen(function* () {
      yield* tenant("rival")
      const { api, app } = yield* tenant("ours")
      const lists = ["configs", "refs", "jobs", "schedules"].map((list) => `${app}/${list}`)
      for (const path of [...lists, "/v1/apps", "/v1/jobs", "/v1/queues", "/v1/consumers", "/v1/events"]) {
        const { text } = yield* api.get(path)
        expect(text, path).toContain("ours")
        expect(text, path).not.toMatch(/rival|"default"/)
      }
      const { items } = (yield* api.get("/v1/events")).body
      expect(new Set(items.map(({ source }) => source))).toEqual(new Set(["/apps/ours"]))
      const counts = (yield* api.get("/v1/events/counts")).body.items
      expect(counts.reduce((sum, { count }) => sum + count, 0)).toBe(items.length)
      expect(yield* (yield* follow(api, "")).take(items.length)).toEqual(items)
      expectProblem(yield* api.get("/v1/consumers/rival-consumer"), 404, "not-found")
    })
  )

  it.effect("another application's addresses and ids are, to a held token, like ones that nobody has", () =>
    Effect.gen(function* () {
      const other = yield* tenant("other")
      const { api, app } = yield* tenant("mine")
      const probe = ({ address, job }) =>
        Effect.all([
          api.get(`${app}/configs/${address}`),
          api.get(`${app}/diff?from=mine-ref&to=${address}`),
          api.post(`${app}/manifests/plan`, { refs: { a: address } }),
          api.post(`${app}/manifests/commit`, { refs: { a: address } }),
          api.post(`${app}/refs/a/rollouts`, { address }),
          api.post(`${app}/jobs`, { ...ping, config: address }),
          api.put(`${app}/schedules/a`, { cron: "0 0 1 1 *", job: { ...ping, config: address } }),
          api.get(`${app}/jobs/${job}`),
          api.post(`${app}/jobs/${job}/cancel`),
          api.post(`${app}/jobs/${job}/retry`)
        ]).pipe(Effect.map((all) => all.map(({ text }) => text.replaceAll(address, "A").replaceAll(`"${job}\\"`, "J"))))
      const unknown = { address: other.address.replace(/:\w{16}:/, ":0123456789abcdef:"), job: "999999" }
      expect(yield* probe(other)).toEqual(yield* probe(unknown))
      expect((yield* other.api.get(`${other.app}/jobs/${other.job}`)).body.state).toBe("pending")
    })
  )
})
