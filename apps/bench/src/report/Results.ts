/** What the bench measured, as it is kept in `performance.json`. */
import * as Schema from "effect/Schema"

/** What a score counts. */
export const Metric = Schema.Struct({ unit: Schema.String, better: Schema.Literals(["higher", "lower"]) })
export type Metric = typeof Metric.Type

/** One contestant's scores, a sample for each turn. */
export const Figure = Schema.Struct({
  metric: Metric,
  contestant: Schema.String,
  settings: Schema.String,
  samples: Schema.Array(Schema.Finite)
})
export type Figure = typeof Figure.Type

/** Pinwork's median over another's, higher being better. */
export const Ratio = Schema.Struct({
  key: Schema.String,
  label: Schema.String,
  against: Schema.String,
  value: Schema.Finite,
  target: Schema.Finite
})
export type Ratio = typeof Ratio.Type

/** How a queue stood at one moment of steady load. `rate` is the jobs a second since the moment before. */
export const Moment = Schema.Struct({
  second: Schema.Finite,
  phase: Schema.Literals(["before", "held", "after"]),
  rate: Schema.Finite,
  backlog: Schema.Finite,
  longestWaitMs: Schema.Finite,
  tableBytes: Schema.Finite,
  databaseBytes: Schema.Finite
})
export type Moment = typeof Moment.Type

/** One contestant's course through steady load. */
export const Course = Schema.Struct({
  contestant: Schema.String,
  settings: Schema.String,
  moments: Schema.Array(Moment)
})
export type Course = typeof Course.Type

/** What a row found. `workload` gives the sizes that it ran at. */
export const Findings = Schema.Struct({
  workload: Schema.String,
  figures: Schema.Array(Figure),
  ratios: Schema.Array(Ratio),
  courses: Schema.optionalKey(Schema.Array(Course))
})
export type Findings = typeof Findings.Type

/** A row's findings, with when and on what they were measured. */
export const RowResult = Schema.Struct({
  key: Schema.String,
  title: Schema.String,
  measuredAt: Schema.String,
  setup: Schema.String,
  seconds: Schema.Finite,
  ...Findings.fields
})
export type RowResult = typeof RowResult.Type

/** The results file. */
export const Results = Schema.Struct({ rows: Schema.Array(RowResult) })
