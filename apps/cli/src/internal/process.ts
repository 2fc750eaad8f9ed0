/** How the command lives and ends as a process: signals, closed pipes and the exit code. */
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { constants } from "node:os"

const stopSignals = ["SIGINT", "SIGTERM", "SIGHUP"] as const

// One Ctrl-C can arrive several times: from the terminal, and again from each package manager above this process.
const echoMs = 1000

const flushed = (stream: NodeJS.WriteStream) => new Promise((resolve) => stream.write("", resolve))

/** Runs a program that gives an exit code. The first signal interrupts it, and a later one ends the process at once. */
export const runProcess = (program: Effect.Effect<number>): void => {
  const fiber = Effect.runFork(program)
  const keepAlive = setInterval(() => {}, 2 ** 30)
  let stopped: { readonly at: number; readonly code: number } | undefined

  const stop = (code: number) => {
    stopped ??= { at: performance.now(), code }
    fiber.interruptUnsafe()
  }
  for (const signal of stopSignals) {
    const code = 128 + constants.signals[signal]
    process.on(signal, () => (stopped && performance.now() - stopped.at > echoMs ? process.exit(code) : stop(code)))
  }
  // A reader such as `head` has seen enough. A log that nobody reads is no reason to stop.
  process.stdout.on("error", ({ code }: NodeJS.ErrnoException) => stop(code === "EPIPE" ? 0 : 1))
  process.stderr.on("error", () => {})

  fiber.addObserver(async (exit) => {
    await Promise.all([process.stdout, process.stderr].map(flushed))
    clearInterval(keepAlive)
    // Users' modules may have left timers or sockets open, so the process is not left to end by itself.
    process.exit(Exit.isSuccess(exit) ? exit.value : (process.exitCode ?? stopped?.code ?? 1))
  })
}

/** Waits for a signal. That is how a server is meant to end, so the process then exits with 0 unless it has failed. */
export const untilStopped: Effect.Effect<never> = Effect.onInterrupt(Effect.never, () =>
  Effect.sync(() => void (process.exitCode ??= 0))
)
