import { existsSync } from "node:fs"
import { resolve } from "node:path"
import type { Parameters } from "./connectionString.ts"
import { type Environment, userFile } from "./environment.ts"
import { refusal } from "./failure.ts"
import { sslModes, type Tls, tlsVersions } from "./settings.ts"
import { choice } from "./values.ts"

/** Reads the `ssl*` parameters, and adds to `warnings` for each that will have no effect. */
export const resolveTls = (given: Parameters, env: Environment, warnings: Array<string>): Tls => {
  // A file that is named must be there when it is read. One of libpq's default files counts only if it is.
  const file = (keyword: string, fallback?: string): string | undefined => {
    const named = given.get(keyword)
    if (named !== undefined) return resolve(named)
    const usual = fallback && userFile(env, `.postgresql/${fallback}`, fallback)
    return usual && existsSync(usual) ? usual : undefined
  }

  const system = given.get("sslrootcert") === "system"
  const asked = choice(given, "sslmode", [...sslModes, "no-verify"]) ?? (system ? "verify-full" : "prefer")
  if (system && asked !== "verify-full") throw refusal("sslrootcert=system needs sslmode=verify-full")

  const certMode = choice(given, "sslcertmode", ["disable", "allow", "require"])
  if (certMode === "require") throw refusal("sslcertmode=require is not supported; use allow")
  const cert = certMode === "disable" ? undefined : file("sslcert", "postgresql.crt")
  const key = file("sslkey", "postgresql.key")
  // Prisma names the server's authority with `sslcert`.
  const prismaRoot = key === undefined && given.get("sslaccept") === "strict" ? file("sslcert") : undefined
  if (cert !== undefined && key === undefined && prismaRoot === undefined) {
    warnings.push("sslcert has no effect without sslkey. To name the server's authority, use sslrootcert")
  }
  if (given.has("sslkey") && cert === undefined) warnings.push("sslkey has no effect without sslcert")

  const rootCert = system || asked === "no-verify" ? undefined : (prismaRoot ?? file("sslrootcert", "root.crt"))
  // Anyone can have a certificate from a public authority, so against those only the name proves anything.
  const mode = asked === "no-verify" ? "require" : asked === "verify-ca" && !rootCert ? "verify-full" : asked

  const direct = choice(given, "sslnegotiation", ["postgres", "direct"]) === "direct"
  if (direct && sslModes.indexOf(mode) < sslModes.indexOf("require")) {
    throw refusal("sslnegotiation=direct needs sslmode=require, verify-ca or verify-full")
  }

  return {
    mode,
    rootCert,
    crl: file("sslcrl", given.has("sslcrldir") ? undefined : "root.crl"),
    crlDir: file("sslcrldir"),
    client: cert && key ? { cert, key, passphrase: given.get("sslpassword") } : undefined,
    sni: given.get("sslsni") !== "0",
    direct,
    minVersion: choice(given, "ssl_min_protocol_version", tlsVersions),
    maxVersion: choice(given, "ssl_max_protocol_version", tlsVersions)
  }
}
