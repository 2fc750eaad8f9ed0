/** The flags of `pnpm bench`. */
import * as Flag from "effect/cli/Flag"
import * as Schema from "effect/Schema"
import { rows } from "./rows/index.ts"

const toggle = (name: string, description: string) =>
  Flag.Boolean(name).pipe(Flag.withDescription(description), Flag.withDefault(false))

const text = (name: string, metavar: string, description: string) =>
  Flag.String(name).pipe(Flag.withMetavar(metavar), Flag.withDescription(description), Flag.withDefault(undefined))

const positive = <Fallback>(flag: Flag.Flag<number>, description: string, fallback: Fallback) =>
  flag.pipe(
    Flag.withSchema(Schema.Finite.check(Schema.isGreaterThan(0))),
    Flag.withDescription(fallback === undefined ? description : `${description} (default ${String(fallback)})`),
    Flag.withDefault(fallback)
  )

/** The flags that make up the plan. */
export const plan = {
  quick: toggle("quick", "Run the main rows, smaller"),
  scale: positive(Flag.Finite("scale"), "Multiply every size by this", 1),
  turns: positive(Flag.Int("turns"), "Turns for each contestant", 5),
  alone: toggle("alone", "Run Pinwork without its peers"),
  concurrency: positive(Flag.Int("concurrency"), "Pinwork's concurrency in drain, crowded and million", undefined),
  profile: text("profile", "DIR", "Write a CPU profile of each of Pinwork's processes here"),
  steady: {
    seconds: positive(Flag.Int("steady-seconds"), "The length of the steady load", 120),
    rate: positive(Flag.Int("steady-rate"), "The jobs a second that it offers each queue", 2000),
    apart: toggle("steady-apart", "Load the queues one after another, not side by side")
  }
}

/** The flags that choose the rows, the server and the output. */
export const run = {
  only: text("only", "ROW,…", `Run only these: ${rows.map(({ key }) => key).join(", ")}`),
  databaseUrl: text("database-url", "URL", "Use this Postgres, with a role that may create databases"),
  json: toggle("json", 'End with one line, { "ratios": { … } }'),
  save: text(
    "save",
    "DIR",
    "Update performance.json, .svg, .md and benchmark.md in this folder, and the README above it, after each row"
  ),
  redraw: toggle("redraw", "Measure nothing, and remake the chart and the tables in the --save folder")
}
