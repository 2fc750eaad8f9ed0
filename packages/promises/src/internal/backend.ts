/** What stands behind the promises. Nothing else in this package builds a service. */
import { Partitions } from "@pinwork/partitions"

/** Every service, over all partitions. None of them polls until it is asked to wait for something. */
export const services = Partitions.layer
