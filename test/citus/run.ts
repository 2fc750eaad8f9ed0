/** `pnpm test:citus [tests [FILE…] | faults | cpu]`. By default it runs the tests and a short fault run on a real Citus. */
import { Effect } from "effect"
import { spawnSync } from "node:child_process"
import { citusUrl, emptyOnCitus, makeTemplate, servers } from "../../packages/partitions/test/PartitionedDatabase.ts"

const refuse = (reason) => (console.error(`Nothing was tested: ${reason}`), process.exit(1))

if (citusUrl === undefined) {
  refuse(
    "set PINWORK_TEST_CITUS_URL to a superuser's URL of a Citus coordinator, in a database that has two nodes or more"
  )
}
const found = await Effect.runPromise(
  Effect.catch(servers, (error) => refuse(`PINWORK_TEST_CITUS_URL leads to no Citus. ${error.message}`))
)
if (found.length < 3) refuse("that Citus needs its coordinator's host set, and two nodes or more")

const run = (args, env = {}) => {
  const { status } = spawnSync(process.execPath, args, { stdio: "inherit", env: { ...process.env, ...env } })
  if (status !== 0) process.exitCode = 1
}

const [only, ...rest] = process.argv.slice(2)
const parts = {
  tests: Effect.map(makeTemplate, (template) =>
    run(["node_modules/vitest/vitest.mjs", "run", "--config", "test/citus/vitest.config.ts", ...rest], {
      PINWORK_TEST_CITUS_TEMPLATE: template,
      PINWORK_TEST_DATABASE_URL: citusUrl
    })
  ),
  faults: Effect.map(emptyOnCitus(), ({ url }) =>
    run([
      "--conditions=pinwork-source",
      "apps/faults/src/main.ts",
      "--short",
      "--partitions",
      "2",
      "--database-url",
      url,
      ...rest
    ])
  ),
  cpu: Effect.promise(() => import("./cpu.ts"))
}
for (const name of only === undefined ? ["tests", "faults"] : [only]) {
  await Effect.runPromise(Effect.scoped(parts[name] ?? refuse(`expected tests, faults or cpu, and got ${name}`)))
}
