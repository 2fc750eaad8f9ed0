/** What the providers forbid beyond the stored shapes. These are write rules, so that a stored config always reads. */
import type * as Schema from "effect/Schema"
import type * as Aws from "./aws.ts"
import { isSameWorker, type Worker } from "./cloudflare.ts"

interface Fault {
  readonly path: ReadonlyArray<string>
  readonly issue: string
}

type Faults = ReadonlyArray<Fault>

const fault = (isBroken: boolean, field: string, issue: string): Faults => (isBroken ? [{ path: [field], issue }] : [])

/** Places the faults of one part of a service. */
export const under = (part: string, faults: Faults): Faults =>
  faults.map(({ path, issue }) => ({ path: [part, ...path], issue }))

/** The faults of a gateway. */
export const gateway = ({ path }: Schema.Struct.Type<typeof Aws.gateway>): Faults =>
  fault(path.includes("+}/"), "path", "A greedy segment such as {proxy+} must be the last")

/** The faults of a CloudWatch monitor. */
export const cloudWatch = ({ dimensions }: Schema.Struct.Type<typeof Aws.cloudWatch>): Faults =>
  fault(dimensions.length > 30, "dimensions", "Expected at most 30 dimensions")

/** The faults of a Worker. */
export const worker = ({ workerName }: Worker): Faults =>
  fault(workerName.endsWith("-"), "workerName", 'A Worker\'s name cannot end with "-"')

/** The faults of a Worker that serves or watches a service's platform. Cloudflare finds it by its name alone. */
export const companion = (platform: Worker, other: Worker): Faults => [
  ...worker(other),
  ...fault(other.accountId !== platform.accountId, "accountId", "Expected the account of the service's platform")
]

/** The faults of a service's Worker. One that is its own ingress has its name in a host name under workers.dev. */
export const platform = (own: Worker, ingress: Worker): Faults => [
  ...worker(own),
  ...fault(
    isSameWorker(own, ingress) && own.workerName.length > 63,
    "workerName",
    "Expected at most 63 characters, since a Worker that is its own ingress is served on workers.dev"
  )
]
