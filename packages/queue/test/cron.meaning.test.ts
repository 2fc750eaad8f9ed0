import { expect, it } from "@effect/vitest"
import { Cron, DateTime, Result } from "effect"
import { seeded } from "../../domain/test/seeded.ts"
import { nextTick } from "../src/internal/schedules/cron.ts"

const hourMs = 3_600_000

/** How release 1 found a tick, or undefined where it refused the expression. */
const released = (expression, zone, after) => {
  const isInterval = expression
    .split(/\s+/)
    .slice(-5, -3)
    .some((field) => field.startsWith("*"))
  const options = { onDstOverlap: isInterval ? "both" : "earlier" }
  return Result.try(() => Cron.next(Cron.parseUnsafe(expression, DateTime.zoneMakeNamedUnsafe(zone), options), after))
    .success
}

// Changes of an hour, half an hour and two hours, at midnight and just before it; a leap day far from UTC; a new year.
const clockChanges = [
  ["America/New_York", "2027-03-14T07:00Z", "2027-11-07T06:00Z"],
  ["Europe/Berlin", "2027-03-28T01:00Z", "2027-10-31T01:00Z"],
  ["Australia/Lord_Howe", "2027-04-03T15:00Z", "2027-10-02T15:30Z"],
  ["Antarctica/Troll", "2027-03-28T01:00Z", "2027-10-31T01:00Z"],
  ["America/Santiago", "2027-04-04T03:00Z", "2027-09-05T04:00Z"],
  ["America/Nuuk", "2027-03-28T01:00Z", "2027-10-31T01:00Z"],
  ["Pacific/Kiritimati", "2028-02-29T00:00Z"],
  ["UTC", "2027-12-31T23:00Z"]
]

const generator = (seed) => {
  const { below, pick } = seeded(seed)
  const field = (values, wildcards) => {
    const value = () => pick(values.split(" "))
    const step = () => pick([1, 2, 3, 5, 7])
    const item = () =>
      pick([
        value,
        value,
        () => `${value()}-${value()}`,
        () => `*/${step()}`,
        () => `${value()}/${step()}`,
        () => `${value()}-${value()}/${step()}`,
        () => "*"
      ])()
    return below(10) < wildcards ? "*" : below(3) === 0 ? `${item()},${item()}` : item()
  }
  return {
    below,
    pick,
    time: () =>
      [...(below(4) === 0 ? [field("0 30 59", 0)] : []), field("0 05 30 45 59", 1), field("0 1 2 3 23", 2)].join(" "),
    day: (wildcards) => field("1 4 7 14 28 31", wildcards),
    month: () => field("1 2 mar Apr 10 NOV 12", 8),
    weekday: (wildcards) => field("0 1 5 6 7 sun Fri SAT", wildcards),
    start: () => {
      const [zone, ...changes] = pick(clockChanges)
      return { zone, after: new Date(Date.parse(pick(changes)) + hourMs - below(pick([3, 3, 30]) * hourMs)) }
    }
  }
}

it("whatever release 1 stored fires at the same instants, across clock changes", () => {
  const { time, day, month, weekday, start } = generator(1)
  let compared = 0
  for (let run = 0; run < 600; run++) {
    const cron = `${time()} ${day(7)} ${month()} ${weekday(6)}`
    const { zone, after: from } = start()
    let after = from
    for (let ticks = 0, tick; ticks < 4 && (tick = released(cron, zone, after)); ticks++, compared++, after = tick) {
      expect(nextTick(cron, zone, after).success, `${cron} in ${zone} after ${after.toJSON()}`).toEqual(tick)
    }
  }
  expect(compared).toBeGreaterThan(1000)
})

// Each movable day, by what it means in a month's list of dates.
const isWorkday = (date) => date.getUTCDay() % 6 !== 0
const nearest = (day) => (dates) =>
  dates[day - 1] &&
  dates.filter(isWorkday).toSorted((a, b) => Math.abs(a - dates[day - 1]) - Math.abs(b - dates[day - 1]))[0]
const nth = (weekday, index) => (dates) => dates.filter((date) => date.getUTCDay() === weekday).at(index)
const movableDays = {
  L: (dates) => dates.at(-1),
  LW: (dates) => dates.findLast(isWorkday),
  "01W": nearest(1),
  "14W": nearest(14),
  "31W": nearest(31)
}
const movableWeekdays = {
  "0#1": nth(0, 0),
  "7#2": nth(0, 1),
  "MON#5": nth(1, 4),
  "6L": nth(6, -1),
  SUNL: nth(0, -1),
  "5#L": nth(5, -1)
}

it("a movable day fires as release 1 would if its dates were written out", () => {
  const { below, pick, time, start } = generator(2)
  let compared = 0
  for (let run = 0; run < 300; run++) {
    const clock = time()
    const { zone, after } = start()
    if (released(`${clock} * * *`, zone, after) === undefined) continue
    const days = [pick(Object.keys(movableDays)), pick([...Object.keys(movableDays), "14"])].slice(below(3))
    const weekdays = [pick([...Object.keys(movableWeekdays), "0"]), pick(Object.keys(movableWeekdays))].slice(
      below(days.length ? 3 : 2)
    )

    const expected = [-1, 0, 1, 2, 3, 4].flatMap((offset) => {
      const [year, month] = [after.getUTCFullYear(), after.getUTCMonth() + offset]
      const dates = Array.from(
        { length: new Date(Date.UTC(year, month + 1, 0)).getUTCDate() },
        (_, n) => new Date(Date.UTC(year, month, n + 1))
      )
      const chosen = [
        ...days.map((item) => (item === "14" ? dates[13] : movableDays[item](dates))),
        ...weekdays.flatMap((item) =>
          item === "0" ? dates.filter((date) => date.getUTCDay() === 0) : movableWeekdays[item](dates)
        )
      ].filter(Boolean)
      if (chosen.length === 0) return []
      return released(
        `${clock} ${chosen.map((date) => date.getUTCDate())} ${dates[0].getUTCMonth() + 1} *`,
        zone,
        after
      )
    })
    const cron = `${clock} ${days.join() || "?"} * ${weekdays.join() || "*"}`
    expect(nextTick(cron, zone, after).success, `${cron} in ${zone} after ${after.toJSON()}`).toEqual(
      new Date(Math.min(...expected))
    )
    compared++
  }
  expect(compared).toBeGreaterThan(150)
})
