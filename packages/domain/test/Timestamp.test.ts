import { expect, it } from "@effect/vitest"
import { Result, Schema } from "effect"
import { Timestamp, TimestampInput } from "../src/Timestamp.ts"

const isAccepted = (text) => Result.isSuccess(Schema.decodeUnknownResult(Timestamp)(text))
const upTo = (last) => Array.from({ length: last + 1 }, (_, n) => String(n).padStart(2, "0"))

it.each([
  ["0001", 365],
  ["0004", 366],
  ["1900", 365],
  ["2000", 366],
  ["2026", 365],
  ["2028", 366],
  ["9999", 365]
])("the year %s has %i days", (year, days) => {
  const times = upTo(13).flatMap((month) => upTo(32).map((day) => `${year}-${month}-${day}T12:00:00.000Z`))
  const accepted = times.filter(isAccepted)
  expect(accepted).toHaveLength(days)
  expect(accepted.map((time) => new Date(time).toJSON())).toEqual(accepted)
})

it.each([
  "2099-01-01 10:00:00+00",
  "2099-01-01 12:00:00.000000+02:00",
  "2099-01-01T15:30:00+0530",
  "2099-01-01 06:30:00 -0330",
  "2099-01-01 10:00:00 UTC",
  "2099-01-01T10:00Z",
  "2099-01-01T11:00:00,000000000+01:00"
])("a request may spell a time as %s, and a document may not", (text) => {
  expect(Schema.encodeSync(TimestampInput)(Schema.decodeSync(TimestampInput)(text))).toBe("2099-01-01T10:00:00.000Z")
  expect(isAccepted(text)).toBe(false)
})

it.each([
  "2099-01-01 10:00:00",
  "2099-01-01 10:00:00 02:00",
  "2099-01-01 10:00:00 IST",
  "2099-01-01 10:00:00+530",
  "2099-01-01 10:00:00+24",
  "2099-02-30 10:00:00+00",
  "2099-01-01+00"
])("%s is refused in a request too", (text) => {
  expect(Schema.decodeResult(TimestampInput)(text).failure.message).toContain("with an offset")
})
