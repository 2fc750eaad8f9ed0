/**
 * When a schedule fires. Libraries differ on steps, on joining the two fields of days and on clock changes, and a stored
 * schedule must keep its meaning. So Effect's `Cron` finds every tick, and Croner only the dates of movable days.
 */
import { InvalidRequest } from "@pinwork/domain"
import { Cron as Croner } from "croner"
import * as Cron from "effect/Cron"
import * as DateTime from "effect/DateTime"
import * as Option from "effect/Option"
import * as Result from "effect/Result"
import * as CronFields from "./cronFields.ts"

const dayMs = 86_400_000

const isWildcard = ({ plain }: CronFields.Field): boolean => plain[0]?.startsWith("*") ?? false

/** An expression without its movable days. */
const plainPart = (fields: CronFields.Fields, zone: DateTime.TimeZone | string): Cron.Cron => {
  const { second, minute, hour, day, month, weekday } = fields
  const expression = [second, minute, hour, day, month, weekday].map(({ plain }) => plain.join(",") || "*").join(" ")
  // As in cron itself, an expression is an interval, and not a fixed time, if its minute or hour is a wildcard.
  return Cron.parseUnsafe(expression, zone, {
    onDstOverlap: isWildcard(minute) || isWildcard(hour) ? "both" : "earlier"
  })
}

/** The dates on which an expression fires, each as its midnight in UTC. */
const datesOf = ({ day, month, weekday }: CronFields.Fields, cron: Cron.Cron): Croner => {
  // Effect has no values for a field that takes them all.
  const spell = ({ plain, movable }: CronFields.Field, values: ReadonlySet<number>): string =>
    plain.length > 0 && values.size === 0 ? "*" : [...values, ...movable].join(",")
  return new Croner(`0 0 ${spell(day, cron.days)} ${spell(month, cron.months)} ${spell(weekday, cron.weekdays)}`, {
    utcOffset: 0,
    domAndDow: isWildcard(day) || isWildcard(weekday)
  })
}

const next = (fields: CronFields.Fields, zone: DateTime.TimeZone | string, after: Date): Date | undefined => {
  const cron = plainPart(fields, zone)
  if (fields.day.movable.length + fields.weekday.movable.length === 0) {
    // Effect throws when it finds no tick.
    return Result.getOrUndefined(Result.try(() => Cron.next(cron, after)))
  }

  // In any zone, a date starts less than one day before its midnight in UTC, and ends less than two days after.
  const dates = datesOf(fields, cron)
  for (let date = dates.nextRun(new Date(+after - 2 * dayMs)); date !== null; date = dates.nextRun(date)) {
    const onDate = { days: [date.getUTCDate()], months: [date.getUTCMonth() + 1], weekdays: [] }
    const tick = Cron.next(
      Cron.make({ ...cron, ...onDate, tz: Option.getOrUndefined(cron.tz) }),
      Math.max(+after, +date - dayMs)
    )
    if (+tick < +date + 2 * dayMs) return tick
  }
  return undefined
}

/** The first tick after a time. In an hour that the clocks repeat, an interval goes on and a fixed time fires once. */
export const nextTick = (cron: string, timeZone: string, after: Date): Result.Result<Date, InvalidRequest> => {
  const zone = Option.getOrUndefined(DateTime.zoneMakeNamed(timeZone))
  const tick = Result.flatMap(CronFields.read(cron), (fields) =>
    Result.fromNullishOr(next(fields, zone ?? "UTC", after), () => ["It names a day that never comes"])
  )
  if (Result.isSuccess(tick) && zone !== undefined) return Result.succeed(tick.success)
  const issues = [
    ...(Result.isFailure(tick) ? tick.failure.map((message) => ({ path: "/cron", message })) : []),
    ...(zone === undefined
      ? [{ path: "/timeZone", message: 'Expected an IANA time zone, such as "Europe/Berlin"' }]
      : [])
  ]
  return Result.fail(new InvalidRequest({ issues }))
}
