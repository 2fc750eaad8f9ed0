/** Puts what was thrown into words, with all that lies behind it: "fetch failed" says little without its causes. */
import * as Formatter from "effect/Formatter"
import * as Predicate from "effect/Predicate"

/** Causes may form a circle, and an `AggregateError` may hold thousands. */
const maxErrors = 20

const codeOf = (error: Error): string | undefined =>
  Predicate.hasProperty(error, "code") && (Predicate.isString(error.code) || Predicate.isNumber(error.code))
    ? String(error.code)
    : undefined

/** The errors that one stands for: those of an `AggregateError`, or the two that a failing `using` leaves. */
const partsOf = (error: Error): ReadonlyArray<unknown> => {
  if (error.name === "SuppressedError" && "error" in error && "suppressed" in error)
    return [error.suppressed, error.error]
  const isAggregate = error instanceof AggregateError || error.name === "AggregateError"
  return isAggregate && "errors" in error && Array.isArray(error.errors) ? error.errors : []
}

const headOf = (error: Error, hasParts: boolean): string => {
  if (error.message === "") return hasParts ? error.name : `${error.name} ${Formatter.formatJson(error)}`
  const code = codeOf(error)
  return `${error.name}: ${error.message}${code === undefined || error.message.includes(code) ? "" : ` (${code})`}`
}

/** One line, unless a message has several. `ownWords` may speak for an error and its causes. */
export const describeError = (thrown: unknown, ownWords?: (error: unknown) => string | undefined): string => {
  const seen = new Set<unknown>()
  let left = maxErrors

  const describe = (error: unknown): string => {
    left--
    const own = Predicate.isString(error) ? error : ownWords?.(error)
    if (own !== undefined) return own
    if (!Predicate.isError(error)) return Formatter.format(error)
    seen.add(error)

    const parts = partsOf(error)
    const listed: Array<string> = []
    while (left > 0 && listed.length < parts.length) listed.push(describe(parts[listed.length]))
    if (listed.length < parts.length) listed.push(`${parts.length - listed.length} more`)

    const text = headOf(error, parts.length > 0) + (parts.length > 0 ? ` [${listed.join(" | ")}]` : "")
    const follows = left > 0 && error.cause !== undefined && !seen.has(error.cause)
    return follows ? `${text}; caused by ${describe(error.cause)}` : text
  }
  return describe(thrown)
}

/** The frames of a stack trace, from the line break before the first. */
export const framesOf = (stack: string): string => /\n {4}at .*/s.exec(stack)?.[0] ?? ""
