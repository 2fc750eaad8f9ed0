import type * as Schema from "effect/Schema"
import { isSameWorker, type Worker } from "./cloudflare.ts"

/** A Worker's `wrangler.json`. Its code and compatibility date are the build's to give, as flags. */
export const wrangler = ({ workerName, accountId }: Worker): Schema.JsonObject => ({
  name: workerName,
  account_id: accountId
})

/** The `wrangler.json` of a service's Worker. */
export const serviceWrangler = (platform: Worker, ingress: Worker, monitor: Worker): Schema.JsonObject => ({
  ...wrangler(platform),
  // Behind another Worker it needs no address of its own.
  workers_dev: isSameWorker(platform, ingress),
  observability: { enabled: true },
  ...(!isSameWorker(platform, monitor) && { tail_consumers: [{ service: monitor.workerName }] })
})
