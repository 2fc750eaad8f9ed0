/** How workers over HTTP are routed. A lease holds its job's id, and so says which partition it is from. */
import { PartitionSchema } from "@pinwork/postgres/internal"
import { Leases } from "@pinwork/queue"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { SqlError } from "effect/sql/SqlError"
import { acquire } from "../acquiring/acquire.ts"
import { idIn, routed, type Routing } from "../routed.ts"
import type { Partition } from "../Router.ts"

type Service = Leases["Service"]
type Answers<A> = Effect.Effect<ReadonlyArray<A>, SqlError>

/** Makes a call in each partition with the places of its leases. One that fails stops no other. */
const inTheirs = Effect.fnUntraced(function* <A>(
  { router, at }: Routing<Service>,
  leases: ReadonlyArray<string>,
  call: (service: Service, places: ReadonlyArray<number>) => Answers<A>
): Effect.fn.Return<ReadonlyArray<A>, SqlError> {
  const numbers = leases.map((lease) => PartitionSchema.numberOf(idIn(lease)))
  const partitions = numbers.some((number) => number >= router.known().length) ? yield* router.refresh : router.known()
  const placesIn = new Map<Partition, Array<number>>()
  for (const [place, number] of numbers.entries()) {
    const partition = partitions[number] ?? router.home
    if (placesIn.get(partition)?.push(place) === undefined) placesIn.set(partition, [place])
  }
  const exits = yield* Effect.forEach(
    placesIn,
    ([partition, places]) => Effect.exit(at(partition, (service) => call(service, places))),
    { concurrency: "unbounded" }
  )
  return (yield* Effect.all(exits)).flat()
})

const pick = <A>(all: ReadonlyArray<A>, places: ReadonlyArray<number>): Array<A> =>
  places.map((place) => Arr.getUnsafe(all, place))

/** Splits a batch among its partitions, and puts the answers back in order. */
const split = <Item extends { readonly lease: string }, A>(
  routing: Routing<Service>,
  items: ReadonlyArray<Item>,
  call: (service: Service, items: ReadonlyArray<Item>) => Answers<A>
): Answers<A> => {
  const leases = items.map(({ lease }) => lease)
  if (!leases.some((lease) => PartitionSchema.numberOf(idIn(lease)) > 0)) return call(routing.home, items)
  return inTheirs(routing, leases, (service, places) =>
    Effect.map(call(service, pick(items, places)), (answers) => Arr.zip(places, answers))
  ).pipe(Effect.map((placed) => placed.toSorted(([a], [b]) => a - b).map(([, answer]) => answer)))
}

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
  owners: (routing) => (all) => inTheirs(routing, all, ({ owners }, places) => owners(pick(all, places))),
  heartbeatMany: (routing) => (items) => split(routing, items, ({ heartbeatMany }, some) => heartbeatMany(some)),
  settleMany: (routing) => (items) => split(routing, items, ({ settleMany }, some) => settleMany(some))
})
