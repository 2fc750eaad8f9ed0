import { PartitionSchema } from "@pinwork/postgres/internal"
import type { Spread } from "../Spread.ts"
import type { Attempt, Attempts } from "./Attempts.ts"

/** The part of a worker that is in one partition. The parts share the worker's id and its slots. */
export interface Share {
  /** Whether this is partition 0, where an idle worker shows that it is alive. */
  readonly isHome: boolean
  /** How many poll intervals it waits when idle. The added partitions together get one poll in each. */
  idleFactor(): number
  /** Those of the attempts whose jobs are in this partition. */
  of(attempts: Attempts): Array<Attempt>
}

/** A worker's part in a partition. */
export const shareIn = (partition: number, spread: Spread | undefined): Share => {
  const added = () => (spread?.count() ?? 1) - 1
  return {
    isHome: partition === 0,
    idleFactor: () => (partition === 0 ? 1 : added()),
    of: ({ unsettled }) => unsettled.filter(({ id }) => added() === 0 || PartitionSchema.numberOf(id) === partition)
  }
}
