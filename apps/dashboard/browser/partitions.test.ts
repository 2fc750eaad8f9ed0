import { expect } from "vitest"
import { test } from "./Harness.ts"
import { email } from "./samples.ts"

test("jobs of all partitions are listed together, and each partition's log can be chosen", async ({
  serve,
  tab: { page, open, texts, column }
}) => {
  const api = await serve({ partitions: 1 })
  await api.put("/v1/apps/far", { partition: 1 })
  const ids = [...(await api.enqueue([email()])), ...(await api.enqueue([email()], "far"))]

  await open("/jobs", api)
  await expect.poll(() => page.locator("tbody tr").count()).toBe(2)
  await open(`/jobs/far/${ids[1]}`, api)
  await page.getByRole("heading", { name: `Job ${ids[1]}` }).waitFor()

  await open("/events", api)
  await texts(column(4)).toEqual(["default"])
  await page.getByLabel("Partition", { exact: true }).selectOption("1")
  await texts(column(4)).toEqual(["far", "far"])
})
