/** How far to look for faults. Validators keep each one that they find, and a single `{}` can lack any number of fields. */
import * as Predicate from "effect/Predicate"

const maxValues = 10_000

// A version's `decode` is synchronous and belongs to its user, so this cannot reach it as an argument.
let firstOnly = false

/** Runs synchronous work in which validators stop at their first fault. */
export const untilFirstFault = <A>(work: () => A): A => {
  const before = firstOnly
  firstOnly = true
  try {
    return work()
  } finally {
    firstOnly = before
  }
}

/** Whether data that has one fault should be searched for the others. */
export const seeksEveryFault = (data: unknown): boolean => {
  if (firstOnly) return false
  const values = [data]
  for (const value of values) {
    const members: ReadonlyArray<unknown> = Predicate.isObjectOrArray(value) ? Object.values(value) : []
    if (values.length + members.length > maxValues) return false
    values.push(...members)
  }
  return true
}
