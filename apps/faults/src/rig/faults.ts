/** What can go wrong. Each fault returns once its victim is back. */
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Random from "effect/Random"
import * as Record from "effect/Record"
import * as Schedule from "effect/Schedule"
import type * as Scope from "effect/Scope"
import { fragileQueue, type Kind, leaseMs } from "../catalog.ts"
import type { Node } from "./node.ts"
import { outage, silence, type Stage } from "./watch.ts"

/** A fault of the network strikes one server and one worker, and lasts as long as `meanwhile`. */
const onTheWire = (
  strike: (proxy: Node["proxy"]) => Effect.Effect<void, never, Scope.Scope>,
  meanwhile: (stage: Stage, worker: Node) => Effect.Effect<void> = () => Effect.void
) =>
  Effect.fnUntraced(function* (stage: Stage) {
    const [server, worker] = [yield* Random.choice(stage.servers), yield* Random.choice(stage.workers)]
    yield* Effect.forEach([server, worker], ({ proxy }) => strike(proxy))
    yield* meanwhile(stage, worker)
  }, Effect.scoped)

/** Waits until the jobs that harm workers have ended, and starts again each worker that they kill. */
const outlast = ({ workers, database }: Stage): Effect.Effect<void> =>
  Effect.forEach(workers, ({ revive }) => revive, { concurrency: "unbounded" }).pipe(
    Effect.andThen(database.unfinishedIn(fragileQueue)),
    Effect.repeat({ until: (left) => left === 0, schedule: Schedule.spaced("100 millis") }),
    Effect.andThen(Effect.forEach(workers, ({ revive }) => revive, { discard: true }))
  )

const faults = {
  "kill a server": ({ servers }) => Effect.flatMap(Random.choice(servers), ({ restart }) => restart),
  "kill a worker": ({ workers }) => Effect.flatMap(Random.choice(workers), ({ restart }) => restart),
  "freeze a worker": Effect.fnUntraced(function* (stage: Stage) {
    const worker = yield* Random.choice(stage.workers)
    yield* worker.signal("SIGSTOP")
    yield* silence(stage, worker)
    yield* worker.signal("SIGCONT")
  }),
  "a handler blocks": outlast,
  "a handler crashes": outlast,
  "terminate connections": ({ database }) => database.terminateConnections,
  "crash Postgres": ({ database }) => database.crash,
  "turn read-only": (stage) => outage(stage, stage.database.readOnly),
  // At first some writes still find room in pages that exist.
  "run out of space": (stage) =>
    Effect.acquireRelease(stage.database.fillDisk(0.1), () => stage.database.fillDisk(0)).pipe(
      Effect.andThen(Effect.delay(stage.database.fillDisk(1), leaseMs)),
      (begin) => outage(stage, begin)
    ),
  "cut connections": onTheWire(({ cut }) => cut),
  "black-hole connections": onTheWire((proxy) => proxy.swallow("everything"), silence),
  // Whatever was in flight commits, and its sender never learns of it.
  "lose answers": onTheWire(
    (proxy) => proxy.swallow("answers"),
    () => Effect.sleep(500)
  )
} satisfies Record.ReadonlyRecord<string, (stage: Stage) => Effect.Effect<void>>

/** The name of a kind of fault. */
export type FaultName = keyof typeof faults

/** Every kind of fault. */
export const faultNames: ReadonlyArray<FaultName> = Record.keys(faults)

/** These need the run's own Postgres, or that every connection passes through the run's proxies, which those to Citus's nodes do not. */
export const onOwnDatabase: ReadonlyArray<FaultName> = [
  "crash Postgres",
  "turn read-only",
  "run out of space",
  "black-hole connections"
]

/** The jobs that bring a fault about. They are enqueued together, just before it is injected. */
export const culprits: Partial<Record<FaultName, ReadonlyArray<Kind>>> = {
  "a handler blocks": ["Blocking"],
  "a handler crashes": ["Crashing", ...Arr.replicate<Kind>("Bystander", 6)]
}

/** Makes a fault happen. */
export const inject = (fault: FaultName, stage: Omit<Stage, "fault">): Effect.Effect<void> =>
  faults[fault]({ ...stage, fault })
