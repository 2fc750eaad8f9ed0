import { expect } from "vitest"
import { test } from "./Harness.ts"
import { email } from "./samples.ts"

test("a job leads to the worker of each attempt, which is in the list", async ({
  api,
  tab: { page, open, texts, link, panel, column }
}) => {
  const [id] = await api.enqueue([email()])
  const lease = async (worker) => (await api.post("/v1/leases", { worker })).items[0].lease
  await api.post(`/v1/leases/${await lease({ name: "<b>first</b>" })}/fail`, { message: "No", delayMs: 0 })
  await lease({ name: "mailer", host: "box", pid: 7 })

  await open(`/jobs/default/${id}`)
  await texts(panel("Attempts").getByRole("link")).toEqual(["mailer on box:7", "<b>first</b>"])
  await link("mailer on box:7").click()
  await texts(panel("Details")).toEqual([expect.stringContaining("Running 1 job")])
  await page.getByRole("main").getByRole("link", { name: "Workers" }).click()
  await texts(column(1)).toEqual(["mailer on box:7", "<b>first</b>"])
  await link("Lost").click()
  await page.getByText("No lost workers").waitFor()
})

test("a due job says why no live worker can take it, until one can", async ({
  api,
  tab: { page, open, loaded, texts }
}) => {
  const [due, later] = await api.enqueue([email(), email("a@example.com", { delayMs: 3_600_000 })])
  const notice = page.locator(".notice")
  await api.put("/v1/queues/default", { paused: true })
  await open(`/jobs/default/${later}`)
  await loaded()
  expect(await notice.count()).toBe(0)

  await open(`/jobs/default/${due}`)
  await texts(notice).toEqual([
    expect.stringContaining("No live worker can take this job. None works the queue default.")
  ])
  await api.post("/v1/leases", { kinds: ["RenderDeployment"] })
  await texts(notice).toEqual([expect.stringContaining("knows SendVerificationEmail at version 1.")])
  await api.post("/v1/leases", {})
  await texts(notice).toEqual([])
})
