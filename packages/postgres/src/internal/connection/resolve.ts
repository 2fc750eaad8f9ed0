/** Turns a connection string and the environment into settings, as libpq's documentation has it. */
import { existsSync } from "node:fs"
import { isIP } from "node:net"
import { userInfo } from "node:os"
import { type Parameters, parse } from "./connectionString.ts"
import { complete, type Environment, sessionVariables, userFile } from "./environment.ts"
import { refusal } from "./failure.ts"
import { resolveTls } from "./resolveTls.ts"
import { authMethods, type Host, isSocket, type Settings, targets } from "./settings.ts"
import { choice, seconds } from "./values.ts"

/** The settings, and what is kept apart from them. */
export interface Resolved {
  readonly settings: Settings
  readonly password: string | undefined
  /** About parameters that look as if they protect the connection, and do not. */
  readonly warnings: ReadonlyArray<string>
  /** The parameters that do nothing on a connection whose certificate is not checked. */
  readonly verifying: ReadonlyArray<string>
}

// libpq always takes the socket. But a login with a password is meant for TCP: sockets mostly check the peer's name.
const defaultHost = (port: number, given: Parameters): string =>
  ["/var/run/postgresql", "/tmp"].find(
    (folder) => !given.has("password") && existsSync(`${folder}/.s.PGSQL.${port}`)
  ) ?? "localhost"

const resolveHosts = (given: Parameters): Array<Host> => {
  const [names = [], addresses = [], ports = []] = ["host", "hostaddr", "port"].map((key) => given.get(key)?.split(","))
  const length = Math.max(names.length, addresses.length, 1)
  if (names.length > 0 && addresses.length > 0 && names.length !== addresses.length) {
    throw refusal("host and hostaddr must list the same number of servers")
  }
  if (ports.length > 1 && ports.length !== length) throw refusal("give one port, or one for each host")

  return Array.from({ length }, (_, index) => {
    const text = (ports[index] ?? ports[0])?.trim() || "5432"
    const port = Number(text)
    if (!/^\d+$/.test(text) || port < 1 || port > 65_535) throw refusal("port must be a number from 1 to 65535")
    const address = addresses[index] || undefined
    if (address !== undefined && isIP(address) === 0) throw refusal("hostaddr must be an IP address")
    return { name: names[index]?.replace(/^\[(.*)\]$/, "$1") || (address ?? defaultHost(port, given)), port, address }
  })
}

const resolveAuthMethods = (given: Parameters): Settings["authMethods"] => {
  const items = given.get("require_auth")?.split(",") ?? []
  const negated = items.every((item) => item.startsWith("!"))
  const named = authMethods.filter((method) => items.includes(negated ? `!${method}` : method))
  if (named.length !== items.length) {
    throw refusal(`require_auth must list some of ${authMethods.join(", ")}, either all or none of them after a "!"`)
  }
  return negated ? authMethods.filter((method) => !named.includes(method)) : named
}

const refuseUnsupported = (given: Parameters, hosts: ReadonlyArray<Host>): void => {
  if (choice(given, "gssencmode", ["disable", "prefer", "require"]) === "require") {
    throw refusal("gssencmode=require is not supported; encrypt with sslmode=verify-full")
  }
  if (given.has("requirepeer") && hosts.some(isSocket)) {
    throw refusal("requirepeer is not supported; keep the socket in a folder that only the server can write to")
  }
  if (!/^(?:false|off|no|0)$/i.test(given.get("replication") ?? "0")) throw refusal("replication must be off")
  choice(given, "min_protocol_version", ["3.0"])
}

const looksProtective = /^(?:ssl|tls|gss|krb|oauth|scram|require|verify|channel)\w*$/i
const understood =
  /^(?:ssl(?:mode|rootcert|cert|certmode|key|password|crl|crldir|sni|negotiation|compression|accept)?|ssl_m(?:in|ax)_protocol_version|gss(?:encmode|lib|delegation)|krbsrvname|require(?:ssl|peer|_auth)|channel_binding)$/

/** Throws a `ConnectFailure` for a string that cannot be followed. The hosts share `timeoutMs`, unless it sets its own. */
export const resolve = (text: string, env: Environment, timeoutMs: number): Resolved => {
  const given = complete(parse(text), env)
  const hosts = resolveHosts(given)
  refuseUnsupported(given, hosts)
  // Other tools' parameters are common, and harmless.
  const warnings = [...given.keys()]
    .filter((keyword) => looksProtective.test(keyword) && !understood.test(keyword))
    .map((keyword) => `${keyword} is not a parameter that Pinwork knows, and has no effect`)

  const user = given.get("user") ?? env.USER ?? env.USERNAME ?? userInfo().username
  const optional = Object.entries({
    options: given.get("options"),
    ...Object.fromEntries(Object.entries(sessionVariables).map(([setting, variable]) => [setting, env[variable]]))
  }).flatMap(([name, value]) => (value === undefined || value === "default" ? [] : [[name, value] as const]))
  const limit = seconds(given, "connect_timeout") ?? timeoutMs / hosts.length

  const settings: Settings = {
    hosts,
    shuffle: choice(given, "load_balance_hosts", ["disable", "random"]) === "random",
    target: choice(given, "target_session_attrs", targets) ?? "any",
    parameters: {
      ...Object.fromEntries(optional),
      user,
      database: given.get("dbname") ?? user,
      application_name: given.get("application_name") ?? given.get("fallback_application_name") ?? "pinwork"
    },
    tls: resolveTls(given, env, warnings),
    channelBinding: choice(given, "channel_binding", ["disable", "prefer", "require"]) ?? "prefer",
    authMethods: resolveAuthMethods(given),
    passfile: given.get("passfile") ?? userFile(env, ".pgpass", "pgpass.conf"),
    timeoutMs: limit > 0 && limit < 2 ** 31 ? limit : undefined,
    keepAliveMs: given.get("keepalives") === "0" ? undefined : Math.max(seconds(given, "keepalives_idle") ?? 10_000, 0)
  }
  const verifying = ["sslrootcert", "sslcrl", "sslcrldir"].filter((keyword) => given.has(keyword))
  return { settings, password: given.get("password"), warnings, verifying }
}
