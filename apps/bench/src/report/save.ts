/** Keeps `performance.json`, and the chart, the pages and the README's table that are made from it. */
import * as Effect from "effect/Effect"
import * as FileSystem from "effect/FileSystem"
import * as Schema from "effect/Schema"
import { join } from "node:path"
import { BenchError } from "../harness/BenchError.ts"
import { chart } from "./chart.ts"
import { Results, type RowResult } from "./Results.ts"
import { defeats, headline, section, setups, summary } from "./tables.ts"

const decode = Schema.decodeUnknownEffect(Schema.fromJsonString(Results))

/** Replaces what stands between each `<!-- bench:NAME -->` and the `<!-- /bench -->` after it. */
const fillIn = (page: string, rows: ReadonlyArray<RowResult>): string => {
  const parts = {
    summary: `![Pinwork beside its peers](performance.svg)\n\n${summary(rows)}\n\n${setups(rows)}`,
    headline: headline(rows),
    defeats: defeats(rows),
    rows: rows.map(section).join("\n\n")
  }
  return Object.entries(parts).reduce(
    (text, [name, part]) =>
      text.replace(new RegExp(`(?<=<!-- bench:${name} -->)[^]*?(?=<!-- /bench -->)`), () => `\n\n${part}\n\n`),
    page
  )
}

/** Writes these rows, and redraws. `order` lists the keys of the rows to show: the last results of the others are kept. */
export const save = Effect.fnUntraced(
  function* (folder: string, order: ReadonlyArray<string>, fresh: ReadonlyArray<RowResult>) {
    const fs = yield* FileSystem.FileSystem
    const file = (extension: string) => join(folder, `performance.${extension}`)
    const keeps = order.some((key) => !fresh.some((row) => row.key === key)) && (yield* fs.exists(file("json")))
    const kept = keeps ? (yield* decode(yield* fs.readFileString(file("json")))).rows : []
    const rows = order.flatMap((key) => [...fresh, ...kept].find((row) => row.key === key) ?? [])
    if (rows.length === 0) return yield* new BenchError({ message: "it holds no results" })

    yield* fs.makeDirectory(folder, { recursive: true })
    yield* fs.writeFileString(file("json"), `${JSON.stringify({ rows }, null, 2)}\n`)
    yield* fs.writeFileString(file("svg"), chart(rows))
    for (const page of [file("md"), join(folder, "benchmark.md"), join(folder, "../README.md")]) {
      const text = (yield* fs.exists(page)) ? yield* fs.readFileString(page) : ""
      if (text.includes("<!-- bench:")) yield* fs.writeFileString(page, fillIn(text, rows))
    }
  },
  (effect, folder) =>
    Effect.mapError(effect, ({ message }) => new BenchError({ message: `Cannot update ${folder}: ${message}` }))
)
