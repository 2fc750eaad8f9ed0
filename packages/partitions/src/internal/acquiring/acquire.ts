/** Leases jobs from whichever partition has some. They take turns, and one answer holds the jobs of one. */
import { type Catalog, InvalidRequest, Lease } from "@pinwork/domain"
import { Database } from "@pinwork/postgres"
import { inRealTime } from "@pinwork/postgres/internal"
import type { Leases } from "@pinwork/queue"
import { idleMs } from "@pinwork/queue/internal"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as RcMap from "effect/RcMap"
import * as Schedule from "effect/Schedule"
import * as Scope from "effect/Scope"
import type { SqlError } from "effect/sql/SqlError"
import type { Routing } from "../routed.ts"
import type { Partition } from "../Router.ts"
import * as Lookout from "./Lookout.ts"

const checkRequest = InvalidRequest.validate(Lease.Request)

/** While polls wait and no hint comes, one partition is asked in this time. */
const pollMs = 1000

/** `Leases.acquire`. */
export const acquire = ({
  router,
  directory,
  home,
  scope,
  at,
  inApp
}: Routing<Leases["Service"]>): Leases["Service"]["acquire"] => {
  const lookouts = Effect.runSync(
    RcMap.make({
      lookup: ([queue]: readonly [queue: string, sort: string]) => Lookout.make(router, queue),
      idleTimeToLive: "2 seconds"
    }).pipe(Scope.provide(scope))
  )
  const down = new Set<Partition>()
  let turn = 0

  /** Leaves a partition out until it answers again, so that no poll waits for it. */
  const passOver = Effect.fnUntraced(function* (partition: Partition, error: SqlError) {
    if (partition === router.home) return yield* error
    if (down.has(partition)) return
    down.add(partition)
    yield* Effect.logWarning(`Cannot lease jobs from partition ${partition.number}: ${Database.explain(error)}`)
    yield* partition.sql`SELECT FROM pinwork.queues LIMIT 1`.pipe(
      Effect.delay(pollMs),
      Effect.retry(Schedule.forever),
      Effect.ensuring(Effect.sync(() => down.delete(partition))),
      inRealTime,
      Effect.forkIn(scope)
    )
  })

  const across = Effect.fnUntraced(function* (catalog: Catalog.Catalog, given: Lease.Request) {
    const { waitMs = 0, ...request } = yield* checkRequest(given)
    const { queue = Lease.defaults.queue, kinds, configKinds } = request

    const round = Effect.fnUntraced(function* (
      isWorthAsking: (partition: Partition) => boolean,
      lookout?: Lookout.Lookout
    ) {
      const partitions = router.known()
      for (const partition of Arr.rotate(partitions, -turn).filter(isWorthAsking)) {
        const leaveAlone = lookout?.asking(partition)
        const ask = Effect.gen(function* () {
          const leases = yield* at(partition, (own) => own.acquire(catalog, request))
          if (leases.length === 0) leaveAlone?.(yield* idleMs(partition.sql, queue, pollMs * partitions.length))
          return leases
        })
        const leases = down.has(partition)
          ? []
          : yield* Effect.catchTag(ask, "SqlError", (error) => Effect.as(passOver(partition, error), []))
        if (leases.length > 0) return ((turn = partition.number + 1), leases)
        if (down.has(partition)) leaveAlone?.(pollMs)
      }
      return []
    })
    if (waitMs === 0) return yield* round(() => true)

    const lookout = yield* RcMap.get(lookouts, [queue, JSON.stringify([kinds, configKinds])])
    // Partition 0 checks the request and notes the worker, as it would with no others.
    const atOnce = yield* round((partition) => partition === router.home || lookout.isDue(partition), lookout)
    if (atOnce.length > 0) return atOnce
    const wait = Effect.repeat(Effect.andThen(lookout.untilDue, round(lookout.isDue, lookout)), {
      until: (leases) => leases.length > 0
    })
    return yield* Effect.timeoutOrElse(lookout.gate.withPermit(wait), {
      duration: waitMs,
      orElse: () => Effect.succeed(atOnce)
    })
  }, Effect.scoped)

  /** A claim for an application that has gone finds nothing and does not fail, so the directory would never look again. */
  const forApp = Effect.fnUntraced(function* (app: string, catalog: Catalog.Catalog, request: Lease.Request) {
    const leases = yield* inApp(app, (own) => own.acquire(catalog, request))
    if (leases.length === 0 && router.known().length > 1) yield* directory.lookUp(app)
    return leases
  })

  return (catalog, request = {}) => {
    if (request.app !== undefined) return forApp(request.app, catalog, request)
    return Effect.flatMap(router.current, ({ length }) =>
      length === 1 ? home.acquire(catalog, request) : across(catalog, request)
    )
  }
}
