/** A ref's `ETag` starts with its rollout's number, so that `If-Match` becomes an `expect`, checked under the lock. */
import type { HttpServerRequest } from "effect/http/HttpServerRequest"
import { fingerprint } from "./responses.ts"

interface Named {
  readonly app: string
  readonly ref: string
}

/** How the tags of one rollout of a ref start. */
export const prefix = ({ app, ref }: Named, number: number): string =>
  `${number}.${fingerprint(`${app}/${ref}/${number}`).slice(0, 8)}.`

/**
 * The rollout that a request's `If-Match` expects: the newest that it names, since no other can be current. It is 0 if
 * there is no strong tag of this ref, and undefined if any rollout will do.
 */
export const expected = ({ headers }: HttpServerRequest, named: Named): number | undefined => {
  const tags = headers["if-match"]?.split(",").map((tag) => tag.trim())
  if (tags === undefined || tags.includes("*")) return undefined
  const numbers = tags.map((tag) => {
    const number = Number(/^"(\d{1,10})\./.exec(tag)?.[1] ?? 0)
    return tag.startsWith(`"${prefix(named, number)}`) ? number : 0
  })
  return Math.max(...numbers)
}
