/** `pnpm bench` */
import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as NodeServices from "@effect/platform-node/NodeServices"
import * as CliError from "effect/cli/CliError"
import * as Command from "effect/cli/Command"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import * as flags from "./flags.ts"
import { BenchError } from "./harness/BenchError.ts"
import { Plan } from "./harness/Plan.ts"
import { Postgres } from "./harness/Postgres.ts"
import { noRedis, redisVersion } from "./harness/Redis.ts"
import type { RowResult } from "./report/Results.ts"
import { save } from "./report/save.ts"
import { ratiosLine, summary } from "./report/tables.ts"
import { quickRows, rows } from "./rows/index.ts"
import { describeSetup, runRow } from "./run.ts"

const keys = rows.map(({ key }) => key)

const rowNamed = (name: string) =>
  Effect.mapError(
    Effect.fromNullishOr(rows.find(({ key }) => key === name)),
    () => new BenchError({ message: `There is no row "${name}". The rows are ${keys.join(", ")}` })
  )

const bench = Command.make(
  "bench",
  { plan: flags.plan, ...flags.run },
  Effect.fnUntraced(
    function* ({ plan, only, databaseUrl, json, save: folder, redraw }) {
      if (redraw) {
        if (folder === undefined) return yield* new BenchError({ message: "--redraw needs --save DIR" })
        return yield* save(folder, keys, [])
      }
      const chosen =
        only === undefined ? (plan.quick ? quickRows : rows) : yield* Effect.forEach(only.split(","), rowNamed)

      if (redisVersion === undefined && !plan.alone) {
        if (folder !== undefined) return yield* new BenchError({ message: noRedis })
        yield* Console.error(`${noRedis}. This run goes on without it.`)
      }

      const results = yield* Effect.gen(function* () {
        yield* Console.log(yield* describeSetup)
        const done: Array<RowResult> = []
        for (const row of chosen) {
          done.push(yield* runRow(row))
          // Without `--only`, no figure of an earlier run stays.
          const shown = only === undefined ? done.map(({ key }) => key) : keys
          if (folder !== undefined) yield* save(folder, shown, done)
        }
        return done
      }).pipe(Effect.provideService(Plan, plan), Effect.provide(Postgres.layer(databaseUrl)))

      if (results.some(({ ratios }) => ratios.length > 0)) yield* Console.log(summary(results))
      if (json) yield* Console.log(ratiosLine(results))
    },
    Effect.mapError(({ message }) => new CliError.UserError({ cause: message }))
  )
).pipe(Command.withDescription("Measure Pinwork beside its peers"))

// `pnpm bench -- --quick`, a habit from npm, passes the dashes on.
const args = process.argv.slice(2).filter((arg) => arg !== "--")

NodeRuntime.runMain(Effect.provide(Command.runWith(bench, { version: "0.1.0" })(args), NodeServices.layer))
