const KiB = 1024
const MiB = 1024 * KiB

/** The size of a document's or a result's canonical JSON. */
export const documentBytes: number = MiB

/** How deep a document or a result may nest. Its outermost object or array is level 1. */
export const depth: number = 64

/** The size of a request body. */
export const requestBytes: number = 16 * MiB

/** Items in one batch. */
export const batchItems: number = 1000

/** Refs in one manifest. */
export const manifestRefs: number = 20_000

/** The UTF-8 size of a job's key or order key, or of an idempotency key. */
export const keyBytes: number = 256

/** A priority lies between minus and plus this. */
export const priority: number = 1000

/** Items on a page when the caller names no limit. */
export const defaultPageItems: number = 100

/** The most items a caller may ask for on one page. */
export const pageItems: number = 1000

/** Jobs leased by one call. */
export const leaseItems: number = 1000

/** The longest a call may wait for jobs or events. */
export const waitMs: number = 60_000

/** The shortest lease. */
export const minLeaseMs: number = 1000

/** The longest lease. */
export const maxLeaseMs: number = 3_600_000

/** The size of the canonical JSON of a filter's `data`. */
export const filterBytes: number = 4 * KiB

/** The size of the canonical JSON of a job's progress. */
export const progressBytes: number = 4 * KiB

/** A job keeps this many log lines: the newest, of all its attempts together. */
export const logLines: number = 200

/** A log line is cut at this UTF-8 size. */
export const logLineBytes: number = KiB

/** The jobs that one job may wait for. */
export const dependencies: number = 100_000

/** The steps, sleeps and signals of one job. */
export const steps: number = 1000

/** The size of a job's step results and signals together. Each may be as large as a document. */
export const savedBytes: number = 4 * MiB

/** An error text is cut at this UTF-8 size. */
export const errorBytes: number = 8 * KiB
