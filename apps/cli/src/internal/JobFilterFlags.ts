/** The flags that choose jobs. */
import { Job, TimestampInput } from "@pinwork/domain"
import * as Input from "./Input.ts"
import * as Value from "./Value.ts"

const key = Value.of("KEY", Job.Key)
const time = Value.of("RFC3339", TimestampInput)

/** A config, by its address or by a ref. */
export const config: Value.Value<string> = Value.of("REF|ADDRESS", Job.AddressOrRef)

/** Every field of a filter but its state. `flag` makes `--kind` and `--queue`, the only two that may have a variable. */
export const criteria = (flag: typeof Input.explicitFlag) => ({
  kind: flag("kind", Value.of("KIND", Job.Kind), "Only this kind"),
  queue: flag("queue", Value.name, "Only this queue"),
  key: Input.explicitFlag("key", key, "Only with this key"),
  orderKey: Input.explicitFlag("order-key", key, "Only with this order key"),
  group: Input.explicitFlag("group", key, "Only this group"),
  config: Input.explicitFlag("config", config, "Only those pinned to this config"),
  createdAfter: Input.explicitFlag("created-after", time, "Only those enqueued after this time"),
  createdBefore: Input.explicitFlag("created-before", time, "Only those enqueued before this time"),
  data: Input.explicitFlag("data", Value.json, "Only those whose payload's data contains this")
})
