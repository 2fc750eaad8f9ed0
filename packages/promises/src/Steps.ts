import type { Job, Workflow } from "@pinwork/domain"
import type { Transaction } from "@pinwork/postgres"
import type { Worker } from "@pinwork/queue"
import type { Json, Plain, TimeSpan } from "./Plain.ts"

/** What a handler can do as part of a workflow. */
export interface WorkflowMethods {
  /** Calls `work` and saves its result, which later attempts get in its place. So it never runs after it has been saved. */
  step<A>(name: string, work: () => A): Promise<Workflow.Saved<Awaited<A>>>
  step<S extends Worker.StepSchema>(
    name: string,
    work: () => NoInfer<Worker.StepInput<S> | PromiseLike<Worker.StepInput<S>>>,
    options: { readonly schema: S }
  ): Promise<Worker.StepOutput<S>>
  /** `step`, with its result saved in your transaction, so that what `work` writes there commits exactly once. */
  stepIn<A>(transaction: Transaction, name: string, work: () => A): Promise<Workflow.Saved<Awaited<A>>>
  stepIn<S extends Worker.StepSchema>(
    transaction: Transaction,
    name: string,
    work: () => NoInfer<Worker.StepInput<S> | PromiseLike<Worker.StepInput<S>>>,
    options: { readonly schema: S }
  ): Promise<Worker.StepOutput<S>>
  /**
   * Gives the job back for this long, using no attempt. The promise then never settles, so no `catch` or `finally`
   * runs, and the handler later runs again from its start.
   */
  sleep(name: string, duration: TimeSpan): Promise<void>
  /** Gives the job back in the same way until the signal has come, and gives its data; or undefined if the wait ran out. */
  waitForSignal(name: string, options?: Worker.WaitOptions): Promise<Json | undefined>
  waitForSignal<S extends Worker.StepSchema>(
    name: string,
    options: Worker.WaitOptions & { readonly schema: S }
  ): Promise<Worker.StepOutput<S> | undefined>
  /** The jobs that this one waited for, oldest first and read a page at a time. It throws if one has been erased. */
  readonly dependencies: AsyncIterable<Plain<Job.Job>>
}
