/** The real release 1, from this repository's history. */
import { Effect } from "effect"
import { execSync } from "node:child_process"
import { existsSync, mkdtempSync, renameSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { spawnPinwork } from "../../apps/cli/test/Harness.ts"

const commit = "8dc57a22d449bb7df0bdd60c2d0d22355b569369"
const root = join(import.meta.dirname, "../..")

/** Its sources with their own dependencies, unpacked once for all runs on this machine. */
const checkout = Effect.sync(() => {
  const folder = join(tmpdir(), `pinwork-${commit}`)
  if (existsSync(folder)) return folder
  const draft = mkdtempSync(`${folder}-`)
  // A shallow clone lacks the commit.
  execSync(`git cat-file -e ${commit} || git fetch --depth 1 origin ${commit}`, { cwd: root })
  execSync(`git archive ${commit} | tar -x -C "$DRAFT"`, { cwd: root, env: { ...process.env, DRAFT: draft } })
  execSync("npx -y pnpm@12 install --frozen-lockfile --ignore-scripts --prefer-offline", { cwd: draft })
  // Another test file may have been quicker.
  if (!existsSync(folder)) renameSync(draft, folder)
  return folder
})

/** Runs release 1's command on a database, until the scope closes. */
export const release1 = Effect.fnUntraced(function* (args, url, env = {}) {
  const cwd = yield* checkout
  return yield* spawnPinwork(args, { cwd, env: { DATABASE_URL: url, ...env }, main: join(cwd, "apps/cli/src/main.ts") })
})

/** Runs release 1's server, and gives its process with the URL that it serves at. */
export const serveRelease1 = Effect.fnUntraced(function* (args, url, env = {}) {
  const server = yield* release1(["serve", "--port", "0", ...args], url, env)
  const [, address] = yield* server.printed(/Listening on (\S+)/)
  return { ...server, url: address }
})
