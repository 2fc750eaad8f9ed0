import { expect, it } from "@effect/vitest"
import { nextTick } from "../src/internal/schedules/cron.ts"

const ticks = (cron, from, count) => {
  let at = new Date(from)
  return Array.from({ length: count }, () =>
    (at = nextTick(cron, "America/New_York", at).success).toISOString().slice(5, 16)
  )
}

it("in the hour that repeats in autumn a fixed time fires once", () => {
  expect(ticks("30 1 * * *", "2026-10-31T12:00Z", 2)).toEqual(["11-01T05:30", "11-02T06:30"])
  expect(ticks("30 1 * * *", "2026-11-01T06:10Z", 1)).toEqual(["11-02T06:30"])
})

it("in the hour that repeats in autumn an interval keeps going", () => {
  expect(ticks("*/30 * * * *", "2026-11-01T05:15Z", 4)).toEqual([
    "11-01T05:30",
    "11-01T06:00",
    "11-01T06:30",
    "11-01T07:00"
  ])
  expect(ticks("@hourly", "2026-11-01T04:15Z", 3)).toEqual(["11-01T05:00", "11-01T06:00", "11-01T07:00"])
})

it("a fixed time in the hour that is skipped in spring still fires once", () => {
  expect(ticks("30 2 * * *", "2026-03-07T12:00Z", 2)).toEqual(["03-08T07:30", "03-09T06:30"])
})

it("an interval crosses the hour that is skipped in spring with no gap and no repeat", () => {
  expect(ticks("*/30 * * * *", "2026-03-08T06:15Z", 4)).toEqual([
    "03-08T06:30",
    "03-08T07:00",
    "03-08T07:30",
    "03-08T08:00"
  ])
})

it.each([
  ["61 * * * *", "UTC", "/cron"],
  ["* * *", "UTC", "/cron"],
  ["0 0 30 2 *", "UTC", "/cron"],
  ["* * * * *", "Mars/Olympus", "/timeZone"]
])("%s in %s is refused at %s", (cron, zone, path) => {
  expect(nextTick(cron, zone, new Date()).failure.issues[0].path).toBe(path)
})
