import { expect } from "vitest"
import { test } from "./Harness.ts"
import { email, render, times, upload } from "./samples.ts"

const lease = async (api) => `/v1/leases/${(await api.post("/v1/leases", {})).items[0].lease}`

test("a job's page draws its dependencies, and says which one holds it up", async ({
  api,
  tab: { page, open, panel, texts, link }
}) => {
  const after = (...items) => ({ after: items.map((item) => ({ item })) })
  const [first, left, right, gather, last] = await api.enqueue([
    upload(),
    render(after(0)),
    render(after(0)),
    render(after(1, 2)),
    email(undefined, after(3))
  ])
  await api.work("complete")
  await api.post(`${await lease(api)}/complete`)
  await api.work("fail", { message: "No", retry: false })

  await open(`/jobs/default/${gather}`)
  const nodes = panel("Dependencies").getByRole("listitem")
  await texts(nodes).toEqual([
    `ProcessMetricsUpload completed #${first}`,
    `RenderDeployment completed #${left}`,
    `RenderDeployment failed #${right}`,
    `RenderDeployment pending #${gather}`,
    `SendVerificationEmail pending #${last}`
  ])
  const lefts = await nodes.evaluateAll((boxes) => boxes.map((box) => box.offsetLeft))
  expect([new Set(lefts).size, lefts[1], lefts.toSorted((a, b) => a - b)]).toEqual([4, lefts[2], lefts])
  expect([await page.locator(".edge").count(), await page.locator(".edge.unmet").count()]).toEqual([5, 2])

  await page.getByText(`Waiting for 1 job. It cannot start while job ${right} is failed`).waitFor()
  expect(await panel("Attempts").innerText()).not.toContain("is due")
  await link(`job ${right}`).click()
  await texts(page.locator("h1")).toEqual([`Job ${right}`])
})

test("a job's page shows its steps and what it waits for, and sends the signal", async ({
  api,
  tab: { page, open, panel, texts, button }
}) => {
  const [id, behind] = await api.enqueue(times(2, () => render({ orderKey: "line" })))
  const held = await lease(api)
  await api.put(`${held}/steps/${encodeURIComponent("<b>charge</b>")}`, { result: { cents: 1250 }, durationMs: 2000 })
  await api.post(`${held}/wait`, { signal: "approval" })

  await open(`/jobs/default/${behind}`)
  await page.getByText(`Waiting behind job ${id}`).waitFor()
  await open(`/jobs/default/${id}`)
  await page.getByText("Waiting for the signal approval, with no deadline.").waitFor()
  const rows = panel("Steps").locator("summary")
  await texts(rows).toEqual(["<b>charge</b> Ran for 2s", expect.stringMatching(/^approval Waiting for /)])
  await rows.first().click()
  await panel("Steps").getByText("1250").waitFor()

  const send = async (data) => {
    await page.getByLabel("Data, as JSON (optional)").fill(data)
    await button("Send").click()
  }
  await button("Send signal").click()
  await send("{ by: ada }")
  await page.getByRole("alert").getByText("Invalid JSON").waitFor()
  await send('{ "by": "ada" }')
  await page.getByText(`Sent approval to job ${id}`).waitFor()

  const [item] = (await api.post("/v1/leases", {})).items
  expect(item.signals).toEqual({ approval: { by: "ada" } })
  await api.post(`/v1/leases/${item.lease}/sleep`, { name: "embargo", delayMs: 7_300_000 })
  await page.getByText("Asleep in embargo, which ends in 2h.").waitFor()
  await button("Send signal").click()
  await page.getByLabel("Name").fill("approval")
  await send("")
  await page.getByText("the first one stays").waitFor()
})
