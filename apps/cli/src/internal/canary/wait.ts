/** Follows canaries to their ends, for a person at a terminal and for a pipeline's log. */
import { type Canary, Issue } from "@pinwork/domain"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import type { Api } from "../ClientFlags.ts"
import { CommandError } from "../CommandError.ts"
import { progress } from "../progress.ts"
import { heading, line } from "./show.ts"

type Canaries = ReadonlyArray<Canary.Canary>

const pollMs = 500

/** How often a log that cannot be redrawn gets a line, when no step has changed. */
const logEveryMs = 10_000

/** The server may well restart during a deploy, and the canary goes on meanwhile. */
const throughOutages = <A, E extends { readonly _tag: string }>(read: Effect.Effect<A, E>): Effect.Effect<A, E> =>
  Effect.retry(read, {
    while: (error: E) => ["overloaded", "unavailable", "HttpClientError"].includes(error._tag),
    schedule: Schedule.spaced("1 second"),
    times: 300
  })

const isRunning = ({ state }: Canary.Canary): boolean => state === "running"

/** Gives the canaries as they ended. Progress goes to standard error, so that standard output has only the result. */
export const untilEnded = Effect.fnUntraced(function* (api: Api, app: string, started: Canaries) {
  const draw = yield* progress
  const told = new Map<string, string>()
  const again = (canary: Canary.Canary) =>
    isRunning(canary)
      ? throughOutages(api.canaries.get({ params: { app, ref: canary.ref }, query: { id: canary.id } }))
      : Effect.succeed(canary)

  for (let canaries = started, loggedAt = performance.now(); ;) {
    const running = canaries.filter(isRunning)
    if (running.length === 0) return canaries
    for (const canary of running) {
      const news = Issue.printable(`${heading(canary)}${canary.reason === null ? "" : `. ${canary.reason}`}`)
      if (told.get(canary.id) !== news) yield* Console.error(process.stderr.isTTY ? `\r\x1b[K${news}` : news)
      told.set(canary.id, news)
    }
    draw(running.map(line).join(" | "))
    if (!process.stderr.isTTY && performance.now() - loggedAt >= logEveryMs) {
      loggedAt = performance.now()
      yield* Console.error(running.map(line).join("\n"))
    }
    canaries = yield* Effect.delay(Effect.forEach(canaries, again, { concurrency: 8 }), pollMs)
  }
}, Effect.scoped)

/** Fails unless every canary was promoted. */
export const requirePromoted = (canaries: Canaries): Effect.Effect<void, CommandError> => {
  const [first, ...others] = canaries.filter(({ state }) => state !== "promoted").map(heading)
  return first === undefined ? Effect.void : Effect.fail(new CommandError({ message: [first, ...others].join(". ") }))
}
