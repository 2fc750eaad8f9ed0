const bufferMs = 5

/**
 * Holds outcomes back for a moment while a worker's claims come back full, so that those of several small claims
 * share a statement. Once a claim comes back short they go at once, as the next job may be waiting for one of them.
 */
export class SettlementBuffer {
  #held: Array<() => void> = []
  #busy = false
  #timer: NodeJS.Timeout | undefined

  /** Calls `write` now, or within a few milliseconds. */
  add(write: () => void): void {
    if (!this.#busy) return write()
    this.#held.push(write)
    this.#timer ??= setTimeout(() => this.#release(), bufferMs)
  }

  /** Notes how a claim came back. */
  claimed(full: boolean): void {
    this.#busy = full
    if (!full) this.#release()
  }

  #release(): void {
    clearTimeout(this.#timer)
    this.#timer = undefined
    for (const write of this.#held.splice(0)) write()
  }
}
