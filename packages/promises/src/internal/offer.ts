/** The one mapping from a service to promises. A file in `services/` says, for each method, how it is offered. */
import type * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import * as Stream from "effect/Stream"
import type { Plain } from "../Plain.ts"
import type { Calls } from "./Calls.ts"
import { fromPlain } from "./convert.ts"

/** How a method is offered. */
export interface Way {
  readonly kind: "anywhere" | "outside" | "stream" | "left out"
  /** The position of an argument that is the user's own value, and so must reach the service untouched. */
  readonly value?: number
}

/** Offered in a user's transaction too. Closing waits for it. */
export const anywhere = { kind: "anywhere" } as const

/** Not offered in a user's transaction, since it waits or commits by itself. Closing cuts it short. */
export const outside = { kind: "outside" } as const

/** Gives a stream, so it is not offered in a user's transaction either. */
export const stream = { kind: "stream" } as const

/** Not offered. Say why beside it. */
export const leftOut = { kind: "left out" } as const

type AnyKey = Context.Key<unknown, unknown>

/** A service, and how each of its methods is offered. */
export interface Offer<Key, Ways> {
  readonly service: Key
  readonly ways: Ways
}

/** Declares how a service is offered. It does not compile until it names every method. */
export const offer = <Key extends AnyKey, const Ways extends { readonly [K in keyof Key["Service"]]: Way }>(
  service: Key,
  ways: Ways
): Offer<Key, Ways> => ({ service, ways })

/** The names of the methods that are offered in these ways. */
export type Named<Ways, Kind extends Way["kind"]> = {
  [K in keyof Ways]: Ways[K] extends { readonly kind: Kind } ? K : never
}[keyof Ways]

type Answer<R> =
  R extends Effect.Effect<infer A, unknown, unknown> ? Promise<[A] extends [void] ? void : Plain<A>> : Plain<R>

/** A method as promises have it. An effect that is a property becomes a method too. */
export type Promised<Method> = Method extends (...args: infer Args) => infer R
  ? (...args: { [I in keyof Args]: Plain<Args[I]> }) => Answer<R>
  : () => Answer<Method>

/** The types of an offer's methods. No type can map a generic method, so those are named in `Generic` and written out. */
export type Methods<O, Generic extends PropertyKey = never> =
  O extends Offer<{ readonly Service: infer S }, infer Ways>
    ? { readonly [K in keyof S as Exclude<K, Generic | Named<Ways, "left out">>]: Promised<S[K]> }
    : never

type AnyEffect = Effect.Effect<unknown, unknown>

/** Puts a call in a user's transaction. */
export type Join = (call: AnyEffect) => AnyEffect

/** The offered methods of a service. With `join`, only those that can be in a transaction, and each goes through it. */
export const methodsOf = <R>(
  service: object,
  ways: Readonly<Record<string, Way>>,
  calls: Calls<R>,
  join?: Join
): Record<string, (...args: Array<unknown>) => unknown> => {
  const offered = Record.filter(ways, ({ kind }) => (join === undefined ? kind !== "left out" : kind === "anywhere"))
  return Record.map(offered, ({ kind, value }, name) => {
    const member: unknown = Reflect.get(service, name)
    const call = (args: Array<unknown>): unknown =>
      Predicate.isFunction(member) ? member(...args.map((arg, at) => (at === value ? arg : fromPlain(arg)))) : member
    // The way says which of the two the method gives.
    if (kind === "stream") return (...args) => calls.toPlain(Stream.suspend(() => call(args) as Stream.Stream<unknown>))
    return (...args) => {
      const effect = Effect.map(
        Effect.suspend(() => call(args) as AnyEffect),
        calls.toPlain
      )
      return kind === "outside" ? calls.wait(effect) : calls.run(join?.(effect) ?? effect)
    }
  })
}
