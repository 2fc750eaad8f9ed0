/** A token that is held to an application is kept in that application's partition, and any other in partition 0. */
import { inTurn, routed } from "@pinwork/partitions/internal"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Predicate from "effect/Predicate"
import { Tokens } from "./Tokens.ts"

/** `Tokens`, over all partitions. */
export const routedTokens = routed(Tokens, Tokens.layer, {
  create: { byApp: 0 },
  list: (routing) => (query) => inTurn(routing, query, ({ list }, page) => list(page)),
  revoke:
    ({ ofId, at }) =>
    (id) =>
      Effect.flatMap(ofId(id), (partition) => at(partition, ({ revoke }) => revoke(id))),
  find: ({ router, home, at }) =>
    Effect.fnUntraced(function* (digest) {
      const found = yield* home.find(digest)
      const added = found === undefined ? (yield* router.current).slice(1) : []
      if (added.length === 0) return found

      // The first to have it answers. A partition that is down matters only if no other has it.
      const failures: Array<Exit.Exit<never, Effect.Error<ReturnType<typeof home.find>>>> = []
      const asked = added.map((partition) =>
        at(partition, ({ find }) => find(digest)).pipe(
          Effect.tapError((error) => Effect.sync(() => failures.push(Exit.fail(error)))),
          Effect.filterOrFail(Predicate.isNotUndefined)
        )
      )
      return yield* Effect.catch(Effect.raceAll(asked), () => failures[0] ?? Effect.undefined)
    })
})
