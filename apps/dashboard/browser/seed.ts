import { email, render, service, times, upload, worker } from "./samples.ts"

/** Something of everything, in the application `storefront`. Gives a link to every view of it. */
export const seed = async (api, lax) => {
  const app = "storefront"
  await api.put(`/v1/apps/${app}`)
  const rollOut = (ref, document, message) => api.rollOut(ref, { document, message }, app)
  const enqueue = (items) => api.enqueue(items, app)

  await rollOut("production", service({ region: "us-east-1", stageName: "beta" }), "First release of checkout")
  await rollOut("production", service({ region: "us-east-1" }), "Leave the beta stage")
  const dimensions = [
    { name: "Service", value: "checkout" },
    { name: "Tier", value: "critical" }
  ]
  const { address } = await rollOut("production", service({ dimensions }), "Move to Ireland, and page on errors")
  await rollOut("staging", service({ stageName: "staging" }), "Follow production")
  await rollOut("edge.eu", worker("checkout-edge"), "Cache product images at the edge")
  await api.post(`/v1/apps/${app}/refs/edge.eu/canary`, {
    document: worker("checkout-edge-2"),
    message: "Split the cache"
  })

  const [completed] = await enqueue([render({ queue: "deploys", config: "production", key: "render-production" })])
  await api.work("fail", { message: "Error: connect ETIMEDOUT 192.0.2.10:443", delayMs: 0 }, "deploys")
  await api.work("complete", { result: { file: "template.json", resources: 6 } }, "deploys")
  await enqueue(times(2, (n) => email(`bounce${n}@example.com`, { queue: "email" })))
  await api.work("fail", { message: "550 5.1.1 The mailbox does not exist", retry: false }, "email")

  await lax.enqueue(
    times(4, (n) => email(`reader${n} at example.com`, { queue: "email" })),
    app
  )
  await lax.enqueue([upload("../2029/requests.jsonl", { queue: "email" })], app)
  await lax.rollOut("legacy", { document: worker("Checkout Legacy"), jobs: [render({ queue: "email" })] }, app)
  await api.work("complete", {}, "email")

  await api.put("/v1/queues/exports", { paused: true })
  await enqueue(times(12, (n) => upload(`2030/01/${10 + n}/requests.jsonl`, { queue: "exports" })))
  await api.put(`/v1/apps/${app}/schedules/nightly-report`, {
    cron: "0 3 * * *",
    timeZone: "Europe/Dublin",
    job: upload()
  })
  await api.put(`/v1/apps/${app}/schedules/render-production`, {
    cron: "0 6 * * 1",
    job: render({ config: "production" })
  })

  const [running] = await enqueue([upload("2030/02/01/requests.jsonl", { queue: "imports", group: "acme" })])
  const [{ lease }] = (await api.post("/v1/leases", { queue: "imports", leaseMs: 900_000 })).items
  const report = {
    progress: { done: 4200, total: 10_000, file: "requests.jsonl" },
    logs: ["Opened the file", "Skipped line 17"]
  }
  await api.post(`/v1/leases/${lease}/heartbeat`, report)
  await api.put("/v1/consumers/warehouse", { position: "3" })

  const self = { name: "mailer", host: "worker-7d9f8b6c5-x2k4q", pid: 1 }
  await api.post("/v1/leases", { queue: "email", worker: self, leaseMs: 3_600_000 })
  const mailer = (await api.get("/v1/workers")).items.find(({ name }) => name === self.name)
  const [untaken] = await enqueue([render({ queue: "nightly" })])

  const inFlow = (...items) => ({ queue: "releases", after: items.map((item) => ({ item })) })
  const flow = [upload(undefined, inFlow()), ...times(3, () => render(inFlow(0))), render(inFlow(1, 2, 3))]
  const [release] = (await enqueue([...flow, email(undefined, inFlow(4))])).slice(-2)
  for (const _level of [1, 2]) await api.work("complete", {}, "releases")
  const inRelease = async () => `/v1/leases/${(await api.post("/v1/leases", { queue: "releases" })).items[0].lease}`
  const before = await inRelease()
  await api.put(`${before}/steps/build`, { result: { image: "checkout:41" }, durationMs: 4200 })
  await api.put(`${before}/steps/smoke-test`, { durationMs: 1300 })
  await api.post(`${before}/sleep`, { name: "bake", delayMs: 0 })
  await api.post(`${await inRelease()}/wait`, { signal: "approval", timeoutMs: 3 * 86_400_000 })

  return {
    overview: "/",
    jobs: "/jobs",
    job: `/jobs/${app}/${completed}`,
    untaken: `/jobs/${app}/${untaken}`,
    workflow: `/jobs/${app}/${release}`,
    search: "/jobs?state=running&group=acme",
    running: `/jobs/${app}/${running}`,
    failures: "/failures",
    consumers: "/consumers",
    workers: "/workers",
    worker: `/workers/${mailer.id}`,
    quarantine: "/quarantine",
    schedules: `/schedules/${app}`,
    schedule: `/schedules/${app}/nightly-report`,
    refs: `/configs/${app}`,
    configs: `/configs/${app}?list=stored`,
    ref: `/configs/${app}/refs/production`,
    canary: `/configs/${app}/refs/edge.eu`,
    config: `/configs/${app}/stored/${address}`,
    editor: `/configs/${app}/rollout/production`,
    events: "/events",
    catalog: "/catalog/configs/WebService"
  }
}
