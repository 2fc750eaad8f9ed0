/**
 * Moves a pool off connections that cannot write. A session stays read-only after its database has stopped being so, and
 * stays on the old primary after its name has moved. One that is refused a write ends itself. The others that were open
 * then are closed as soon as a new connection can write, so that each of them does not fail a write of its own first.
 */
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import type * as Scope from "effect/Scope"
import { type AskPassword, open, type Settings } from "./session.ts"
import { SessionState } from "./SessionState.ts"
import type { Wire } from "./Wire.ts"

/** Gives the function that each new wire is handed to. A pool that only reads, as on a replica, is left alone. */
export const watch = Effect.fnUntraced(function* (
  wires: ReadonlySet<Wire>,
  settings: Settings,
  password: AskPassword
): Effect.fn.Return<(wire: Wire) => void, never, Scope.Scope> {
  const suspects = new Set<Wire>()
  /** Whether a write has been refused, and no connection that can write has been seen since. */
  let waiting = false

  const closeIdleSuspects = (): void => {
    waiting = false
    for (const wire of suspects) {
      if (wire.opened?.state.idle) wire.destroy(new Error("the connection was replaced, since it could not write"))
    }
  }

  const canWrite = Effect.isSuccess(
    Effect.tryPromise(async (signal) => {
      const { server } = await open(settings, password, signal)
      server.close()
      if (new SessionState(server.reported).readOnly) throw new Error("It is still read-only")
    })
  )
  yield* Effect.gen(function* () {
    if (suspects.size > 0 && (!waiting || (yield* canWrite))) closeIdleSuspects()
  }).pipe(Effect.repeat(Schedule.spaced("1 second")), Effect.forkScoped)

  return (wire) => {
    wire.once("close", () => suspects.delete(wire))
    wire.once("read-only", () => {
      waiting = true
      for (const other of wires) if (other.opened !== undefined) suspects.add(other)
    })
    wire.once("open", () => {
      if (!wire.opened?.state.readOnly) closeIdleSuspects()
      else if (waiting) suspects.add(wire)
    })
  }
})
