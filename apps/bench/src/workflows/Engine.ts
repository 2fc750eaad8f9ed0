/** What the bench needs of a library that runs workflows. */

/** A workflow's own code. `step` runs some work and saves its result. */
export type Body = (n: number, step: (name: string, work: () => Promise<number>) => Promise<number>) => Promise<number>

/** An open connection, in a process that also runs the workflows. */
export interface Client {
  /** Starts a workflow, and resolves once its code has returned. */
  run(n: number): Promise<unknown>
  close(): Promise<void>
}

/** A library. Its queries count what it has on record. */
export interface Engine {
  readonly sql: { readonly completed: string; readonly steps: string }
  /** Installs it if need be. `inFlight` is the most workflows that will be under way. */
  connect(
    url: string,
    settings: { readonly inFlight: number; readonly connections: number },
    body: Body
  ): Promise<Client>
}
