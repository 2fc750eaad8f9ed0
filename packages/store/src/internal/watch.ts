/** Follows the config that a ref has for a subject. */
import { type InvalidRequest, Issue, type NotFound, type Rollout, type Sum } from "@pinwork/domain"
import { Database, type RowDecodeError } from "@pinwork/postgres"
import { inRealTime } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Stream from "effect/Stream"
import * as Documents from "./documents.ts"
import type { ReadOptions, SubjectReader } from "./subjects.ts"

/** Why a watch cannot start. Once it has given a value, it does not fail. */
export type WatchError = InvalidRequest | NotFound | RowDecodeError

const intervalMs = 500

// All of a process's watchers wake at the same moments, and so share a query.
const untilNextLook = inRealTime(Effect.suspend(() => Effect.sleep(intervalMs - (Date.now() % intervalMs))))

/** The ref's current config, and then each other one that it comes to have. */
export const watch = <S extends Sum.Any>(
  reader: SubjectReader,
  sum: S,
  ref: string,
  options: ReadOptions | undefined
): Stream.Stream<Rollout.Head & { readonly value: Sum.Type<S> }, WatchError> =>
  Stream.suspend(() => {
    /** The addresses of the last config that was read, and of the last that was given out. */
    let seen: string | null | undefined
    let given: string | undefined
    let failing = false

    const warn = (message: string) => Effect.logWarning(Issue.printable(`Watching ref "${ref}": ${message}`))
    const decode = (head: Rollout.Head) => Result.map(Documents.toValue(sum, head), (value) => ({ ...head, value }))

    const first = Effect.gen(function* () {
      const head = yield* reader.head(ref, options)
      seen = head.address
      const own = decode(head)
      if (Result.isSuccess(own)) return own.success
      // A candidate that does not decode must not keep a process from starting.
      const stable = yield* Effect.fromResult(decode(yield* reader.head(ref, { app: options?.app })))
      return yield* Effect.as(warn(`using the stable config. ${own.failure.message}`), stable)
    })

    const changed = Effect.gen(function* () {
      const address = yield* reader.address(ref, options)
      if (address === seen) return undefined
      const head = address === null ? undefined : yield* reader.head(ref, options)
      seen = head?.address ?? null
      if (head === undefined) return yield* Effect.as(warn("it is gone, so its last config is kept"), undefined)
      const next = decode(head)
      if (Result.isSuccess(next)) return next.success
      return yield* Effect.as(warn(`keeping the last good config. ${next.failure.message}`), undefined)
    }).pipe(Effect.catchTag("NotFound", () => Effect.undefined))

    const look = Effect.suspend(() => (given === undefined ? first : changed)).pipe(
      Effect.tap(() => Effect.sync(() => (failing = false))),
      Effect.catchTag("SqlError", (error) => {
        const known = failing
        failing = true
        return known ? Effect.undefined : Effect.as(warn(`trying again. ${Database.explain(error)}`), undefined)
      }),
      Effect.withTracerEnabled(false)
    )

    return Stream.fromEffectRepeat(
      Effect.gen(function* () {
        while (true) {
          if (given !== undefined || failing) yield* untilNextLook
          const current = yield* look
          if (current === undefined || current.address === given) continue
          given = current.address
          return current
        }
      })
    )
  })
