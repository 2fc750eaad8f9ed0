import { expect } from "vitest"
import { test } from "./Harness.ts"
import { email, render, times, worker } from "./samples.ts"

test("a search finds a customer's jobs, and an action on all of them is confirmed with its count", async ({
  api,
  tab: { page, open, button, link, texts, column }
}) => {
  await api.put("/v1/apps/shop")
  await api.enqueue(times(60, () => email("ann@example.com", { group: "acme" })))
  const [theirs] = await api.enqueue([email("ann@example.com", { group: "acme" })], "shop")
  const [spared] = await api.enqueue([email("bo@example.com", { group: "acme" })])
  await open("/jobs?state=pending")
  await button("Search").click()
  await page.getByLabel("Group").fill("acme")
  await page.getByLabel("Created after").fill("2020-01-01T00:00")
  await page.getByLabel("Data contains").fill('{ "email": ')
  await page.keyboard.press("Enter")
  await page.getByRole("alert").getByText("Cannot search for that. /data").waitFor()
  expect(await button("Cancel all").count()).toBe(0)

  await page.getByLabel("Data contains").fill('{ "email": "ann@example.com" }')
  await page.keyboard.press("Enter")
  await page.reload()
  await texts(column(2).first()).toEqual([theirs])
  await button("Cancel all").click()
  await page.getByRole("dialog", { name: "Cancel 61 pending jobs?" }).waitFor()
  expect(await api.stateOf(theirs, "shop")).toBe("pending")
  await button("Cancel them").click()
  await page.getByText("Cancelled 61 jobs").waitFor()

  await link("Cancelled").click()
  await button("Erase all").click()
  await page.getByRole("dialog", { name: "Erase 61 cancelled jobs?" }).waitFor()
  await button("Erase them").click()
  await page.getByText("Erased 61 jobs").waitFor()
  expect((await api.get("/v1/jobs")).items).toMatchObject([{ id: spared, state: "pending" }])
})

test("a search goes on through pages that are empty", async ({ api, tab: { page, open, texts, column } }) => {
  const [id] = await api.enqueue([email(undefined, { key: "old" })])
  let emptyPages = 25
  await page.route(/v1\/jobs\?/, (route) =>
    emptyPages-- > 0 ? route.fulfill({ json: { items: [], next: `${1000 + emptyPages}` } }) : route.continue()
  )
  await open("/jobs?key=old")
  await page.getByText("Nothing found so far").waitFor()
  await page.getByRole("link", { name: "Next page" }).click()
  await texts(column(2)).toEqual([id])
})

test("failures are grouped by cause, and retried with another config", async ({
  api,
  tab: { page, open, button, link, texts, tolerate }
}) => {
  await api.rollOut("web", { document: worker("bad") })
  const errors = [
    "HTTP 503 for order 17 of a@example.com",
    "HTTP 503 for order 204 of b@example.com\n  at send",
    "HTTP 404 for order 9 of c@example.com"
  ]
  for (const message of errors) {
    await api.enqueue([render({ config: "web" })])
    await api.work("fail", { message, retry: false })
  }
  const { address } = await api.rollOut("web", { document: worker("good") })
  await open("/failures")
  await texts(page.locator("article .tally, .reason")).toEqual([
    "2 jobs",
    "HTTP 503 for order … of …",
    "1 job",
    errors[2]
  ])
  await button("Retry 1").click()
  await texts(page.locator("article .tally")).toEqual(["2 jobs"])

  await link("List failed jobs").click()
  await button("Retry all").click()
  tolerate(/status of 404/)
  await page.getByLabel("Run with another config").fill("wbe")
  await button("Retry them").click()
  await page.getByRole("alert").getByText('There is no ref "wbe"').waitFor()
  await page.getByLabel("Run with another config").fill("web")
  await button("Retry them").click()
  await page.getByText("Queued 2 jobs again").waitFor()
  expect((await api.get(`/v1/jobs?config=${address}`)).items).toHaveLength(2)
})

test("a job is run now, shows its progress and its log as text, and is retried with another config", async ({
  api,
  tab: { page, open, button, panel, texts }
}) => {
  await api.rollOut("web", { document: worker("bad") })
  const [id] = await api.enqueue([render({ config: "web", delayMs: 3_600_000 })])
  await open(`/jobs/default/${id}`)
  await button("Run now").click()
  const [{ lease }] = (await api.post("/v1/leases", { waitMs: 20_000, leaseMs: 600_000 })).items
  const markup = "<img src=x onerror=alert(1)>"
  await api.post(`/v1/leases/${lease}/heartbeat`, { progress: { done: 3, total: 4 }, logs: [markup] })
  await texts(panel("Log").locator("h3, p > :last-child")).toEqual(["Attempt 1", markup])
  await open("/jobs")
  await texts(page.locator("tbody .progress")).toEqual(["3 of 4"])

  await api.post(`/v1/leases/${lease}/fail`, { message: "No", retry: false })
  const { address } = await api.rollOut("web", { document: worker("good") })
  await open(`/jobs/default/${id}`)
  await button("Retry with…").click()
  await page.getByLabel("Run with another config").fill("web")
  await button("Retry it").click()
  await expect.poll(() => api.get(`/v1/apps/default/jobs/${id}`)).toMatchObject({ state: "pending", config: address })
})

test("consumers show their lag, and a queue's groups are limited", async ({
  api,
  tab: { page, open, button, texts, column }
}) => {
  await api.enqueue(times(3, () => email()))
  const { next } = await api.get("/v1/events")
  await api.put("/v1/consumers/audit", { position: `${next - 2}` })
  await open("/consumers")
  await texts(column(4)).toEqual(["2"])
  await api.put("/v1/consumers/audit", { position: next })
  await texts(column(3)).toEqual(["up to date"])

  await open("/")
  await button("Limits of default").click()
  await page.getByLabel("Running for each group").fill("2")
  await page.getByLabel("Started by each group").fill("5")
  await button("Save").click()
  await texts(page.locator(".limits")).toEqual(["2 per group · 5 per 1s per group"])
})
