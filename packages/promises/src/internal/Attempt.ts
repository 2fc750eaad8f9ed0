import type * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import { toPromise } from "./Calls.ts"

/** How long a handler that has been aborted gets to clean up, before its job is settled without it. */
const graceMs = 1000

/** What the code gives or throws. Its own promise is used as it is, since wrapping one costs two more microtasks. */
const promiseOf = (code: () => unknown): Promise<unknown> => {
  try {
    return Promise.resolve(code())
  } catch (error) {
    return Promise.reject(error)
  }
}

/** One run of an `async` handler: the ways from it to effects and back. */
export class Attempt<R> {
  readonly #context: Context.Context<R>
  #controller: AbortController | undefined
  /** The job has been given back to sleep or wait, and the handler is left where it stands. */
  #suspended = false
  #endGrace: (() => void) | undefined

  constructor(context: Context.Context<R>) {
    this.#context = context
  }

  /** Made when it is first asked for, since most handlers never ask. */
  get signal(): AbortSignal {
    return (this.#controller ??= new AbortController()).signal
  }

  /** Runs one of the job's methods, in the handler's context. */
  call<A>(effect: Effect.Effect<A, unknown, R>): Promise<A> {
    const unlessSuspended = Effect.onExit(effect, () => (this.#suspended ? Effect.never : Effect.void))
    return toPromise(Effect.runForkWith(this.#context)(unlessSuspended), () => this.signal.reason)
  }

  /** Runs a sleep or a wait. Once that has given the job back no call settles, since a `catch` would take it for a failure. */
  suspending<A>(effect: Effect.Effect<A, unknown, R>): Promise<A> {
    const suspend = Effect.sync(() => {
      this.#suspended = true
      this.#endGrace?.()
    })
    return this.call(Effect.onInterrupt(effect, () => suspend))
  }

  /** Runs the user's code. What it throws is a defect, whose stack is kept, and an interruption aborts `signal`. */
  run(code: () => unknown): Effect.Effect<unknown, unknown> {
    return Effect.callback((resume) => {
      const ended = promiseOf(code).then(
        // An effect that is taken for a result would complete the job without having run.
        (value) => resume(Effect.isEffect(value) ? (value as Effect.Effect<unknown, unknown>) : Effect.succeed(value)),
        (error: unknown) => resume(Effect.die(error))
      )
      return Effect.callback((done) => {
        this.#abort()
        const timer = setTimeout(done, graceMs, Effect.void)
        this.#endGrace = () => {
          clearTimeout(timer)
          done(Effect.void)
        }
        if (this.#suspended) this.#endGrace()
        else void ended.then(this.#endGrace)
      })
    })
  }

  #abort(): void {
    const reason =
      "The attempt was stopped: its job timed out, was cancelled or lost its lease, or its worker is stopping"
    ;(this.#controller ??= new AbortController()).abort(new DOMException(reason, "AbortError"))
  }
}
