import type { Sum } from "@pinwork/domain"
import { type RolloutReceipt, Rollouts, type WriteOptions } from "@pinwork/queue"
import type { RolloutOptions } from "@pinwork/store"
import { anywhere, type Methods, offer } from "../internal/offer.ts"
import type { Plain } from "../Plain.ts"
import type { JobRequest } from "./jobs.ts"

/** How `Rollouts` is offered. */
export const rollouts = offer(Rollouts, { create: { ...anywhere, value: 2 }, createRequest: anywhere })

/** A rollout's options, with the jobs that are pinned to its config. */
export interface RolloutWithJobs<Payload> extends RolloutOptions, WriteOptions {
  readonly jobs?: ReadonlyArray<Omit<JobRequest<Payload>, "config" | "onDuplicate">>
}

/** Stores a config, moves a ref to it and enqueues the jobs that are pinned to it, all or none. */
export interface RolloutMethods extends Methods<typeof rollouts, "create"> {
  /** Rolls out a value. */
  create<Configs extends Sum.Any, Jobs extends Sum.Any>(
    catalog: { readonly configs: Configs; readonly jobs: Jobs },
    ref: string,
    config: NoInfer<Sum.Input<Configs>>,
    options?: RolloutWithJobs<NoInfer<Sum.Input<Jobs>>>
  ): Promise<Plain<RolloutReceipt>>
}
