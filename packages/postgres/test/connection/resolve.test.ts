import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterAll, describe, expect, it } from "vitest"
import { passwordFromFile } from "../../src/internal/connection/passfile.ts"
import { resolve } from "../../src/internal/connection/resolve.ts"
import { warningsAbout } from "../../src/internal/connection/warnings.ts"
import { TLSSocket } from "node:tls"

const HOME = mkdtempSync(join(tmpdir(), "pinwork-home-"))
afterAll(() => rmSync(HOME, { recursive: true }))

const read = (text, env = {}) => {
  const { settings, ...rest } = resolve(text, { USER: "me", ...env }, 6000)
  const hosts = settings.hosts.map(({ name, port }) => `${name} ${port}`)
  return { ...settings, ...settings.parameters, ...settings.tls, ...rest, hosts }
}

describe("a connection string", () => {
  it.each([
    ["postgres://a", { hosts: ["a 5432"], user: "me", database: "me", mode: "prefer", timeoutMs: 6000 }],
    ["postgresql://u%40x:p%2F:@ss@a:1/my%20db\n", { user: "u@x", password: "p/:@ss", database: "my db" }],
    ["postgres://u@a:1,[::1]:2,b/db", { hosts: ["a 1", "::1 2", "b 5432"], timeoutMs: 2000 }],
    ["postgres://x/y?host=a,b&port=7&dbname=db&user=u@v", { hosts: ["a 7", "b 7"], database: "db", user: "u@v" }],
    ["postgres://%2Fcloudsql%2Fp%3Ar%3Ai/db", { hosts: ["/cloudsql/p:r:i 5432"] }],
    ["postgres://u:p@/db?host=/run/pg", { hosts: ["/run/pg 5432"] }],
    ["postgres://u:p@/db", { hosts: ["localhost 5432"] }],
    ["postgres://a?password=a+b=&options=-c+geqo%3Doff", { password: "a+b=", options: "-c geqo=off" }],
    ["postgres://a?connect_timeout=3&keepalives_idle=7", { timeoutMs: 3000, keepAliveMs: 7000 }],
    ["postgres://a?connect_timeout=0&keepalives=0", { timeoutMs: undefined, keepAliveMs: undefined }],
    ["postgres://a?requiressl=1&fallback_application_name=shop", { mode: "require", application_name: "shop" }],
    ["postgres://a?sslmode=verify-full&ssl=true", { mode: "verify-full" }],
    ["postgres://a?ssl=false", { mode: "disable" }],
    [String.raw`host=a port = 1 password='it\'s \\ here' dbname=a\ b`, { password: "it's \\ here", database: "a b" }]
  ])("%s is read as libpq reads it", (text, expected) => expect(read(text)).toMatchObject(expected))

  it.each([
    ["postgres://a?sslmode=hunter2", "sslmode must be one of disable, allow"],
    ["postgres://a:99999", "port must be a number"],
    ["host=a,b,c port=1,2", "give one port, or one for each host"],
    ["host=a hostaddr=hunter2", "hostaddr must be an IP address"],
    ["host=a password=my hunter2", "expected postgres://"],
    ["postgres://u:hunter2%@a", "expected postgres://"],
    ["postgres://a?user=a%00options", "expected postgres://"],
    ["postgres://a?gssencmode=require", "gssencmode=require is not supported"],
    ["postgres://a?sslcertmode=require", "sslcertmode=require is not supported"],
    ["host=/tmp requirepeer=postgres", "requirepeer is not supported"],
    ["postgres://a?sslrootcert=system&sslmode=require", "needs sslmode=verify-full"],
    ["postgres://a?sslnegotiation=direct", "needs sslmode=require"],
    ["postgres://a?require_auth=md5,!none", "require_auth must list"],
    ["postgres://a?service=nope", 'the service "nope" is not defined']
  ])("%s is refused, and not quoted", (text, reason) => {
    expect(() => read(text)).toThrow(reason)
    expect(() => read(text)).toThrow(/^(?!.*hunter2)/)
  })

  it("beats its service, which beats the variables", () => {
    writeFileSync(
      join(HOME, ".pg_service.conf"),
      "[other]\nuser=x\n[shop]\n# port=9\nport=2\r\ndbname=b\n[last]\nhost=x"
    )
    const env = { HOME, PGSERVICE: "shop", PGHOST: "c", PGPORT: "3", PGDATABASE: "c", PGTZ: "Asia/Tokyo" }
    expect(read("postgres:///a", env)).toMatchObject({
      hosts: ["c 2"],
      database: "a",
      user: "me",
      timezone: "Asia/Tokyo"
    })
    expect(read("postgres://a?ssl=true", { PGSSLMODE: "disable" }).mode).toBe("require")
  })

  it("is warned of for a security parameter that does nothing, and for no other", () => {
    expect(read("postgres://a?sslMode=require&sslcert=ca.pem&schema=public&pgbouncer=true").warnings).toEqual([
      "sslMode is not a parameter that Pinwork knows, and has no effect",
      expect.stringContaining("sslcert has no effect without sslkey")
    ])
  })

  it.each([
    ["require", "192.0.2.1", [expect.stringContaining("verify-full")]],
    ["require", "127.0.0.1", []],
    ["prefer", "::1", []],
    ["verify-full", "192.0.2.1", []]
  ])("with sslmode=%s, a certificate from %s is warned of if nothing checked it", (mode, address, warnings) => {
    const session = { server: { socket: Object.create(TLSSocket.prototype) }, host: { name: "a", address } }
    expect(warningsAbout(session, resolve(`postgres://u@a?sslmode=${mode}`, {}, 1))).toEqual(warnings)
  })

  it("takes each host's password from the first line of .pgpass that matches", async () => {
    const lines = ["#*:*:*:*:comment", "a:5432:other:u:no", String.raw`a:*:db:u:one\:two`, "*:*:*:u:any"]
    writeFileSync(join(HOME, ".pgpass"), lines.join("\n"), { mode: 0o600 })
    const { settings } = resolve("postgres://u@a,b/db", { HOME }, 1)
    expect(await Promise.all(settings.hosts.map((host) => passwordFromFile(settings, host)))).toEqual([
      "one:two",
      "any"
    ])
  })
})
