import * as JsonPointer from "effect/JsonPointer"

/** The JSON Pointer to the field that these keys lead to. */
export const pointer = (keys: ReadonlyArray<PropertyKey>): string =>
  keys.map((key) => `/${JsonPointer.escapeToken(String(key))}`).join("")

/** The size of a report. It has room for several faults in each item of a full batch. */
export const budgetChars: number = 1024 * 1024

/** Gathers issues up to a budget: many faults under one long key would make a report far larger than its input. */
export class Faults {
  readonly issues: Array<{ readonly path: string; readonly message: string }> = []
  #chars = 0

  /** Whether further faults go unlisted, so that a search can stop. */
  get full(): boolean {
    return this.#chars > budgetChars
  }

  add(keys: ReadonlyArray<PropertyKey>, message: string): void {
    if (this.full) return
    const path = pointer(keys)
    this.issues.push({ path, message })
    this.#chars += path.length + message.length
    if (this.full) this.issues.push({ path: "", message: "Too many faults to list the rest" })
  }
}
