import * as Schema from "effect/Schema"
import { int } from "./internal/scalars.ts"

/** The most partitions that can be added to an installation. */
export const max = 64

/** A partition's number. 0 is the installation's own schema, which every installation has. */
export const PartitionNumber = int(0, max)

/** A schema that holds some applications, with everything that they own. */
export const Partition = Schema.Struct({
  number: PartitionNumber,
  schema: Schema.String,
  /** How many applications it holds. */
  apps: Schema.Int,
  /** The `host:port` of the Citus node that has it now, or null if it is not distributed. */
  node: Schema.NullOr(Schema.String)
}).annotate({ identifier: "Partition" })
export type Partition = typeof Partition.Type
