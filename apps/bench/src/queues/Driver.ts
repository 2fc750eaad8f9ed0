/** What the bench needs of a queue. Every contestant is measured through this, by the same code. */

/** BullMQ on a Redis as it comes, and on one that flushes each write. */
export type OnRedis = "BullMQ" | "BullMQ, durable"

/** The queues that compete. */
export type QueueName =
  | "Pinwork"
  | "Pinwork with promises"
  | "graphile-worker"
  | "pg-boss"
  | "PersistedQueue"
  | "BullMQ on Postgres"
  | OnRedis

/** What every job carries. `n` numbers the jobs of a turn from 0. */
export interface Payload {
  readonly n: number
}

/** What may be tuned. Whatever is left out keeps the library's default. */
export interface Settings {
  /** Pinwork's or BullMQ's `concurrency`, graphile-worker's `concurrentJobs`, pg-boss's `localConcurrency`, or fibers that take. */
  readonly concurrency?: number
  /** graphile-worker's local queue, with batch delays of 0, or pg-boss's `batchSize`, in burst mode. */
  readonly batch?: number
  /** The size of the pool. */
  readonly connections?: number
  /** How many kinds Pinwork's worker knows. */
  readonly kinds?: number
  /** Has Pinwork's worker decode configs, and leave the jobs whose config it does not know. */
  readonly configs?: boolean
  /** Turns on pg-boss's `LISTEN` and `NOTIFY`. */
  readonly notify?: boolean
  /** How often `PersistedQueue` polls. */
  readonly pollMs?: number
  /** Keeps `PersistedQueue`, whose statements hold literals, from preparing each of them. */
  readonly unprepared?: boolean
}

/** An open connection to a queue. */
export interface Client {
  enqueue(payload: Payload): Promise<unknown>
  enqueueMany(payloads: ReadonlyArray<Payload>): Promise<unknown>
  /** Starts a worker, which runs until `close`. */
  work(onJob: (payload: Payload) => void): Promise<unknown>
  /** Does at once the bookkeeping that the queue would get to shortly. It is on the clock. */
  catchUp?(): Promise<unknown>
  close(): Promise<void>
}

/** A connection of the bench's own, which sees what the database really holds. */
export interface Witness {
  /** Counts the jobs that have not finished. */
  unfinished(): Promise<number>
  /** Counts the jobs on record as completed, if the queue keeps a record. */
  completed(): Promise<number | undefined>
  /** Whether the database has heard the end of every job that was claimed. */
  isSettled(): Promise<boolean>
  /** The size of what workers claim from, with its indexes, and of the whole database. */
  sizes(): Promise<{ readonly tableBytes: number; readonly databaseBytes: number }>
  /** The microseconds of CPU that the database has spent on the queue, or 0 where that cannot be told. */
  cpuMicros(): Promise<number>
  close(): Promise<unknown>
}

/** A queue library on Redis. */
export interface RedisDriver extends Pick<Driver, "connect"> {
  witness(url: string): Promise<Witness>
}

/** A queue library on Postgres. */
export interface Driver {
  /** Installs the schema if it is missing. */
  connect(url: string, settings: Settings): Promise<Client>
  /** The table that workers claim from. */
  readonly table: string
  /** Queries by which the bench checks on the queue, behind its back. */
  readonly sql: {
    /** Counts the jobs that have not finished. */
    readonly unfinished: string
    /** Counts the jobs on record as completed, if the queue keeps a record. */
    readonly completed?: string
    /** Gives a row while the database has yet to hear the end of a job that was claimed. */
    readonly unsettled: string
  }
}
