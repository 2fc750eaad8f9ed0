/**
 * Cuts connections that have gone dead without a word. TCP takes a quarter of an hour to give up on a request sent into
 * a black hole, and a plain timeout would also end statements that are merely slow. So when an answer is late, a new
 * connection asks that server whether anything is still running.
 */
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import type * as Scope from "effect/Scope"
import type { Conversation } from "./Conversation.ts"
import { fromNetwork } from "./failure.ts"
import { type AskPassword, open, type Settings } from "./session.ts"
import type { Host } from "./settings.ts"
import type { Wire } from "./Wire.ts"

/** What a new connection learns about requests that have had no answer. */
type Finding = "Unreachable" | "NothingRunning" | "MayBeRunning"

// Any slow statement of the same role counts: behind a pooler, one connection's backend cannot be told from another's.
// So does any backend whose state is hidden.
const slowStatements = `
  SELECT FROM pg_catalog.pg_stat_activity
  WHERE usename = session_user AND datname = current_database()
    AND coalesce(backend_type = 'client backend' AND state NOT LIKE 'idle%', true)
    AND coalesce(query_start < now() - make_interval(secs => $1), true)`

const look = async (server: Conversation, slow: Duration.Duration): Promise<Finding> => {
  await server.query("BEGIN")
  // A role that switches to another at login may not see its own backends until it switches back.
  await server.query("SET LOCAL ROLE NONE")
  const running = await server.query(slowStatements, [String(Duration.toSeconds(slow))])
  await server.query("COMMIT")
  return running.length === 0 ? "NothingRunning" : "MayBeRunning"
}

const serverOf = ({ name, address, port }: Host): string => `${address ?? name} ${port}`

/** Watches the wires until the scope closes. A dead one is cut within about twice `timeout`. */
export const watch = Effect.fnUntraced(function* (
  wires: ReadonlySet<Wire>,
  settings: Settings,
  password: AskPassword,
  timeout: Duration.Duration
): Effect.fn.Return<void, never, Scope.Scope> {
  const beat = Duration.divideUnsafe(timeout, 4)
  const patience = Duration.divideUnsafe(timeout, 2)

  const inquire = (host: Host): Effect.Effect<Finding> => {
    const only: Settings = { ...settings, hosts: [host], target: "any", timeoutMs: Duration.toMillis(patience) }
    return Effect.tryPromise({ try: (signal) => open(only, password, signal), catch: fromNetwork }).pipe(
      Effect.flatMap(({ server }) =>
        Effect.tryPromise(() => look(server, beat)).pipe(
          Effect.timeout(patience),
          Effect.orElseSucceed((): Finding => "MayBeRunning"),
          Effect.ensuring(Effect.sync(() => server.close()))
        )
      ),
      // Any refusal, such as "too many clients", comes from a server that is alive.
      Effect.catch(({ kind }) => Effect.succeed<Finding>(kind === "unreachable" ? "Unreachable" : "MayBeRunning"))
    )
  }

  const patrol = Effect.fnUntraced(function* (host: Host) {
    const own = [...wires].filter(({ opened }) => opened && serverOf(opened.session.host) === serverOf(host))
    const late = own.flatMap((wire) =>
      wire.silence !== undefined && ++wire.silence.beats > 1 ? [{ wire, silence: wire.silence }] : []
    )
    if (late.length === 0) return
    const finding = yield* inquire(host)

    for (const { wire, silence } of late) {
      if (silence !== wire.silence) continue
      // Postgres is idle, too, while a large request is still on its way.
      const lost = finding === "Unreachable" || (finding === "NothingRunning" && wire.writableLength === 0)
      silence.strikes = lost ? silence.strikes + 1 : 0
      // One finding may be a race with the answer.
      if (silence.strikes < 2) continue
      for (const dead of finding === "Unreachable" ? own : [wire]) {
        dead.destroy(new Error("the server stopped answering"))
      }
    }
  })

  yield* Effect.suspend(() => {
    const hosts = [...wires].flatMap(({ opened }) => (opened === undefined ? [] : [opened.session.host]))
    const distinct = new Map(hosts.map((host) => [serverOf(host), host]))
    return Effect.forEach(distinct.values(), patrol, { concurrency: "unbounded", discard: true })
  }).pipe(Effect.repeat(Schedule.spaced(beat)), Effect.withTracerEnabled(false), Effect.forkScoped)
})
