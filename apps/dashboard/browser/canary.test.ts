import { expect } from "vitest"
import { test } from "./Harness.ts"
import { render, times, worker } from "./samples.ts"

const ref = "/v1/apps/default/refs/live"

test("a canary is started from the rollout form, and watched until it is rolled back", async ({
  api,
  serve,
  tab: { page, open, button, panel, texts }
}) => {
  await api.rollOut("live", { document: worker("old") })
  await open("/configs/default/rollout/live")
  await page.getByRole("textbox", { name: "Document" }).fill(JSON.stringify(worker("new")))
  await page.getByLabel("Message").fill("Rename the worker")
  await page.getByLabel("Try it as a canary first").check()
  await page.getByLabel("Steps, in percent").fill("25, 40, 50")
  await page.getByLabel("Minutes in each step").fill("2")
  await button("Start canary").click()

  const canary = panel("Canary")
  const gauge = (name) => texts(canary.getByRole("figure", { name }).locator("strong"))
  await texts(canary.locator("del, ins")).toEqual(['"workerName": "old"', '"workerName": "new"'])
  await texts(canary.getByRole("listitem")).toEqual([
    "25% 2m, 0 of 100 successes",
    "40% 2m, 100 successes",
    "50% 2m, 100 successes"
  ])
  await gauge("Candidate").toEqual(["No outcomes"])

  const { candidate } = await api.get(`${ref}/canary`)
  await api.enqueue(times(150, () => render({ config: "live" })))
  const { items } = await api.post("/v1/leases", { max: 150 })
  const side = (tried) => items.filter(({ job }) => (job.config === candidate) === tried)
  const settle = (leases, outcome, more) =>
    api.post("/v1/leases/settle", { items: leases.map(({ lease }) => ({ lease, outcome, ...more })) })
  const failure = { message: "No such worker", retry: false }
  await settle([...side(false), ...side(true).slice(0, 6)], "complete")
  await settle(side(true).slice(6, 8), "fail", failure)
  await gauge("Candidate").toEqual(["25% failed"])
  await gauge("Stable").toEqual(["0% failed"])
  await gauge("Evidence").toEqual(["7.8 of 100"])

  await serve({ maintenance: true })
  await settle(side(true).slice(8, 12), "fail", failure)
  await texts(canary.locator(".state")).toEqual(["rolled back"])
  await texts(canary.getByRole("alert")).toEqual([
    expect.stringMatching(/^The candidate failed 6 of 12 times.* 6 jobs have failed for good/)
  ])
  expect((await api.get(ref)).number).toBe(1)
})

test("a canary is aborted and promoted after asking, and earlier ones can be looked at", async ({
  api,
  tab: { page, open, button, panel, texts }
}) => {
  await api.rollOut("live", { document: worker("old") })
  const state = texts(panel("Canary").locator(".state"))
  const first = await api.post(`${ref}/canary`, { document: worker("new") })
  await open("/configs/default/refs/live")
  await button("Abort…").click()
  await page.getByRole("dialog").getByLabel("Message").fill("<b>Too slow</b>")
  await button("Abort").click()
  await panel("Canary").getByText("It was aborted by hand: <b>Too slow</b>").waitFor()

  await api.post(`${ref}/canary`, { document: worker("newer") })
  await state.toEqual(["running at 10%"])
  await button("Promote…").click()
  await button("Promote").click()
  await page.getByRole("heading", { name: "Rollout #2" }).waitFor()
  await state.toEqual(["promoted"])
  await page.getByLabel("Which canary").selectOption(first.id)
  await state.toEqual(["aborted"])
})
