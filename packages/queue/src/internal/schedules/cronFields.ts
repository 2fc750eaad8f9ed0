/** Reads a cron expression field by field, so that a fault can be named. */
import * as Arr from "effect/Array"
import * as Cron from "effect/Cron"
import * as Result from "effect/Result"

/** One field as a list of items. */
export interface Field {
  /** Values, ranges and steps, as Effect's `Cron` reads them. */
  readonly plain: ReadonlyArray<string>
  /** Days whose date depends on the month, such as `L` and `1#2`, as Croner reads them. */
  readonly movable: ReadonlyArray<string>
}

/** The fields of an expression. */
export type Fields = { readonly [Name in keyof typeof rules]: Field }

interface Rule {
  readonly name: string
  readonly first: number
  readonly last: number
  readonly names?: ReadonlyArray<string>
  readonly movable?: RegExp
  readonly expected: string
}

const rules = {
  second: { name: "second", first: 0, last: 59, expected: "0 to 59" },
  minute: { name: "minute", first: 0, last: 59, expected: "0 to 59" },
  hour: { name: "hour", first: 0, last: 23, expected: "0 to 23" },
  day: {
    name: "day of the month",
    first: 1,
    last: 31,
    movable: /^(?:LW?|(?:0?[1-9]|[12]\d|3[01])W)$/,
    expected: "1 to 31, L, LW or a day such as 15W"
  },
  month: {
    name: "month",
    first: 1,
    last: 12,
    names: "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split(" "),
    expected: "1 to 12, JAN to DEC"
  },
  weekday: {
    name: "day of the week",
    first: 0,
    last: 6,
    names: "SUN MON TUE WED THU FRI SAT".split(" "),
    movable: /^[0-7](?:#[1-5]|#?L)$/,
    expected: "0 to 7, SUN to SAT, a day such as 1#2 or 5L"
  }
} satisfies Record<string, Rule>

const macros = new Map([
  ["@hourly", "0 * * * *"],
  ["@daily", "0 0 * * *"],
  ["@midnight", "0 0 * * *"],
  ["@weekly", "0 0 * * 0"],
  ["@monthly", "0 0 1 * *"],
  ["@yearly", "0 0 1 1 *"],
  ["@annually", "0 0 1 1 *"]
])

const isPlain = (rule: Rule, item: string): boolean =>
  Result.isSuccess(
    Cron.parse(
      Object.values(rules)
        .map((other) => (other === rule ? item : "*"))
        .join(" ")
    )
  )

/** Spells out a range that goes past the end of its field and starts again, such as `FRI-MON` or `22-2`. */
const unwrap = (rule: Rule, item: string): string => {
  const [, from = "", to = "", step = "1"] = /^(\d+)-(\d+)(?:\/(\d+))?$/.exec(item) ?? []
  if (Number(from) <= Number(to) || !isPlain(rule, `${to}-${from}/${step}`)) return item
  const size = rule.last - rule.first + 1
  return Arr.range(Number(from), Number(to) + size)
    .filter((_, index) => index % Number(step) === 0)
    .map((value) => (value > rule.last ? value - size : value))
    .join(",")
}

const readField = (rule: Rule, text: string): Field & { readonly faults: ReadonlyArray<string> } => {
  const field = { plain: Arr.empty<string>(), movable: Arr.empty<string>(), faults: Arr.empty<string>() }
  // Quartz writes `?` in the field of days that it does not use.
  for (const written of text === "?" && rule.movable !== undefined ? ["*"] : text.split(",")) {
    const numeric = written.toUpperCase().replace(/(?<=^|-)[A-Z]{3}(?=$|[-/#L])/g, (name) => {
      const index = rule.names?.indexOf(name) ?? -1
      return index < 0 ? name : String(rule.first + index)
    })
    const item = unwrap(rule, numeric)
    if (rule.movable?.test(item)) field.movable.push(item)
    else if (isPlain(rule, item)) field.plain.push(item)
    else {
      field.faults.push(
        `The ${rule.name} cannot be ${JSON.stringify(written)}: expected ${rule.expected}, *, a range or a step such as */2`
      )
    }
  }
  return field
}

/** The fields of an expression or a macro, or a sentence for each fault. */
export const read = (expression: string): Result.Result<Fields, ReadonlyArray<string>> => {
  const given = expression.trim()
  const texts = (macros.get(given.toLowerCase()) ?? given).split(/\s+/)
  if (texts.length < 5 || texts.length > 6) {
    const expected = given.startsWith("@")
      ? `one of ${[...macros.keys()].join(", ")}`
      : 'five fields, or six with seconds first, as in "30 9 * * 1-5"'
    return Result.fail([`Expected ${expected}, not ${JSON.stringify(given)}`])
  }
  const fields = {
    second: readField(rules.second, texts.at(-6) ?? "0"),
    minute: readField(rules.minute, texts.at(-5) ?? ""),
    hour: readField(rules.hour, texts.at(-4) ?? ""),
    day: readField(rules.day, texts.at(-3) ?? ""),
    month: readField(rules.month, texts.at(-2) ?? ""),
    weekday: readField(rules.weekday, texts.at(-1) ?? "")
  }
  const faults = Arr.dedupe(Object.values(fields).flatMap((field) => field.faults))
  return faults.length === 0 ? Result.succeed(fields) : Result.fail(faults)
}
