import type { Partition } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import { useRead } from "./calls.ts"
import { useSession } from "./Session.ts"

/** The installation's partitions, or none for a token that is held to an application, which may not see them. */
export const usePartitions = (): ReadonlyArray<Partition.Partition> => {
  const { app } = useSession().identity
  const read = useRead<ReadonlyArray<Partition.Partition>>(
    ["partitions"],
    (api) => (app === null ? Effect.map(api.apps.partitions(), ({ items }) => items) : Effect.succeed([])),
    { everyMs: 30_000 }
  )
  return read.data ?? []
}
