import * as DateTime from "effect/DateTime"
import * as Schema from "effect/Schema"
import * as SchemaTransformation from "effect/SchemaTransformation"

const rfc3339 =
  /^(\d{4})-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/i

const earliest = Date.parse("0001-01-01T00:00:00.000Z")
const latest = Date.parse("9999-12-31T23:59:59.999Z")

// `Date` reads 30 February as 2 March. The calendar repeats every 400 years, and `Date.UTC` misreads years below 100.
const isRealDay = (year: number, month: number, day: number): boolean =>
  Date.UTC(2000 + (year % 400), month - 1, day) < Date.UTC(2000 + (year % 400), month, 1)

const isRfc3339 = (text: string): boolean => {
  const parts = rfc3339.exec(text)
  return parts !== null && isRealDay(Number(parts[1]), Number(parts[2]), Number(parts[3]))
}

const loose = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(:\d\d(?:[.,]\d+)?)? ?(?:Z|UTC|([+-]\d\d)(?::?(\d\d))?)$/i

/** Respells what databases and other languages print as RFC 3339. Any other text is left as it is. */
const respell = (text: string): string => {
  const [, day, minute, seconds = ":00", offsetHours, offsetMinutes = "00"] = loose.exec(text) ?? []
  const offset = offsetHours === undefined ? "Z" : `${offsetHours}:${offsetMinutes}`
  return day === undefined ? text : `${day}T${minute}${seconds.replace(",", ".")}${offset}`
}

// Outside these years a time could not be written back as RFC 3339.
const Instant = Schema.DateTimeUtc.check(
  Schema.makeFilter(({ epochMilliseconds }) => epochMilliseconds >= earliest && epochMilliseconds <= latest, {
    expected: "a time between the years 1 and 9999"
  })
)

const readAs = (toRfc3339: (text: string) => string): Schema.Codec<DateTime.Utc, string> =>
  Schema.String.check(
    Schema.makeFilter((text) => isRfc3339(toRfc3339(text)), {
      expected: 'an RFC 3339 time with an offset, such as "2030-01-31T09:00:00Z"',
      toJsonSchema: () => ({ format: "date-time" })
    })
  ).pipe(
    Schema.decodeTo(
      Instant,
      SchemaTransformation.transform({
        decode: (text) => DateTime.makeUnsafe(Date.parse(toRfc3339(text).toUpperCase())),
        encode: DateTime.formatIso
      })
    )
  )

/** An instant, to the millisecond. In JSON it is RFC 3339 with an offset; anything else is refused, not guessed. */
export const Timestamp: Schema.Codec<DateTime.Utc, string> = readAs((text) => text)
export type Timestamp = DateTime.Utc

/**
 * An instant in a request, which may also be spelt as psql, Python or `strftime` print it. It still needs an offset.
 * A document is stored as it was sent, and its readers are promised RFC 3339, so its fields take `Timestamp`.
 */
export const TimestampInput: Schema.Codec<DateTime.Utc, string> = readAs(respell)
