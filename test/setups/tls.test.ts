import { expect, layer } from "@effect/vitest"
import { ConfigProvider, Context, Effect, Fiber, Layer, Logger } from "effect"
import { SqlClient } from "effect/sql"
import { copyFileSync, mkdirSync } from "node:fs"
import { inspect } from "node:util"
import { Database } from "pinwork/postgres"
import * as Certificates from "./Certificates.ts"
import * as Cluster from "./Cluster.ts"

const Server = Context.Service("Server")

const server = Effect.gen(function* () {
  // Channel binding hashes the certificate as its signature does.
  const { file, settings, revocations } = yield* Certificates.make("sha384")
  yield* revocations("clean.crl", false)
  yield* revocations("revoked.crl", true)
  const cluster = yield* Cluster.postgres(settings)
  yield* Cluster.psql(
    cluster.url,
    `CREATE ROLE app LOGIN PASSWORD 'hunter2'; CREATE ROLE plain LOGIN PASSWORD 'hunter2';
     CREATE ROLE cleartext LOGIN PASSWORD 'hunter2'; CREATE ROLE certificate LOGIN;
     SET password_encryption = md5; CREATE ROLE md5 LOGIN PASSWORD 'hunter2'`
  )
  /** Turns `role@host?query` into a URL, with each file's name made absolute. */
  const urlOf = (short) => {
    const [, role, host, query] = /^(.*)@([^?]*)(.*)$/.exec(short)
    const login = role.includes(":") ? role : `${role}:hunter2`
    return `postgres://${login}@${host}:${cluster.port}/postgres${query.replace(/[\w-]+\.(pem|key|crl)/g, file)}`
  }
  return { ...cluster, file, urlOf }
})

const ownTls = "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()"

/** Gives "TLS", "plain" or the refusal, and the warnings that were logged. */
const connect = Effect.fnUntraced(function* (short, env = {}) {
  const warnings = []
  const outcome = yield* SqlClient.SqlClient.use((sql) => sql.unsafe(ownTls)).pipe(
    Effect.provide(Database.layer({ url: (yield* Server).urlOf(short) })),
    Effect.provide([
      ConfigProvider.layer(ConfigProvider.fromEnv({ env })),
      Logger.layer([Logger.make(({ message }) => warnings.push(String(message)))])
    ]),
    Effect.match({ onSuccess: ([{ ssl }]) => (ssl ? "TLS" : "plain"), onFailure: (error) => inspect(error) })
  )
  expect(outcome + warnings).not.toContain("hunter")
  return { outcome, warnings }
})

const withPsql = (short) =>
  Server.use(({ urlOf }) => Cluster.psql(urlOf(short), ownTls)).pipe(
    Effect.map((ssl) => (ssl === "t" ? "TLS" : "plain")),
    Effect.catchDefect(() => Effect.succeed("refused"))
  )

layer(Layer.effect(Server, server), { excludeTestServices: true })("a server that takes only TLS", (it) => {
  it.effect.each([
    ["app@localhost", "TLS"],
    ["app@localhost?sslmode=prefer", "TLS"],
    ["app@localhost?sslmode=allow", "TLS"],
    ["app@localhost?sslmode=require", "TLS"],
    ["app@localhost?sslmode=require&channel_binding=require", "TLS"],
    ["app@localhost?channel_binding=disable", "TLS"],
    ["app@localhost?ssl=true", "TLS"],
    ["app@localhost?ssl_max_protocol_version=TLSv1.2", "TLS"],
    ["app@127.0.0.1?sslmode=verify-ca&sslrootcert=ca.pem", "TLS"],
    ["app@localhost?sslmode=verify-full&sslrootcert=ca.pem", "TLS"],
    ["app@localhost?sslmode=verify-full&sslrootcert=ca.pem&hostaddr=127.0.0.1&sslcrl=clean.crl", "TLS"],
    ["certificate@localhost?sslcert=client.pem&sslkey=client.key", "TLS"],
    ["certificate@localhost?sslcert=client.pem&sslkey=locked.key&sslpassword=phrase", "TLS"],
    ["md5@localhost", "TLS"],
    ["cleartext@localhost", "TLS"],
    ["plain@localhost", "plain"],
    ["plain@localhost?sslmode=allow", "plain"]
  ])("%s connects as psql does", ([url, outcome]) =>
    Effect.gen(function* () {
      expect(yield* connect(url)).toEqual({ outcome, warnings: [] })
      expect(yield* withPsql(url)).toBe(outcome)
    })
  )

  it.effect.each([
    ["app@localhost?sslmode=disable", "no encryption; set sslmode=require"],
    ["app:hunter3@localhost", 'password authentication failed for user "app"; check the user and the password'],
    ["app:@localhost", "it asks for a password; give one in the URL, in PGPASSWORD"],
    ["app@localhost?sslmode=verify-full", "set sslrootcert to a file"],
    ["app@localhost?sslmode=verify-ca", "set sslrootcert to a file"],
    ["app@localhost?sslmode=verify-ca&sslrootcert=other-ca.pem", "other-ca.pem does not"],
    ["app@localhost?sslmode=require&sslrootcert=other-ca.pem", "its certificate failed verification"],
    ["app@127.0.0.1?sslmode=verify-full&sslrootcert=ca.pem", "connect by a name in the certificate"],
    ["app@localhost?sslmode=verify-full&sslrootcert=ca.pem&sslcrl=revoked.crl", "certificate revoked"],
    ["app@localhost?sslmode=verify-full&sslrootcert=missing.pem", "cannot read sslrootcert"],
    ["certificate@localhost", "as sslcert and sslkey"],
    ["certificate@localhost?sslcert=client.pem&sslkey=locked.key&sslpassword=wrong", "sslpassword"],
    ["plain@localhost?sslmode=require", "allow it in pg_hba.conf"],
    ["plain@localhost?sslmode=disable&channel_binding=require", "the connection is not encrypted"],
    ["cleartext@localhost?channel_binding=require", "its login method is password"],
    ["postgres@localhost?channel_binding=require", "its login method is none"]
  ])("%s is refused as psql is, with what to change", ([url, advice]) =>
    Effect.gen(function* () {
      expect((yield* connect(url)).outcome).toContain(advice)
      expect(yield* withPsql(url)).toBe("refused")
    })
  )

  it.effect.each([
    ["plain@localhost?sslmode=prefer&sslrootcert=other-ca.pem", "its certificate failed verification"],
    ["app@localhost?sslmode=require&sslrootcert=missing.pem", "cannot read sslrootcert"],
    ["app@localhost?sslrootcert=system", "its certificate failed verification"],
    ["app@localhost?sslaccept=strict&sslcert=other-ca.pem", "its certificate failed verification"],
    ["cleartext@localhost?require_auth=scram-sha-256", "its login method is password, which require_auth forbids"],
    ["md5@localhost?require_auth=!md5,!password", "its login method is md5, which require_auth forbids"]
  ])("%s does not go on unprotected", ([url, advice]) =>
    Effect.map(connect(url), ({ outcome }) => expect(outcome).toContain(advice))
  )

  it.effect.each([
    "app@localhost?sslmode=no-verify",
    "app@localhost?sslaccept=strict&sslcert=ca.pem&schema=public&connection_limit=5&pool_timeout=2&pgbouncer=true",
    "app@localhost?sslmode=require&supa=base-pooler.x&uselibpqcompat=true"
  ])("%s, as other tools write it, connects", (url) =>
    Effect.map(connect(url), (result) => expect(result).toEqual({ outcome: "TLS", warnings: [] }))
  )

  it.effect("the variables and the home folder fill in what the URL leaves out", () =>
    Effect.gen(function* () {
      const { file } = yield* Server
      const env = { PGPASSWORD: "hunter2", PGSSLMODE: "verify-full", PGSSLROOTCERT: file("ca.pem") }
      expect((yield* connect("app:@localhost", env)).outcome).toBe("TLS")
      expect((yield* connect("app:@127.0.0.1", env)).outcome).toContain("failed verification")
      expect((yield* connect("app:@127.0.0.1?sslmode=verify-ca", env)).outcome).toBe("TLS")

      mkdirSync(file(".postgresql"))
      const names = { "ca.pem": "root.crt", "client.pem": "postgresql.crt", "client.key": "postgresql.key" }
      for (const [from, to] of Object.entries(names)) copyFileSync(file(from), file(`.postgresql/${to}`))
      expect((yield* connect("certificate@localhost?sslmode=verify-full", { HOME: file("") })).outcome).toBe("TLS")
    })
  )

  it.effect("a parameter that protects nothing is warned of, once for all connections", () =>
    Effect.gen(function* () {
      expect((yield* connect("plain@localhost?sslrootcert=ca.pem")).warnings).toEqual([
        expect.stringContaining("the connection does not use TLS, so sslrootcert did nothing")
      ])
      expect((yield* connect("app@localhost?sslmode=no-verify&sslrootcert=ca.pem")).warnings).toEqual([
        expect.stringContaining("its certificate is not verified; set sslmode=verify-full")
      ])
    })
  )

  it.effect("an interrupted statement is cancelled over TLS, and its connection goes on", () =>
    Effect.gen(function* () {
      const { url, urlOf } = yield* Server
      const pool = yield* Layer.build(Database.layer({ url: urlOf("app@localhost"), maxConnections: 1 }))
      const sql = Context.get(pool, SqlClient.SqlClient)
      const before = yield* sql`SELECT pg_backend_pid()`
      const sleeper = yield* Effect.forkScoped(sql`SELECT pg_sleep(60)`)
      const sleeping = Cluster.psql(url, "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'")
      yield* Effect.repeat(sleeping, { until: (count) => count === "1" })
      yield* Fiber.interrupt(sleeper)
      expect(yield* sleeping).toBe("0")
      expect(yield* sql`SELECT pg_backend_pid()`).toEqual(before)
    })
  )
})
