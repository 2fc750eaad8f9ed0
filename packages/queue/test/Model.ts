const hasFailed = ({ state }) => state === "failed" || state === "cancelled"

/** What the queue promises, small enough to see that it is right. Every call gives what the real one should. */
export class Model {
  jobs = []
  #clock = 0

  constructor(concurrency) {
    this.concurrency = concurrency
  }

  #unfinished() {
    return this.jobs.filter(({ state }) => state === "pending" || state === "running")
  }

  #twin(key) {
    return key && this.#unfinished().find((job) => job.key === key)
  }

  /** The dependencies that still hold a job back. */
  holding(job) {
    const isMet = ({ state }) => state === "completed" || (job.onDependencyFailure === "run" && hasFailed({ state }))
    return job.held && job.state === "pending" ? job.after.filter((dependency) => !isMet(dependency)) : []
  }

  /** A job that nothing holds back stays free, even if a dependency is then retried. */
  #free() {
    for (const job of this.jobs) job.held &&= this.holding(job).length > 0
  }

  #cancelDependent(job) {
    this.#leave(job, { state: "cancelled", errors: job.errors + 1 })
  }

  /** `after` holds jobs of the model. */
  enqueue({
    n,
    key = null,
    orderKey = null,
    priority,
    maxAttempts,
    delayMs,
    onDuplicate,
    after = [],
    onDependencyFailure
  }) {
    const waits = {
      after: [...new Set(after)],
      onDependencyFailure,
      held: after.length > 0,
      signal: undefined,
      awaits: false
    }
    const request = {
      n,
      key,
      orderKey,
      priority,
      maxAttempts,
      due: !delayMs,
      attempt: 0,
      state: "pending",
      steps: {},
      ...waits
    }
    const twin = this.#twin(key)
    if (twin && onDuplicate === "keep") return { job: twin, duplicate: true }
    if (twin?.state === "pending") {
      const turn = twin.orderKey === orderKey ? twin.turn : ++this.#clock
      return { job: Object.assign(twin, request, { turn }), duplicate: true }
    }
    if (twin) twin.key = null
    const job = { ...request, turn: ++this.#clock, errors: 0 }
    this.jobs.push(job)
    if (onDependencyFailure === "cancel" && after.some(hasFailed)) this.#cancelDependent(job)
    this.#free()
    return { job, duplicate: false }
  }

  /** The jobs that a claim may take, most urgent first, and how many of them it must. */
  claimable(max) {
    for (const job of this.jobs) if (job.expired) this.fail(job, { retry: true, delayMs: 0 })
    const unfinished = this.#unfinished()
    const waits = (job) =>
      job.held ||
      job.awaits ||
      (job.orderKey && unfinished.some(({ orderKey, turn }) => orderKey === job.orderKey && turn < job.turn))
    const ready = unfinished.filter((job) => job.state === "pending" && job.due && !waits(job))
    const room = this.concurrency - unfinished.filter(({ state }) => state === "running").length
    return { ready: ready.toSorted((a, b) => b.priority - a.priority), count: Math.min(max, room, ready.length) }
  }

  start(job, lease) {
    Object.assign(job, { state: "running", attempt: job.attempt + 1, lease })
  }

  #leave(job, change) {
    const wasUnfinished = !hasFailed(job)
    Object.assign(job, { awaits: false }, change, { lease: undefined, expired: false })
    for (const other of wasUnfinished && hasFailed(job) ? this.jobs : []) {
      if (other.onDependencyFailure === "cancel" && this.holding(other).includes(job)) this.#cancelDependent(other)
    }
    this.#free()
  }

  complete(job) {
    this.#leave(job, { state: "completed" })
  }

  fail(job, { retry, delayMs }) {
    const state = retry && job.attempt < job.maxAttempts ? "pending" : "failed"
    this.#leave(job, { state, due: !delayMs, errors: job.errors + 1 })
  }

  snooze(job, delayMs) {
    this.#leave(job, { state: "pending", due: !delayMs, attempt: job.attempt - 1 })
  }

  /** Gives the result that stays. */
  saveStep(job, name, result) {
    return (job.steps[name] ??= result)
  }

  wait(job) {
    this.#leave(job, { state: "pending", due: true, attempt: job.attempt - 1, awaits: job.signal === undefined })
  }

  /** Gives the outcome, or undefined if it is refused. */
  signal(job, data) {
    if (job.signal !== undefined) return "duplicate"
    if (!this.#unfinished().includes(job)) return undefined
    Object.assign(job, { signal: data, awaits: false })
    return "accepted"
  }

  cancel(job) {
    if (job.state === "completed" || job.state === "failed") return false
    this.#leave(job, { state: "cancelled" })
    return true
  }

  retry(job) {
    if ((job.state !== "failed" && job.state !== "cancelled") || this.#twin(job.key)) return false
    const maxAttempts = Math.max(job.maxAttempts, job.attempt + 1)
    Object.assign(job, { state: "pending", due: true, turn: ++this.#clock, maxAttempts, held: job.after.length > 0 })
    this.#free()
    return true
  }
}
