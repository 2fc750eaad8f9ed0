/** The results as an SVG. It paints its own background, so that it reads on a page of either colour. */
import * as Arr from "effect/Array"
import { median } from "../harness/statistics.ts"
import { amount } from "./format.ts"
import type { Course, Figure, Moment, RowResult } from "./Results.ts"

/** A drawing in the space of one column. */
interface Panel {
  readonly height: number
  readonly marks: ReadonlyArray<string>
}

const [column, margin, labels, line] = [480, 20, 150, 20]

const style = `
  text { font: 12px system-ui, sans-serif; fill: #1f2328 }
  .title { font-weight: 600; font-size: 13px }
  .note { fill: #59636e }
  .page { fill: #ffffff }
  .band { fill: #8c959f; opacity: 0.18 }
  @media (prefers-color-scheme: dark) {
    text { fill: #e6edf3 }
    .note { fill: #9198a1 }
    .page { fill: #0d1117 }
  }`

const colours: Partial<Record<string, string>> = {
  Pinwork: "#2f81f7",
  "graphile-worker": "#d4760a",
  "pg-boss": "#1f9e89",
  PersistedQueue: "#b866c9",
  BullMQ: "#d1495b",
  "BullMQ, durable": "#d1495b",
  "BullMQ on Postgres": "#d1495b"
}
const colourOf = (contestant: string) => colours[contestant] ?? "#8c959f"

const escaped = (words: string) => words.replaceAll("&", "&amp;").replaceAll("<", "&lt;")
const text = (x: number, y: number, words: string, kind = "label") =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" class="${kind}">${escaped(words)}</text>`
const heading = (title: string, note: string) => [text(0, 14, title, "title"), text(0, 31, note, "note")]

const bars = (title: string, figures: Arr.NonEmptyReadonlyArray<Figure>): Panel => {
  const { unit, better } = figures[0].metric
  const longest = Math.max(...figures.map(({ samples }) => median(samples)))
  const marks = figures.flatMap(({ contestant, samples }, index) => {
    const y = 40 + index * line
    const width = Math.max(1, (median(samples) / longest) * (column - labels - 60))
    return [
      text(0, y + 11, contestant),
      `<rect x="${labels}" y="${y}" width="${width.toFixed(1)}" height="14" rx="2" fill="${colourOf(contestant)}"/>`,
      text(labels + width + 6, y + 11, amount(median(samples)))
    ]
  })
  return { height: 40 + figures.length * line, marks: [...heading(title, `${unit}; ${better} is better`), ...marks] }
}

const lines = (title: string, courses: ReadonlyArray<Course>, read: (moment: Moment) => number): Panel => {
  const [left, top, width, height] = [50, 46, column - 180, 110]
  const all = courses.flatMap(({ moments }) => moments)
  const [end, peak] = [Math.max(...all.map(({ second }) => second)), Math.max(1, ...all.map(read))]
  const point = (moment: Moment) =>
    `${(left + (moment.second / end) * width).toFixed(1)},${(top + height * (1 - read(moment) / peak)).toFixed(1)}`
  const marks = courses.flatMap(({ contestant, moments }, index) => [
    `<polyline points="${moments.map(point).join(" ")}" fill="none" stroke="${colourOf(contestant)}" stroke-width="2"/>`,
    `<circle cx="${left + width + 16}" cy="${top + 6 + index * line}" r="4" fill="${colourOf(contestant)}"/>`,
    text(left + width + 25, top + 10 + index * line, contestant)
  ])
  return {
    height: top + height + line,
    marks: [
      ...heading(title, `over ${Math.round(end)} s; a snapshot is held in the shaded half`),
      `<rect x="${left + width / 4}" y="${top}" width="${width / 2}" height="${height}" class="band"/>`,
      text(0, top + 4, amount(peak), "note"),
      text(0, top + height + 4, "0", "note"),
      ...marks
    ]
  }
}

const panelsOf = ({ title, figures, ratios, courses }: RowResult): ReadonlyArray<Panel> => {
  if (courses !== undefined) {
    return [
      lines("Steady load: jobs a second", courses, ({ rate }) => rate),
      lines("Steady load: backlog in jobs", courses, ({ backlog }) => backlog),
      lines("Steady load: job table in MB", courses, ({ tableBytes }) => tableBytes / 1e6),
      lines("Steady load: database in MB", courses, ({ databaseBytes }) => databaseBytes / 1e6)
    ]
  }
  const byUnit = Object.values(Arr.groupBy(figures, ({ metric }) => metric.unit))
  return byUnit
    .slice(0, ratios.length)
    .filter(([{ metric }]) => !metric.unit.includes("CPU"))
    .map((own) => bars(title, own))
}

const hasPeer = ({ figures, courses = [] }: RowResult): boolean =>
  [...figures, ...courses].some(({ contestant }) => contestant !== "Pinwork" && contestant in colours)

/** Draws the rows in which another queue takes part, two panels abreast. */
export const chart = (rows: ReadonlyArray<RowResult>): string => {
  let y = margin
  const groups = Arr.chunksOf(rows.filter(hasPeer).flatMap(panelsOf), 2).flatMap((pair) => {
    const top = y
    y += Math.max(...pair.map(({ height }) => height)) + margin
    return pair.map(
      ({ marks }, side) => `<g transform="translate(${margin + side * (column + margin)} ${top})">${marks.join("")}</g>`
    )
  })
  const width = 2 * column + 3 * margin
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${y}" viewBox="0 0 ${width} ${y}" role="img">`,
    "<title>Pinwork beside its peers</title>",
    `<style>${style}\n</style>`,
    `<rect width="${width}" height="${y}" rx="6" class="page"/>`,
    ...groups,
    "</svg>\n"
  ].join("\n")
}
