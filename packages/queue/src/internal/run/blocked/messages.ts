/** What a worker and the lease thread tell each other. */
import type { Settings } from "@pinwork/postgres/internal/session"

/** A worker to watch. Sent again with each new password. */
export interface Watch {
  /** Names the watch. A worker has one for each partition. */
  readonly worker: string
  /** The worker's own id. */
  readonly id: string
  readonly leaseMs: number
  readonly settings: Settings
  readonly password: string | undefined
  /** The call of `pinwork.keep_blocked_worker`, in the worker's schema. */
  readonly statement: string
  /** One cell of shared memory: when either side last renewed all the worker's leases, by `now`. */
  readonly renewedAt: BigInt64Array
}

/** To the thread. */
export type Request = Watch | { readonly forget: string }

/** From the thread: first that it has started, and then the jobs whose leases it has had to renew. */
export type Report = "ready" | { readonly worker: string; readonly jobs: string }

/** Milliseconds on a clock that all threads share. */
export const now = (): number => Number(process.hrtime.bigint() / 1_000_000n)

/** Reads `renewedAt`. */
export const lastRenewal = (renewedAt: BigInt64Array): number => Number(Atomics.load(renewedAt, 0))

/** Moves `renewedAt` on. */
export const noteRenewal = (renewedAt: BigInt64Array, at: number): void =>
  void Atomics.store(renewedAt, 0, BigInt(Math.max(at, lastRenewal(renewedAt))))
