/** The kinds of value that flags and arguments take, each read from text. */
import { Issue, Job, Name, StrictJson } from "@pinwork/domain"
import * as Duration from "effect/Duration"
import * as Redacted from "effect/Redacted"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"

/** How to read one kind of value. A failure says what was expected, and never repeats the text: it may be a secret. */
export interface Value<A> {
  /** Stands for the value in help. */
  readonly label: string
  readonly read: (text: string) => Result.Result<A, string>
}

/** Text that a schema accepts. */
export const of = <A>(label: string, schema: Schema.Decoder<A>): Value<A> => ({
  label,
  read: (text) =>
    Result.mapError(Schema.decodeUnknownResult(schema)(text), ({ issue }) =>
      Issue.summarize(Issue.fromSchema(issue, text))
    )
})

/** Any text. */
export const text = (label: string): Value<string> => ({ label, read: Result.succeed })

/** Text that is kept out of logs. */
export const secret = (label: string): Value<Redacted.Redacted> => ({
  label,
  read: (text) => Result.succeed(Redacted.make(text))
})

/** A JSON value. */
export const json: Value<Schema.Json> = {
  label: "JSON",
  read: (text) => Result.mapError(StrictJson.parse(text), ({ issues }) => `Expected JSON: ${Issue.summarize(issues)}`)
}

/** The name of an application, ref or queue. */
export const name: Value<string> = of("NAME", Name)

/** Several values, with commas between them. */
export const list = <A>(item: Value<A>): Value<ReadonlyArray<A>> => ({
  label: `${item.label},…`,
  read: (text) => Result.all(text.split(",").map((part) => item.read(part.trim())))
})

/** One of a few words. */
export const choice = <const A extends string>(words: ReadonlyArray<A>): Value<A> => ({
  label: words.join("|"),
  read: (text) =>
    Result.fromNullishOr(
      words.find((word) => word === text),
      () => `Expected one of ${words.join(", ")}`
    )
})

/** A whole number within inclusive bounds. */
export const integer = (minimum: number, maximum: number = 2 ** 31 - 1): Value<number> => ({
  label: "N",
  read: (text) =>
    /^-?\d+$/.test(text) && Number(text) >= minimum && Number(text) <= maximum
      ? Result.succeed(Number(text))
      : Result.fail(`Expected a whole number from ${minimum} to ${maximum}`)
})

/** A kind, with its version after an `@` unless that is 1. */
export const shape: Value<{ readonly kind: string; readonly version: number }> = {
  label: "KIND[@N]",
  read: (text) => {
    const [, kind = text, version = "1"] = /^(.*)@(.*)$/.exec(text) ?? []
    return Result.all({ kind: of("", Job.Kind).read(kind), version: integer(1).read(version) })
  }
}

const unitMs: Partial<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 }

const century = 36_500 * 86_400_000

/** A length of time with its unit, such as `30s` or `14d`, in milliseconds and within inclusive bounds. */
export const milliseconds = (minimum: number = 0, maximum: number = century): Value<number> => ({
  label: "TIME",
  read: (text) => {
    const [, amount, unit = ""] = /^(\d+)(ms|[smhd])$/.exec(text === "0" ? "0s" : text) ?? []
    const ms = Number(amount) * (unitMs[unit] ?? Number.NaN)
    if (Number.isNaN(ms)) return Result.fail("Expected a time with its unit, such as 500ms, 30s, 15m, 12h or 14d")
    if (ms < minimum) return Result.fail(`Expected at least ${Duration.format(Duration.millis(minimum))}`)
    if (ms > maximum) return Result.fail(`Expected at most ${Duration.format(Duration.millis(maximum))}`)
    return Result.succeed(ms)
  }
})

/** A bearer token. Space around it is dropped, since a secret read from a file often ends in a newline. */
export const token: Value<Redacted.Redacted> = {
  label: "TOKEN",
  read: (text) =>
    /^[!-~]+$/.test(text.trim())
      ? Result.succeed(Redacted.make(text.trim()))
      : Result.fail("Expected printable ASCII with no spaces")
}

/** The base URL of an HTTP server. */
export const httpUrl: Value<URL> = {
  label: "URL",
  read: (text) => {
    const url = URL.canParse(text) ? new URL(text) : undefined
    if (url === undefined || !/^https?:$/.test(url.protocol)) return Result.fail("Expected an http:// or https:// URL")
    return url.username === "" && url.password === ""
      ? Result.succeed(url)
      : Result.fail("Expected a URL with no user or password: pass a token with --token")
  }
}
