/** Makes the driver open all its connections by libpq's rules, under the watchdog. */
import type * as PgConnection from "@effect/sql-pg/PgConnection"
import * as Config from "effect/Config"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { cancel } from "./cancel.ts"
import { type Environment, variables } from "./environment.ts"
import * as Failover from "./failover.ts"
import { type ConnectFailure, fromNetwork } from "./failure.ts"
import { resolve } from "./resolve.ts"
import { type AskPassword, open, type Settings } from "./session.ts"
import { type Host, labelOf } from "./settings.ts"
import { warningsAbout } from "./warnings.ts"
import * as Watchdog from "./watchdog.ts"
import { type Opener, Wire } from "./Wire.ts"

/** One way to one database. */
export interface Connector {
  /** `host:port/database`, for messages. */
  readonly label: string
  readonly settings: Settings
  readonly password: AskPassword
  /** For the driver. */
  readonly config: PgConnection.Config
  /** The same way to the same database on other hosts, which are tried in order. */
  withHosts(hosts: ReadonlyArray<Host>): Effect.Effect<Connector, never, Scope.Scope>
}

const embeddedServers = new Set<string>()

const originOf = (url: string): string => url.split("/", 3).join("/")

/** Has the `PG*` variables ignored for this URL's server. They are set for some other database, not the embedded one. */
export const markEmbedded = (url: string): void => void embeddedServers.add(originOf(url))

const environment: Effect.Effect<Environment> = Effect.forEach(variables, (name) =>
  Effect.map(Config.withDefault(Config.String(name), undefined), (value) => [name, value] as const)
).pipe(Effect.map(Object.fromEntries), Effect.orDie)

const connectorOf = Effect.fnUntraced(function* (
  resolved: ReturnType<typeof resolve>,
  timeout: Duration.Duration,
  password: AskPassword
): Effect.fn.Return<Connector, never, Scope.Scope> {
  const { settings } = resolved
  const label = `${settings.hosts.map(labelOf).join()}/${settings.parameters.database}`

  const warned = new Set<string>()
  const runFork = Effect.runForkWith(yield* Effect.context())
  const warnOnce = (warning: string): void => {
    if (!warned.has(warning)) runFork(Effect.logWarning(`The database at ${label}: ${warning}`))
    warned.add(warning)
  }
  resolved.warnings.forEach(warnOnce)

  const wires = new Set<Wire>()
  const opener: Opener = {
    open: async (parameters, signal) => {
      const session = await open(
        { ...settings, parameters: { ...settings.parameters, ...parameters } },
        password,
        signal
      )
      warningsAbout(session, resolved).forEach(warnOnce)
      return session
    },
    cancel: async (key, request, signal) => {
      const session = [...wires].find(({ opened }) => opened?.session.key.equals(key))?.opened?.session
      if (session !== undefined) await cancel(session, settings, request, signal)
    }
  }
  yield* Watchdog.watch(wires, settings, password, timeout)
  const watchForFailover = yield* Failover.watch(wires, settings, password)

  const stream = (): Wire => {
    const wire = new Wire(opener)
    wires.add(wire)
    watchForFailover(wire)
    return wire.once("close", () => wires.delete(wire))
  }
  const { user, database, application_name } = settings.parameters
  // With `stream` given, the host and port only label spans. Each host's turn has a time limit of its own.
  const shown = { host: settings.hosts[0]?.name, port: settings.hosts[0]?.port }
  const login = { username: user, database, applicationName: application_name }
  const config = { ...shown, ...login, stream, connectTimeout: Duration.infinity }
  const withHosts = (hosts: ReadonlyArray<Host>) =>
    connectorOf({ ...resolved, warnings: [], settings: { ...settings, hosts, shuffle: false } }, timeout, password)
  return { label, settings, password, config, withHosts }
})

/** Reads a connection string, and connects to nothing yet. `password` takes the place of the one that it has. */
export const make = Effect.fnUntraced(function* (
  url: string,
  timeout: Duration.Duration,
  askPassword?: AskPassword
): Effect.fn.Return<Connector, ConnectFailure, Scope.Scope> {
  const env = embeddedServers.has(originOf(url)) ? { PGSSLMODE: "disable" } : yield* environment
  const resolved = yield* Effect.try({ try: () => resolve(url, env, Duration.toMillis(timeout)), catch: fromNetwork })
  return yield* connectorOf(resolved, timeout, askPassword ?? (async () => resolved.password))
})

/** How a pool's connections are made, and the one that listens if that goes another way. */
export interface Connectors {
  readonly pool: Connector
  readonly direct: Connector | undefined
}

// Keyed by `stream`, which every copy of a client's config shares.
const attached = new WeakMap<object, Connectors>()

/** Records the connectors of the pool that is made from `pool.config`. */
export const attach = (connectors: Connectors): void => {
  if (connectors.pool.config.stream !== undefined) attached.set(connectors.pool.config.stream, connectors)
}

/** The connectors behind a client's config. Undefined for a client that `Database.layer` did not make. */
export const of = ({ stream }: Pick<PgConnection.Config, "stream">): Connectors | undefined =>
  stream && attached.get(stream)
