/** About how much of the heap JSON takes once parsed. That can be thirty times its text, as `{}` is an object too. */

/** What JSON is made of. */
export interface Parts {
  /** Objects and arrays. */
  readonly containers: number
  /** Fields of objects. */
  readonly fields: number
  /** Items of arrays and fields of objects. */
  readonly members: number
  readonly chars: number
}

/** The bytes that these parts take in V8, rounded up. */
export const ofParts = ({ containers, fields, members, chars }: Parts): number =>
  56 * containers + 64 * fields + 16 * members + chars

/** The bytes that a value takes. It must have no cycle. */
export const of = (json: unknown): number => {
  const parts = { containers: 0, fields: 0, members: 0, chars: 0 }
  const visit = (value: unknown): void => {
    if (typeof value === "string") parts.chars += value.length
    if (typeof value !== "object" || value === null) return
    const keys = Array.isArray(value) ? [] : Object.keys(value)
    const members: ReadonlyArray<unknown> = Array.isArray(value) ? value : Object.values(value)
    parts.containers++
    parts.fields += keys.length
    parts.members += members.length
    keys.forEach(visit)
    members.forEach(visit)
  }
  visit(json)
  return ofParts(parts)
}
