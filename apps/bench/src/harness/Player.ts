/** Runs a module of `players/` in a process of its own, so that no contestant shares a heap or an event loop. */
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { type ChildProcess, fork } from "node:child_process"
import { join } from "node:path"
import type { Call, Reply } from "../players/host.ts"
import { BenchError } from "./BenchError.ts"
import { Plan } from "./Plan.ts"

/** The players, by the names of their files. */
interface Players {
  queue: typeof import("../players/queue.ts")
  sql: typeof import("../players/sql.ts")
  workflow: typeof import("../players/workflow.ts")
  store: typeof import("../players/store.ts")
  log: typeof import("../players/log.ts")
  canary: typeof import("../players/canary.ts")
  crowd: typeof import("../players/crowd.ts")
  mix: typeof import("../players/mix.ts")
  distance: typeof import("../players/distance.ts")
  operator: typeof import("../players/operator.ts")
  server: typeof import("../players/server.ts")
  client: typeof import("../players/client.ts")
}

type Arguments<F> = F extends (...args: infer A) => unknown ? A : never
type Answer<F> = F extends (...args: never) => infer A ? Awaited<A> : never

/** Calls one of a player's exports. A player takes one call at a time. */
export type Player<Name extends keyof Players> = <Method extends keyof Players[Name] & string>(
  method: Method,
  ...args: Arguments<Players[Name][Method]>
) => Effect.Effect<Answer<Players[Name][Method]>, BenchError>

const ask = <A>(child: ChildProcess, call: Call) =>
  Effect.callback<A, BenchError>((resume) => {
    const fail = (reason: string) => resume(Effect.fail(new BenchError({ message: `${call.method}: ${reason}` })))
    const onExit = () => fail("the process ended")
    child.once("exit", onExit).once("message", (reply: Reply<A>) => {
      child.off("exit", onExit)
      return "error" in reply ? fail(reply.error) : resume(Effect.succeed(reply.value))
    })
    child.send(call, (error) => error && fail(error.message))
  })

/** Ends a process and waits for it. */
export const terminate = (child: ChildProcess): Effect.Effect<void> =>
  Effect.callback((resume) => {
    if (child.kill("SIGTERM")) child.once("exit", () => resume(Effect.void))
    else resume(Effect.void)
  })

/** Starts a player for the length of the scope. With `profileAs`, the plan may ask for its CPU profile. */
export const spawn = Effect.fnUntraced(function* <Name extends keyof Players>(
  name: Name,
  profileAs?: string
): Effect.fn.Return<Player<Name>, never, Plan | Scope.Scope> {
  const { profile } = yield* Plan
  const profiling =
    profile && profileAs ? ["--cpu-prof", `--cpu-prof-dir=${profile}`, `--cpu-prof-name=${profileAs}.cpuprofile`] : []
  const child = yield* Effect.acquireRelease(
    Effect.sync(() =>
      fork(join(import.meta.dirname, "../players/host.ts"), [name], {
        execArgv: ["--conditions=pinwork-source", ...profiling],
        // graphile-worker otherwise formats a line for every job.
        env: { ...process.env, NO_LOG_SUCCESS: "1" },
        stdio: ["ignore", process.stderr, process.stderr, "ipc"]
      })
    ),
    terminate
  )
  return (method, ...args) => ask(child, { method, args })
})
