/** `pnpm test:citus [cpu]`: the tests of partitions, the HTTP suite and a short fault run, on a real Citus. */
import { Effect } from "effect"
import { spawnSync } from "node:child_process"
import { citusUrl, emptyOnCitus, servers } from "../../packages/partitions/test/PartitionedDatabase.ts"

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

const run = (...args) => {
  const env = { ...process.env, PINWORK_TEST_PARTITIONS: "1", PINWORK_TEST_DATABASE_URL: citusUrl }
  if (spawnSync(process.execPath, args, { stdio: "inherit", env }).status !== 0) process.exitCode = 1
}

if (process.argv[2] === "cpu") {
  await import("./cpu.ts")
} else {
  run("node_modules/vitest/vitest.mjs", "run", "--config", "test/citus/vitest.config.ts")
  await emptyOnCitus().pipe(
    Effect.map(({ url }) =>
      run(
        "--conditions=pinwork-source",
        "apps/faults/src/main.ts",
        "--short",
        "--partitions",
        "2",
        "--database-url",
        url
      )
    ),
    Effect.scoped,
    Effect.runPromise
  )
}
