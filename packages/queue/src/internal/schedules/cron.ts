import { InvalidRequest } from "@pinwork/domain"
import * as Cron from "effect/Cron"
import * as DateTime from "effect/DateTime"
import * as Option from "effect/Option"
import * as Result from "effect/Result"

const macros = new Map([
  ["@hourly", "0 * * * *"],
  ["@daily", "0 0 * * *"],
  ["@midnight", "0 0 * * *"],
  ["@weekly", "0 0 * * 0"],
  ["@monthly", "0 0 1 * *"],
  ["@yearly", "0 0 1 1 *"],
  ["@annually", "0 0 1 1 *"]
])

/** As in cron itself, an expression is an interval, and not a fixed time, if its minute or hour is a wildcard. */
const isInterval = (expression: string): boolean =>
  expression
    .split(/\s+/)
    .slice(-5, -3)
    .some((field) => field.startsWith("*"))

/** The first tick after a time. In an hour that the clocks repeat, an interval goes on and a fixed time fires once. */
export const nextTick = (cron: string, timeZone: string, after: Date): Result.Result<Date, InvalidRequest> => {
  const zone = DateTime.zoneMakeNamed(timeZone)
  const expression = macros.get(cron.trim()) ?? cron.trim()
  const onDstOverlap = isInterval(expression) ? "both" : "earlier"
  const next = Cron.parse(
    expression,
    Option.getOrElse(zone, () => "UTC"),
    { onDstOverlap }
  ).pipe(
    Result.mapError(
      ({ message }) => `${message}. Expected five fields, or six with seconds first, as in "30 9 * * 1-5"`
    ),
    Result.flatMap((parsed) =>
      Result.try({ try: () => Cron.next(parsed, after), catch: () => "It names a day that never comes" })
    )
  )
  if (Result.isSuccess(next) && Option.isSome(zone)) return Result.succeed(next.success)
  const issues = [
    ...(Result.isFailure(next) ? [{ path: "/cron", message: next.failure }] : []),
    ...(Option.isNone(zone)
      ? [{ path: "/timeZone", message: 'Expected an IANA time zone, such as "Europe/Berlin"' }]
      : [])
  ]
  return Result.fail(new InvalidRequest({ issues }))
}
