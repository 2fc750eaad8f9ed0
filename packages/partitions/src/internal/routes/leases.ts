/** How workers over HTTP are routed. A lease holds its job's id, and so says which partition it is from. */
import { PartitionSchema } from "@pinwork/postgres/internal"
import { Leases } from "@pinwork/queue"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { SqlError } from "effect/sql/SqlError"
import { acquire } from "../acquiring/acquire.ts"
import { idIn, routed, type Routing } from "../routed.ts"

/** Splits a batch among its partitions, and puts the answers back in order. A failing partition stops no other. */
const split = Effect.fnUntraced(function* <Item extends string | { readonly lease: string }, A>(
  { router, home, at }: Routing<Leases["Service"]>,
  items: ReadonlyArray<Item>,
  call: (leases: Leases["Service"], items: ReadonlyArray<Item>) => Effect.Effect<ReadonlyArray<A>, SqlError>
): Effect.fn.Return<ReadonlyArray<A>, SqlError> {
  const numbers = items.map((item) => PartitionSchema.numberOf(idIn(typeof item === "string" ? item : item.lease)))
  if (!numbers.some((number) => number > 0)) return yield* call(home, items)
  const partitions = numbers.some((number) => number >= router.known().length) ? yield* router.refresh : router.known()
  const answers: Array<A> = []
  const exits = yield* Effect.forEach(
    partitions,
    (partition) => {
      const places = [...numbers.keys()].filter(
        (place) => (partitions[numbers[place] ?? 0] ?? router.home) === partition
      )
      if (places.length === 0) return Effect.exit(Effect.void)
      const some = places.map((place) => Arr.getUnsafe(items, place))
      return at(partition, (leases) => call(leases, some)).pipe(
        Effect.map((given) => places.forEach((place, index) => (answers[place] = Arr.getUnsafe(given, index)))),
        Effect.exit
      )
    },
    { concurrency: "unbounded" }
  )
  return yield* Effect.as(Effect.all(exits), answers)
})

/** `Leases`. */
export const leases = routed(Leases, Leases.layer, {
  acquire,
  heartbeat: { byLease: 0 },
  complete: { byLease: 0 },
  fail: { byLease: 0 },
  snooze: { byLease: 0 },
  saveStep: { byLease: 0 },
  sleep: { byLease: 0 },
  wait: { byLease: 0 },
  dependencies: { byLease: 0 },
  owners: (routing) => (leases) => split(routing, leases, ({ owners }, some) => owners(some)),
  heartbeatMany: (routing) => (items) => split(routing, items, ({ heartbeatMany }, some) => heartbeatMany(some)),
  settleMany: (routing) => (items) => split(routing, items, ({ settleMany }, some) => settleMany(some))
})
