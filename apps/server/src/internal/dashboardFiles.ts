/** The build replaces this module with its value, so that a user's bundler carries the dashboard. */
import { existsSync, readdirSync, readFileSync } from "node:fs"

const built = new URL("../../../dashboard/dist/", import.meta.url)

const paths = existsSync(new URL("index.html", built))
  ? ["index.html", ...readdirSync(new URL("assets/", built)).map((name) => `assets/${name}`)]
  : []

/** Each file in base64, by its path. All are read at once, so that a new build cannot part the page from its assets. */
export const dashboardFiles: Readonly<Record<string, string>> = Object.fromEntries(
  paths.map((path) => [path, readFileSync(new URL(path, built), "base64")])
)
