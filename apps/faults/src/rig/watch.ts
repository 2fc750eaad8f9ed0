/** What is looked at while a fault lasts, since it leaves no trace afterwards. */
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import type * as Scope from "effect/Scope"
import { leaseMs } from "../catalog.ts"
import type { Journal } from "../Evidence.ts"
import type { Cluster } from "./cluster.ts"
import type { Node } from "./node.ts"

/** What a fault strikes, and where it notes what it saw. */
export interface Stage extends Cluster {
  readonly fault: string
  readonly journal: Journal
}

/** Waits for two leases while a worker is silenced, and notes how many leases it then still holds. */
export const silence = Effect.fnUntraced(function* ({ fault, database, journal }: Stage, worker: Node) {
  yield* Effect.sleep(2 * leaseMs)
  journal.silences.push({ fault, worker: worker.name, held: yield* database.leasesOf(worker.pid()) })
})

/** The status of a write that logs no event, or 0 with no answer. */
const tryWriting = (server: Node): Effect.Effect<number> =>
  Effect.tryPromise(async (signal) => {
    const init = { method: "PUT", headers: { "content-type": "application/json" }, body: '{"position": "0"}', signal }
    const response = await fetch(`${server.url()}/v1/consumers/probe?app=shop`, init)
    await response.text()
    return response.status
  }).pipe(Effect.orElseSucceed(() => 0))

/** Enough writes at once to meet every connection of a pool. */
const takesWrites = (server: Node): Effect.Effect<boolean> =>
  Effect.map(Effect.replicateEffect(tryWriting(server), 20, { concurrency: "unbounded" }), (statuses) =>
    statuses.every((status) => status === 200 || status === 201)
  )

/** Keeps the database from writing for two leases. It notes what each server said meanwhile, and how soon it recovered. */
export const outage = Effect.fnUntraced(function* (
  { fault, servers, journal }: Stage,
  begin: Effect.Effect<unknown, never, Scope.Scope>
) {
  const statuses = yield* begin.pipe(
    Effect.andThen(Effect.sleep(2 * leaseMs)),
    Effect.andThen(Effect.forEach(servers, tryWriting)),
    Effect.scoped
  )
  const recover = Effect.fnUntraced(function* (server: Node, index: number) {
    const [took] = yield* takesWrites(server).pipe(
      Effect.repeat({ until: Boolean, schedule: Schedule.spaced("100 millis") }),
      Effect.timeoutOption("1 minute"),
      Effect.timed
    )
    journal.outages.push({
      fault,
      server: server.name,
      status: statuses[index] ?? 0,
      recoveryMs: Duration.toMillis(took)
    })
  })
  yield* Effect.forEach(servers, recover, { concurrency: "unbounded" })
})
