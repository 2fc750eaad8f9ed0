import { readError, readStrings } from "./messages.ts"

const [errorResponse, parameterStatus, readyForQuery, idle] = Buffer.from("ESZI")

const readOnlyTransaction = "25006"

/** Follows what a server says of a session, from its bytes as they pass. Rows are stepped over, unread. */
export class SessionState {
  /** Whether the last request has been answered, and left no transaction open. */
  idle = true
  /** Whether a write has been refused because the session itself cannot write, whatever its transaction asked for. */
  refusedWrite = false
  readonly #reported: Map<string, string>
  #sawRefusal = false
  /** What is left of a message that is being stepped over, or the start of one that must be read whole. */
  #skip = 0
  #held: Buffer | undefined

  constructor(reported: ReadonlyMap<string, string>) {
    this.#reported = new Map(reported)
  }

  /** Whether the server has reported that the session cannot write. A pooler may not pass that on. */
  get readOnly(): boolean {
    return this.#reported.get("in_hot_standby") === "on" || this.#reported.get("default_transaction_read_only") === "on"
  }

  /** Takes the next bytes from the server. */
  follow(chunk: Buffer): void {
    const bytes = this.#held === undefined ? chunk : Buffer.concat([this.#held, chunk])
    let start = this.#skip
    while (start + 5 <= bytes.length) {
      const type = bytes[start]
      const end = start + 1 + bytes.readUInt32BE(start + 1)
      if (type === readyForQuery || type === errorResponse || type === parameterStatus) {
        if (end > bytes.length) break
        if (type === readyForQuery) this.#onReady(bytes[start + 5] === idle)
        else this.#onReport(type, bytes.subarray(start + 5, end))
      }
      start = end
    }
    this.#skip = Math.max(start - bytes.length, 0)
    this.#held = start < bytes.length ? bytes.subarray(start) : undefined
  }

  #onReport(type: number | undefined, body: Buffer): void {
    if (type === errorResponse) this.#sawRefusal = readError(body).code === readOnlyTransaction
    else {
      const [name = "", value = ""] = readStrings(body)
      this.#reported.set(name, value)
    }
  }

  #onReady(outsideTransaction: boolean): void {
    this.idle = outsideTransaction
    this.refusedWrite ||= this.#sawRefusal && (outsideTransaction || this.readOnly)
    this.#sawRefusal = false
  }
}
