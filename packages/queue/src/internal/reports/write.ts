/** Writes progress and log lines, for workers in this process and remote ones alike. */
import { InvalidRequest, Issue, Lease, Limits } from "@pinwork/domain"
import { Batcher, ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import type { LeaseRef } from "../run/LeaseRef.ts"
import { cleanText } from "../settle/Settlement.ts"

/** A log line, as it is stored but for its attempt. */
export interface Line {
  readonly at: string
  readonly level: string
  readonly message: string
}

/** What is new about one attempt. `progress` is JSON text. */
export interface Report {
  readonly ref: LeaseRef
  readonly attempt?: number
  readonly progress: string | undefined
  readonly lines: ReadonlyArray<Line>
}

/** A line that is logged now. Its text is cleaned and cut, never refused. */
export const lineOf = (level: string, message: string): Line => ({
  at: new Date().toISOString(),
  level,
  message: cleanText(message, Limits.logLineBytes)
})

const decode = Schema.decodeUnknownResult(Lease.Report, { errors: "all" })

/** Checks what a worker tells about its lease. */
export const reportOf = (ref: LeaseRef, told: unknown): Result.Result<Report, InvalidRequest> =>
  Result.mapBoth(decode(told), {
    onFailure: ({ issue }) => new InvalidRequest({ issues: Issue.fromSchema(issue, told) }),
    onSuccess: ({ progress, logs = [] }) => ({
      ref,
      progress: progress === undefined ? undefined : JSON.stringify(progress),
      lines: logs.map((message) => lineOf("info", message))
    })
  })

/** Whether a report has anything to write. */
export const hasNews = ({ progress, lines }: Pick<Report, "progress" | "lines">): boolean =>
  progress !== undefined || lines.length > 0

/** Makes the batcher that writes reports. */
export const makeWriteReport = Effect.flatMap(ownSql, (sql) =>
  Batcher.make({
    run: (reports: ReadonlyArray<Report>, execute) => {
      const rows = reports.map(({ ref: { appId, id, lease }, ...news }) => ({ app_id: appId, id, lease, ...news }))
      return Effect.as(execute(sql`SELECT pinwork.report_jobs(${JSON.stringify(rows)}::jsonb)`), reports)
    },
    weigh: ({ progress = "", lines }) => lines.reduce((sum, { message }) => sum + message.length, progress.length),
    concurrency: 1
  })
)
