import { InvalidRequest, Workflow } from "@pinwork/domain"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Latch from "effect/Latch"
import { FailForGood } from "../../../Outcome.ts"
import { type Attempt, stop } from "../../run/Attempts.ts"
import type { Settlement } from "../../settle/Settlement.ts"
import type { SavedSteps } from "./stepRows.ts"

/** The name of the step whose work is running, if any. */
export const InStep: Context.Reference<string | undefined> = Context.Reference<string | undefined>(
  "pinwork/queue/Worker/InStep",
  { defaultValue: () => undefined }
)

const checkName = InvalidRequest.validate(Workflow.StepName)

/** One attempt's way through its steps: what earlier ones saved, the names that it has used, and the steps under way. */
export class Replay {
  readonly saved: SavedSteps
  readonly attempt: Attempt
  /** Whether a step has been saved in another library's transaction, which holds the job's row until it ends. */
  hasJoined = false
  readonly #used = new Set<string>()
  readonly #idle = Latch.makeUnsafe(true)
  #running = 0

  constructor(attempt: Attempt, saved: SavedSteps) {
    this.attempt = attempt
    this.saved = saved
  }

  /** Takes a name. An attempt that has been stopped goes no further, whatever its handler catches. */
  enter(name: string): Effect.Effect<void, FailForGood> {
    if (this.attempt.stoppedWith !== undefined) return Effect.interrupt
    if (this.#used.has(name)) {
      const message = `The name ${JSON.stringify(name)} is used twice. Give each step, sleep and wait a name of its own`
      return Effect.fail(new FailForGood({ message }))
    }
    this.#used.add(name)
    return Effect.mapBoth(checkName(name), {
      onSuccess: () => undefined,
      onFailure: ({ issues }) =>
        new FailForGood({ message: `A step has a name that is refused. ${issues[0]?.message}` })
    })
  }

  /**
   * Runs a step's work and its saving, which a sleep or a wait beside it lets finish. Its name is free again if it
   * fails, or was saved in a transaction that may yet be rolled back, so that the handler can try it again.
   */
  run<A, E, R>(name: string, mayRollBack: boolean, step: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> {
    return Effect.acquireUseRelease(
      Effect.sync(() => this.#count(1)),
      () => Effect.provideService(step, InStep, name),
      (_, exit) =>
        Effect.sync(() => {
          if (mayRollBack || Exit.isFailure(exit)) this.#used.delete(name)
          this.#count(-1)
        })
    )
  }

  /** Ends the attempt with a settlement. It interrupts the handler from outside, so no `catch` can undo it. */
  suspend(name: string, settlement: Settlement): Effect.Effect<never, FailForGood> {
    return Effect.gen({ self: this }, function* () {
      const step = yield* InStep
      if (step !== undefined) {
        const message = `${JSON.stringify(name)} sleeps or waits inside the step ${JSON.stringify(step)}. Move it out`
        return yield* new FailForGood({ message })
      }
      do {
        yield* this.#idle.await
        // Steps that were begun together with this, or that follow one that has just ended, get to start.
        yield* Effect.yieldNow
      } while (this.#running > 0)
      stop(this.attempt, settlement)
      return yield* Effect.interrupt
    })
  }

  #count(change: number): void {
    this.#running += change
    if (this.#running === 0) this.#idle.openUnsafe()
    else this.#idle.closeUnsafe()
  }
}
