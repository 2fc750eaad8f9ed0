import * as Result from "effect/Result"
import { InvalidDocument } from "../DocumentError.ts"
import { InvalidRequest } from "../InvalidRequest.ts"
import type { Issue } from "../Issue.ts"
import { budgetChars } from "./Faults.ts"
import { untilFirstFault } from "./faultSearch.ts"

/** One budget for the faults of all the items of a batch or a page. Once it is spent, each item lists only its first. */
export class FaultBudget {
  #chars = 0

  /** The first of an item's issues, and as many more as there is room for. */
  keep(issues: ReadonlyArray<Issue>): ReadonlyArray<Issue> {
    const end = issues.findIndex(
      ({ path, message }, index) => (this.#chars += path.length + message.length) > budgetChars && index > 0
    )
    return end === -1 ? issues : issues.slice(0, end)
  }

  /** Judges one item, and looks for no more faults than can be listed. */
  judge<A, E>(validate: () => Result.Result<A, E>): Result.Result<A, E> {
    const result = this.#chars > budgetChars ? untilFirstFault(validate) : validate()
    return Result.isSuccess(result) ? result : Result.fail(this.#shorten(result.failure))
  }

  #shorten<E>(error: E): E {
    if (!(error instanceof InvalidDocument || error instanceof InvalidRequest)) return error
    const issues = this.keep(error.issues)
    if (issues === error.issues) return error
    // The new error is of the same class as the one that it stands for.
    return (error instanceof InvalidDocument ? new InvalidDocument({ issues }) : new InvalidRequest({ issues })) as E
  }
}
