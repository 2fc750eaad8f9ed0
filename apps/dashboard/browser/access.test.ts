import { expect } from "vitest"
import { test } from "./Harness.ts"
import { seed } from "./seed.ts"

const token = "an-admin-token"

/** The page learns that it needs a token from a 401. */
const openLocked = ({ open, tolerate }, view, server) => {
  tolerate(/status of 401/)
  return open(view, server)
}

const signIn = async ({ page }, token) => {
  await page.getByLabel("Token").fill(token)
  await page.keyboard.press("Enter")
}

test("a token is asked for, kept for the tab, and forgotten on signing out", async ({ serve, tab }) => {
  const { page, button, texts } = tab
  await openLocked(tab, "/jobs", await serve({ token }))
  await signIn(tab, "wrong")
  await texts(page.getByRole("alert")).toEqual(["That token is wrong, expired or revoked."])
  await signIn(tab, ` ${token} `)
  await texts(page.locator("h1")).toEqual(["Jobs"])

  await page.reload()
  await texts(page.locator("pre")).toEqual([expect.stringContaining("Bearer $PINWORK_TOKEN")])
  expect(page.url() + (await page.content()) + (await page.evaluate(() => JSON.stringify(localStorage)))).not.toContain(
    token
  )

  await button("Sign out").click()
  await page.reload()
  await texts(page.locator("h1")).toEqual(["Sign in"])
})

test("a token that is revoked brings the prompt back", async ({ serve, tab }) => {
  const admin = await serve({ token })
  const issued = await admin.post("/v1/tokens", { role: "read" })
  await openLocked(tab, "/", admin)
  await signIn(tab, issued.token)
  await tab.texts(tab.page.locator("h1")).toEqual(["Overview"])
  await admin.delete(`/v1/tokens/${issued.id}`)
  await tab.texts(tab.page.locator("h1")).toEqual(["Sign in"])
})

const writes = [
  "Selection",
  "Retry all",
  "Erase all",
  "Cancel job",
  "Release",
  "Release all 4",
  "Delete",
  "Enqueue now",
  "New ref",
  "Roll back to #1",
  "New rollout",
  "Roll out"
]

test.for([
  ["read", []],
  ["write", writes],
  ["admin", ["Pause", "Resume", "Limits", ...writes]]
])("the role %s is offered only what it may do", async ([role, expected], { serve, lax, tab }) => {
  const admin = await serve({ token })
  const views = await seed(admin, lax)
  await openLocked(tab, "/catalog", admin)
  await signIn(tab, (await admin.post("/v1/tokens", { role })).token)
  await tab.button("Sign out").waitFor()

  const offered = new Set()
  for (const view of [
    "/",
    "/jobs?state=failed",
    views.quarantine,
    views.schedule,
    views.refs,
    `${views.ref}?to=1`,
    views.editor
  ]) {
    await tab.open(view, admin)
    await tab.loaded()
    for (const label of await tab.page.locator("main .button").allInnerTexts()) offered.add(label.trim())
    if ((await tab.page.getByRole("checkbox").count()) > 0) offered.add("Selection")
  }
  offered.delete("Pause updates")
  offered.delete("Search")
  expect(offered).toEqual(new Set(expected))
})

test("a worker's token opens only the catalog, and a held token only its application", async ({ serve, lax, tab }) => {
  const { page, link, button, texts, column } = tab
  const admin = await serve({ token })
  await seed(admin, lax)
  await openLocked(tab, "/", admin)
  await signIn(tab, (await admin.post("/v1/tokens", { role: "worker" })).token)
  await texts(page.getByRole("navigation", { name: "Sections" }).getByRole("link")).toEqual(["Catalog"])
  await tab.loaded()

  await button("Sign out").click()
  await signIn(tab, (await admin.post("/v1/tokens", { role: "read", app: "storefront" })).token)
  await link("Configs").click()
  await texts(column(1)).toEqual(["edge.eu", "legacy", "production", "staging"])
  expect(await page.getByLabel("Application").isDisabled()).toBe(true)
})
