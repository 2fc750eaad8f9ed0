/** A private certificate authority, and the settings of a Postgres that takes only TLS, as managed hosts do. */
import { Effect } from "effect"
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import * as Cluster from "./Cluster.ts"

const openssl = (text, ...more) => Cluster.tool("openssl", [...text.split(" "), ...more])

/** `postgres` is trusted, and each other role is named for how it logs in. Only `plain` may come without TLS. */
const rules = `
hostssl   all,replication postgres    127.0.0.1/32 trust
hostssl   all             certificate 127.0.0.1/32 cert
hostssl   all             md5         127.0.0.1/32 md5
hostssl   all             cleartext   127.0.0.1/32 password
hostnossl all             plain       127.0.0.1/32 scram-sha-256
hostssl   all             app         127.0.0.1/32 scram-sha-256
`

/** Makes an authority in `ca.pem`, a server's certificate for `localhost`, and a client's for the role `certificate`. */
export const make = Effect.fnUntraced(function* (digest = "sha256") {
  const folder = yield* Cluster.folder
  const file = (name) => join(folder, name)
  const issue = (name, commonName, ...more) =>
    openssl(
      `req -x509 -${digest} -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=${commonName}`,
      "-keyout",
      file(`${name}.key`),
      "-out",
      file(`${name}.pem`),
      ...more
    )
  const signed = ["-CA", file("ca.pem"), "-CAkey", file("ca.key"), "-addext", "basicConstraints=CA:FALSE"]

  yield* issue("ca", "authority")
  yield* issue("other-ca", "another")
  yield* issue("server", "localhost", ...signed, "-addext", "subjectAltName=DNS:localhost")
  yield* issue("client", "certificate", ...signed)
  yield* openssl("pkey -aes128 -passout pass:phrase -in", file("client.key"), "-out", file("locked.key"))
  writeFileSync(file("pg_hba.conf"), rules)

  /** Writes the list of revoked certificates to `name`, with the server's on it or not. */
  const revocations = Effect.fnUntraced(function* (name, revoked) {
    yield* Cluster.tool("touch", [file(`${name}.index`)])
    writeFileSync(
      file(`${name}.conf`),
      `[ca]\ndefault_ca=own\n[own]\ndatabase=${file(`${name}.index`)}\ndefault_md=sha256`
    )
    const authority = ["-config", file(`${name}.conf`), "-cert", file("ca.pem"), "-keyfile", file("ca.key")]
    if (revoked) yield* openssl("ca -revoke", file("server.pem"), ...authority)
    yield* openssl("ca -gencrl -crldays 2 -out", file(name), ...authority)
  })

  const settings = {
    ssl: "on",
    ssl_cert_file: file("server.pem"),
    ssl_key_file: file("server.key"),
    ssl_ca_file: file("ca.pem"),
    hba_file: file("pg_hba.conf")
  }
  return { file, settings, revocations }
})
