/** Gathers what one attempt reports, so that its handler never waits for the database. */
import { InvalidRequest, Limits } from "@pinwork/domain"
import { describeError } from "@pinwork/domain/internal"
import * as Effect from "effect/Effect"
import type * as Fiber from "effect/Fiber"
import * as Result from "effect/Result"
import type { LeaseRef } from "../run/LeaseRef.ts"
import { toJson } from "../settle/Settlement.ts"
import { hasNews, type Line, lineOf, type Report, reportOf } from "./write.ts"

/** However much a handler reports, its job is written this often at most. */
const gatherMs = 250

/** Starts to write a report. */
export type Send = (report: Report) => Fiber.Fiber<unknown, unknown>

/** The progress and the log lines of one attempt that have not been written yet. */
export class Reporter {
  readonly #ref: LeaseRef
  readonly #attempt: number
  readonly #send: Send
  #progress: string | undefined
  #lines: Array<Line> = []
  #timer: NodeJS.Timeout | undefined
  #writing = false
  #onWritten: (() => void) | undefined

  constructor(ref: LeaseRef, attempt: number, send: Send) {
    this.#ref = ref
    this.#attempt = attempt
    this.#send = send
  }

  /** Replaces the job's progress. */
  progress(value: unknown): Effect.Effect<void, InvalidRequest> {
    return Effect.suspend(() =>
      Result.try({
        try: () => toJson(value),
        catch: (error) => InvalidRequest.at("/progress", describeError(error))
      }).pipe(
        Result.flatMap((progress) => reportOf(this.#ref, { progress })),
        Result.map(({ progress }) => {
          if (this.#onWritten !== undefined) return
          this.#progress = progress
          this.#writeSoon()
        }),
        Effect.fromResult
      )
    )
  }

  /** Adds a line. */
  log(level: string, message: string): void {
    if (this.#onWritten !== undefined) return
    if (this.#lines.push(lineOf(level, message)) > Limits.logLines) this.#lines.shift()
    this.#writeSoon()
  }

  /** Takes no more, and calls back once the rest is written: at once, for a handler that reported nothing. */
  close(onWritten: () => void): void {
    this.#onWritten = onWritten
    if (!this.#writing) this.#write()
  }

  #writeSoon(): void {
    if (!this.#writing) this.#timer ??= setTimeout(() => this.#write(), gatherMs).unref()
  }

  #write(): void {
    clearTimeout(this.#timer)
    this.#timer = undefined
    const report = { ref: this.#ref, attempt: this.#attempt, progress: this.#progress, lines: this.#lines }
    if (!hasNews(report)) return this.#onWritten?.()
    this.#progress = undefined
    this.#lines = []
    this.#writing = true
    this.#send(report).addObserver(() => {
      this.#writing = false
      if (this.#onWritten === undefined) this.#writeSoon()
      else this.#write()
    })
  }
}
