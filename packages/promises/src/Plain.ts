/** The types that stand in for Effect's. `internal/convert.ts` does to values what `Plain` does to their types. */
import type * as Brand from "effect/Brand"
import type * as DateTime from "effect/DateTime"
import type * as Duration from "effect/Duration"
import type * as Option from "effect/Option"
import type * as Result from "effect/Result"
import type * as Stream from "effect/Stream"

/** Any JSON value. */
export type Json = null | boolean | number | string | ReadonlyArray<Json> | { readonly [key: string]: Json }

/** A length of time: milliseconds, or words such as `"30 seconds"`. */
export type TimeSpan = number | `${number} ${"milli" | "second" | "minute" | "hour" | "day" | "week"}${"" | "s"}`

/** One item of many, which can fail without its neighbours: a row that may not decode, or a config of a batch. */
export type Tried<A, E> = { readonly ok: true; readonly value: A } | { readonly ok: false; readonly error: E }

/** One of Pinwork's models as promises take and give it, such as `Plain<Job.Job>`: times are dates, and ids strings. */
export type Plain<T> = unknown extends T
  ? T
  : [Json] extends [T]
    ? Json
    : [Duration.Duration] extends [T]
      ? TimeSpan | Extract<T, null | undefined>
      : Each<T>

type Each<T> = T extends string
  ? T extends Brand.Brand<infer _Name>
    ? string
    : T
  : T extends DateTime.Utc
    ? Date
    : T extends Error
      ? T
      : T extends Result.Success<infer A, infer E> | Result.Failure<infer A, infer E>
        ? Tried<Plain<A>, E>
        : T extends Option.Some<infer A> | Option.None<infer A>
          ? Plain<A> | undefined
          : T extends Stream.Stream<infer A, unknown>
            ? AsyncIterable<Plain<A>>
            : { [K in keyof T]: Plain<T[K]> }
