import type { Sum } from "@pinwork/domain"
import type { Transaction } from "@pinwork/postgres"
import type { Handlers, RunningWorker, WorkOptions } from "./Handlers.ts"
import type { Services, ServicesWithin } from "./services/index.ts"

/** All that a `Pinwork` can do but close. It is what `pinwork work` hands to a module of handlers. */
export interface Client extends Services {
  /**
   * Starts a worker, which takes the kinds and versions of `jobs` until it is stopped. It also fires schedules and
   * prunes, unless `maintenance` is false.
   */
  work<Jobs extends Sum.Any, Configs extends Sum.Any | undefined = undefined>(
    jobs: Jobs,
    handlers: Handlers<NoInfer<Jobs>, NoInfer<Configs>>,
    options?: WorkOptions<Configs>
  ): Promise<RunningWorker>
  /** The services inside a transaction of your own, so that what they write commits with your rows or not at all. */
  within(transaction: Transaction): ServicesWithin
}
