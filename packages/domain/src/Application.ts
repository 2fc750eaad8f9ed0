import * as Schema from "effect/Schema"
import { Algorithm } from "./Address.ts"
import { Name } from "./Name.ts"
import { PartitionNumber } from "./Partition.ts"
import { Timestamp } from "./Timestamp.ts"

/** The application that always exists, and that calls use unless they name another. */
export const defaultName = "default"

/** A tenant. It owns configs, refs and jobs, and shares none. */
export const Application = Schema.Struct({
  name: Name,
  hash: Algorithm,
  createdAt: Timestamp,
  /** Given once the installation has added partitions. */
  partition: Schema.optionalKey(PartitionNumber)
}).annotate({ identifier: "Application" })
export type Application = typeof Application.Type
