/** The results as Markdown. */
import * as Arr from "effect/Array"
import { advantage } from "../harness/ratio.ts"
import { mean, median } from "../harness/statistics.ts"
import { amount, table, times } from "./format.ts"
import type { Course, Figure, Moment, RowResult } from "./Results.ts"

const spread = ({ samples }: Figure) =>
  samples.length === 1
    ? amount(median(samples))
    : `${amount(median(samples))} (${amount(Math.min(...samples))} to ${amount(Math.max(...samples))})`

const figureTable = (figures: ReadonlyArray<Figure>) =>
  table(
    ["", "Settings", ...Arr.dedupe(figures.map(({ metric }) => metric.unit))],
    Object.entries(Arr.groupBy(figures, ({ contestant }) => contestant)).map(([contestant, own]) => [
      contestant,
      own[0].settings,
      ...own.map(spread)
    ])
  )

const courseTable = (courses: ReadonlyArray<Course>) => {
  const megabytes = (bytes = Number.NaN) => amount(bytes / 1e6)
  const line = (contestant: string, moments: Arr.NonEmptyReadonlyArray<Moment>) => {
    const last = Arr.lastNonEmpty(moments)
    return [
      contestant,
      last.phase,
      amount(mean(moments.map(({ rate }) => rate))),
      amount(Math.max(...moments.map(({ backlog }) => backlog))),
      amount(Math.max(...moments.map(({ longestWaitMs }) => longestWaitMs))),
      megabytes(last.tableBytes),
      megabytes(last.databaseBytes)
    ]
  }
  return table(
    ["", "Phase", "Jobs a second", "Largest backlog", "Longest wait, ms", "Job table, MB", "Database, MB"],
    courses.flatMap(({ contestant, settings, moments }) =>
      Object.values(Arr.groupBy(moments, ({ phase }) => phase)).map((phase, index) =>
        line(index === 0 ? `${contestant} (${settings})` : "", phase)
      )
    )
  )
}

/** One row's figures, under its title. */
export const section = ({ key, title, workload, figures, courses }: RowResult): string => {
  const count = figures[0]?.samples.length ?? 0
  const turns = count > 1 ? ` Median of ${count} (lowest to highest).` : ""
  const body = courses === undefined ? figureTable(figures) : courseTable(courses)
  return `### ${title}\n\n\`--only ${key}\`: ${workload}.${turns}\n\n${body}`
}

/** Every ratio beside its target. */
export const summary = (rows: ReadonlyArray<RowResult>): string =>
  table(
    ["Work", "Compared with", "Ratio", "Target", "Met"],
    rows
      .flatMap(({ ratios }) => ratios)
      .map(({ label, against, value, target }) => [
        label,
        against,
        times(value),
        `${target}×`,
        value < target ? "no" : "yes"
      ])
  )

/** Every figure in which another contestant did better than Pinwork. CPU time only explains those, and is left out. */
export const defeats = (rows: ReadonlyArray<RowResult>): string => {
  const lines = rows.flatMap(({ title, figures }) =>
    figures
      .filter(({ contestant, metric }) => contestant === "Pinwork" && !metric.unit.includes("CPU"))
      .flatMap((ours) =>
        figures
          .filter((theirs) => theirs.metric.unit === ours.metric.unit && advantage(theirs, ours) > 1)
          .map((theirs) => [title, ours.metric.unit, theirs.contestant, times(advantage(theirs, ours))])
      )
  )
  return lines.length === 0 ? "In none of the rows measured." : table(["Work", "Measure", "Winner", "By"], lines)
}

const headlines: Partial<Record<string, string>> = {
  drain: "Drain with the best settings",
  bulkEnqueue: "Bulk enqueue",
  singleEnqueue: "32 callers enqueueing one each",
  latency: "Enqueue to handler start"
}

const bestKnown = ["Pinwork", "graphile-worker", "pg-boss", "BullMQ", "BullMQ, durable"]

/** The first measure of the main rows, for the README. */
export const headline = (rows: ReadonlyArray<RowResult>): string =>
  table(
    ["Work", ...bestKnown],
    rows.flatMap(({ key, figures }) => {
      const [work, unit] = [headlines[key], figures[0]?.metric.unit]
      const cells = bestKnown.map((name) => {
        const figure = figures.find(({ contestant, metric }) => contestant === name && metric.unit === unit)
        return figure === undefined ? "" : amount(median(figure.samples))
      })
      return work === undefined ? [] : [[`${work}, ${unit}`, ...cells]]
    })
  )

/** What the rows ran on, and when. */
export const setups = (rows: ReadonlyArray<RowResult>): string =>
  Object.entries(Arr.groupBy(rows, ({ measuredAt, setup }) => `${measuredAt.slice(0, 10)}: ${setup}`))
    .map(
      ([setup, own]) =>
        `- ${setup}.${own.length < rows.length ? ` Rows: ${own.map(({ key }) => key).join(", ")}.` : ""}`
    )
    .join("\n")

/** The line that `--json` ends with. Where ratios share a key, it has the worst of them. */
export const ratiosLine = (rows: ReadonlyArray<RowResult>): string => {
  const ratios: Record<string, number> = {}
  for (const { key, value } of rows.flatMap((row) => row.ratios)) ratios[key] = Math.min(value, ratios[key] ?? value)
  return JSON.stringify({ ratios })
}
