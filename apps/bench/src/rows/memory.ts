import * as Effect from "effect/Effect"
import { join } from "node:path"
import { pathToFileURL } from "node:url"
import { build, node } from "../harness/command.ts"
import { Plan, sized } from "../harness/Plan.ts"
import type { Row } from "../harness/Row.ts"
import { count } from "../report/format.ts"
import { filled } from "./lineUp.ts"

const [concurrency, ceilingMegabytes] = [1000, 300]

// It is JavaScript over the built package, as a user's worker is. Sources would also load Node's TypeScript stripper.
const worker = `
  import * as Schema from "effect/Schema"
  const [root, url, jobs] = process.argv.slice(1)
  const { Pinwork, Variant } = await import(root)
  const pinwork = await Pinwork.connect({ url })
  let left = Number(jobs)
  await new Promise((done) => {
    const Noop = async () => void (--left === 0 && done())
    pinwork.work(Variant.make("Noop", { n: Schema.Int }), { Noop }, { concurrency: ${concurrency} })
  })
  await pinwork.close()
  console.log(process.resourceUsage().maxRSS)`

/** One run, long enough for V8 to grow its young generation as far as it will. */
export const memory: Row = {
  key: "memory",
  title: "A busy worker's resident size",
  measure: Effect.gen(function* () {
    const jobs = sized(yield* Plan, 1_000_000, 400_000)
    const [command, { url }] = yield* Effect.all([build, filled("Pinwork", jobs)], { concurrency: 2 })
    const root = pathToFileURL(join(command, "../../../../packages/promises/src/index.js")).href
    const { stdout } = yield* node(["--input-type=module", "--eval", worker, root, url, String(jobs)])
    const megabytes = (Number(stdout) * 1024) / 1e6
    return {
      workload: `the built package drains ${count(jobs)} jobs through an \`async\` handler, with no Node flag`,
      figures: [
        {
          metric: { unit: "peak MB", better: "lower" },
          contestant: "Pinwork",
          settings: `concurrency ${concurrency}`,
          samples: [megabytes]
        }
      ],
      ratios: [
        {
          key: "memory",
          label: "A busy worker's resident size",
          against: `${ceilingMegabytes} MB`,
          value: ceilingMegabytes / megabytes,
          target: 1
        }
      ]
    }
  })
}
