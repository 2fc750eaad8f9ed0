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

it.each([
  ["0 0 L * *", ["01-31T05:00", "02-29T05:00", "03-31T04:00"]],
  ["0 0 15,L * *", ["01-15T05:00", "01-31T05:00", "02-15T05:00"]],
  ["0 9 * * 1#2", ["01-10T14:00", "02-14T14:00", "03-13T13:00"]],
  ["0 9 * * 5L", ["01-28T14:00", "02-25T14:00", "03-31T13:00"]],
  ["0 9 ? * fri#l", ["01-28T14:00"]],
  ["0 9 15W,LW * *", ["01-14T14:00", "01-31T14:00"]],
  ["0 0 12 * * ?", ["01-01T17:00", "01-02T17:00"]],
  ["0 22 * * FRI-SUN", ["01-02T03:00", "01-03T03:00", "01-08T03:00", "01-09T03:00"]],
  ["0 22-2/2 * * *", ["01-02T03:00", "01-02T05:00", "01-02T07:00", "01-03T03:00"]],
  ["0 0 1 DEC-FEB *", ["02-01T05:00", "12-01T05:00", "01-01T05:00"]],
  ["@DAILY", ["01-02T05:00", "01-03T05:00"]]
])("%s fires when its writer meant", (cron, expected) => {
  expect(ticks(cron, "2028-01-01T12:00Z", expected.length)).toEqual(expected)
})

it("a movable day crosses a clock change as any other does", () => {
  expect(ticks("30 2 * 3 0#2", "2026-03-01T00:00Z", 1)).toEqual(["03-08T07:30"])
  expect(ticks("30 1 * * 0#1", "2026-10-31T00:00Z", 2)).toEqual(["11-01T05:30", "12-06T06:30"])
  expect(ticks("0 * * * 0#1", "2026-11-01T04:15Z", 3)).toEqual(["11-01T05:00", "11-01T06:00", "11-01T07:00"])
})

it.each([
  ["0,x * * * *", ['The minute cannot be "x": expected 0 to 59']],
  ["60 0 24 * * *", ['The second cannot be "60"', 'The hour cannot be "24"']],
  ["*/0 ? 32W Mai 1#6", ['minute cannot be "*/0"', 'hour cannot be "?"', '"32W"', '"Mai"', 'week cannot be "1#6"']],
  ["0 0 * * L", ['The day of the week cannot be "L"']],
  ["0 25-2 * * *", ['The hour cannot be "25-2"']],
  ["0 0 12 * * ? 2030", ["Expected five fields, or six"]],
  ["@reboot", ["Expected one of @hourly"]],
  ["0 0 30W 2 *", ["never comes"]],
  ["0 0 */31 * 1#2", ["never comes"]]
])("%s is refused with the field and the text at fault", (cron, messages) => {
  expect(nextTick(cron, "UTC", new Date()).failure.issues).toEqual(
    messages.map((message) => ({ path: "/cron", message: expect.stringContaining(message) }))
  )
})
