import * as Config from "effect/Config"
import * as Effect from "effect/Effect"

/** One kind of value: what it is in words, and how to read it. `read` gives undefined for text that is not one. */
export interface Kind<A> {
  readonly expected: string
  readonly read: (text: string) => A | undefined
}

/**
 * The first of these variables that has a value of a kind. As OpenTelemetry specifies, an empty one is unset, and one
 * that cannot be used is passed over with a warning. The warning leaves out the value, which may be a secret.
 */
export const first = Effect.fnUntraced(function* <A>(
  kind: Kind<A>,
  ...names: ReadonlyArray<string>
): Effect.fn.Return<A | undefined> {
  for (const name of names) {
    const text = (yield* Effect.orDie(Config.withDefault(Config.String(name), ""))).trim()
    if (text === "") continue
    const value = kind.read(text)
    if (value !== undefined) return value
    yield* Effect.logWarning(`${name} is ignored: expected ${kind.expected}`)
  }
  return undefined
})

/** Any text. */
export const text: Kind<string> = { expected: "text", read: (given) => given }

/** One of these words, in any case. */
export const oneOf = <const Word extends string>(...words: ReadonlyArray<Word>): Kind<Word> => ({
  expected: `one of ${words.join(", ")}`,
  read: (given) => words.find((word) => word === given.toLowerCase())
})

/** True or false, in any case, or another usual word for them. */
export const flag: Kind<boolean> = {
  expected: "true or false",
  read: (given) =>
    /^(?:true|yes|y|on|1)$/i.test(given) ? true : /^(?:false|no|n|off|0)$/i.test(given) ? false : undefined
}

/** A count, or a number of milliseconds. */
export const whole = (least: number): Kind<number> => ({
  expected: `a whole number from ${least} to ${2 ** 31 - 1}`,
  read: (given) =>
    /^\d+$/.test(given) && Number(given) >= least && Number(given) < 2 ** 31 ? Number(given) : undefined
})

/** A share of a whole. */
export const ratio: Kind<number> = {
  expected: "a number from 0 to 1",
  read: (given) => (Number(given) >= 0 && Number(given) <= 1 ? Number(given) : undefined)
}

/** A collector's URL, with `path` added to its own. `fetch` takes no login in a URL, and would log it. */
export const endpoint = (path = ""): Kind<string> => ({
  expected: "an http or https URL with no login in it",
  read: (given) => {
    const url = /^https?:\/\//i.test(given) && URL.canParse(given) ? new URL(given) : undefined
    if (url === undefined || url.username !== "" || url.password !== "") return undefined
    if (path !== "") url.pathname = url.pathname.replace(/\/?$/, path)
    return url.href
  }
})

const pairs = (
  accept: (entries: Array<[string, string]>) => Readonly<Record<string, string>>
): Kind<Readonly<Record<string, string>>> => ({
  expected: "key=value pairs with commas between them, and other special characters percent-encoded",
  read: (given) => {
    const members = given.split(",").filter((member) => member.trim() !== "")
    if (!members.every((member) => /^\s*[^=\s][^=]*=/.test(member))) return undefined
    const decode = (part: string): string => decodeURIComponent(part.trim())
    try {
      return accept(
        members.map((member) => [
          decode(member.slice(0, member.indexOf("="))),
          decode(member.slice(member.indexOf("=") + 1))
        ])
      )
    } catch {
      return undefined
    }
  }
})

/** A resource's attributes. */
export const attributes = pairs(Object.fromEntries)

/** HTTP headers, each of which can be sent. */
export const headers = pairs((entries) => Object.fromEntries(new Headers(entries)))

/** A setting that is not supported, whatever its value. */
export const unsupported = (advice: string): Kind<never> => ({
  expected: `it to be unset. ${advice}`,
  read: () => undefined
})
