/** What libpq takes from outside the connection string: a service file, the `PG*` variables and the home folder. */
import { existsSync, readFileSync } from "node:fs"
import { join } from "node:path"
import type { Parameters } from "./connectionString.ts"
import { refusal } from "./failure.ts"

/** The variables that are set, of `variables`. */
export type Environment = Readonly<Partial<Record<string, string>>>

// Most are named for their keyword, as `PGSSLMODE` is.
const regular = `host hostaddr port user password passfile service options channel_binding require_auth
  target_session_attrs load_balance_hosts sslmode requiressl sslnegotiation sslcert sslkey sslcertmode sslrootcert sslcrl
  sslcrldir sslsni ssl_min_protocol_version ssl_max_protocol_version gssencmode requirepeer min_protocol_version`

const variableOf: ReadonlyMap<string, string> = new Map([
  ...regular.split(/\s+/).map((keyword) => [keyword, `PG${keyword.replaceAll("_", "").toUpperCase()}`] as const),
  ["dbname", "PGDATABASE"],
  ["application_name", "PGAPPNAME"],
  ["connect_timeout", "PGCONNECT_TIMEOUT"]
])

/** The variables that set a default for the session, by the setting's name. */
export const sessionVariables = { datestyle: "PGDATESTYLE", timezone: "PGTZ", geqo: "PGGEQO" }

/** Every variable that bears on a connection. */
export const variables: ReadonlyArray<string> = [
  ...variableOf.values(),
  ...Object.values(sessionVariables),
  ..."PGSERVICEFILE PGSYSCONFDIR HOME APPDATA USER USERNAME".split(" ")
]

/** Where libpq looks for one of the user's files, which Windows keeps under another name. */
export const userFile = ({ HOME, APPDATA }: Environment, unix: string, windows: string): string | undefined =>
  process.platform === "win32" ? APPDATA && join(APPDATA, "postgresql", windows) : HOME && join(HOME, unix)

const readService = (name: string, env: Environment): Parameters => {
  const files = [
    env.PGSERVICEFILE ?? userFile(env, ".pg_service.conf", ".pg_service.conf"),
    join(env.PGSYSCONFDIR ?? "/etc/postgresql-common", "pg_service.conf")
  ].filter((file) => file !== undefined)

  for (const file of files.filter((path) => existsSync(path))) {
    const sections = readFileSync(file, "utf8").split(/^[ \t]*\[/m)
    const section = sections.slice(1).find((text) => text.startsWith(`${name}]`))
    if (section === undefined) continue
    const lines = [...section.matchAll(/^[ \t]*(\w+)[ \t]*=(.*\S)/gm)]
    return new Map(lines.toReversed().map(([, key = "", value = ""]) => [key, value.trim()]))
  }
  throw refusal(`the service "${name}" is not defined in ${files.join(" or ")}`)
}

const sslAliases: Partial<Record<string, string>> = { true: "require", 1: "require", false: "disable", 0: "disable" }

/** Turns other spellings of `sslmode` into it: libpq's old one, JDBC's and node-postgres's `ssl`, and Prisma's. */
const withSslMode = (given: Parameters): Parameters => {
  const ssl = given.get("ssl")
  const implied = ssl === undefined ? undefined : (sslAliases[ssl] ?? ssl)
  const mode = given.get("sslmode") ?? implied ?? (given.get("requiressl") === "1" ? "require" : undefined)
  const strict = given.get("sslaccept") === "strict" && (mode === "require" || mode === "prefer" || mode === undefined)
  const chosen = strict ? "verify-full" : mode
  return chosen === undefined ? given : new Map(given).set("sslmode", chosen)
}

/** Fills in what a connection string leaves out, first from its service and then from the variables. */
export const complete = (given: Parameters, env: Environment): Parameters => {
  const fromVariables = new Map(
    [...variableOf].flatMap(([keyword, variable]) => (env[variable] ? [[keyword, env[variable]] as const] : []))
  )
  const service = given.get("service") ?? fromVariables.get("service")
  const fromService: Parameters = service === undefined ? new Map() : readService(service, env)
  return new Map([fromVariables, fromService, given].flatMap((source) => [...withSslMode(source)]))
}
