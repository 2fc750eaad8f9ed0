/** The kinds that the run's servers and workers know. `n` is unique to each job that a client asks for. */
import { Catalog, Sum, Variant } from "@pinwork/domain"
import * as Schema from "effect/Schema"

/** How long a worker's lease lasts. */
export const leaseMs = 2000

/** The exit code of a worker that a job has killed. */
export const crashCode = 86

/** The queue of the jobs that harm their workers, and of those beside them. Its own slots let one claim take them all. */
export const fragileQueue = "fragile"

/** The first of the builds that canaries try. */
export const soundBuilds = 1_000_000_000

/** From this build on, a `Tried` job fails. */
export const brokenBuilds = 2_000_000_000

// Faults use attempts up, and a job that ran out of them would blur what its outcome ought to be.
const patient = { maxAttempts: 1000, backoff: { baseMs: 20, maxMs: 500 } }

const job = <const Kind extends string>(kind: Kind, queue = "default") =>
  Variant.make(kind, { n: Schema.Int }).withDefaults({ ...patient, queue })

const fragile = <const Kind extends string>(kind: Kind) =>
  Variant.make(kind, { n: Schema.Int }).withDefaults({ maxAttempts: 3, queue: fragileQueue })

/** The one kind of config. */
export const Release = Variant.make("Release", { build: Schema.Int })

/** The jobs that `pinwork work` takes. */
export const Worked = Sum.make(
  job("Quick"),
  job("Slow"),
  job("Flaky"),
  job("Doomed"),
  job("Booked"),
  job("Staged"),
  job("Gather"),
  // One that is stranded on a broken candidate must come to an end, for the checker to see it.
  Variant.make("Tried", { n: Schema.Int }).withDefaults({ ...patient, maxAttempts: 100 }),
  fragile("Blocking"),
  fragile("Crashing"),
  fragile("Bystander")
)

/** The jobs that a client leases over HTTP. */
export const Remote = job("Remote", "remote")

/** Every kind of job. */
export type Kind = Sum.Kind<typeof Worked> | typeof Remote.kind

export default Catalog.make({ configs: Release, jobs: Sum.make(Worked, Remote) })
