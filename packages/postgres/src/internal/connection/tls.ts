import { X509Certificate } from "node:crypto"
import { once } from "node:events"
import { readdir, readFile } from "node:fs/promises"
import { isIP, type Socket } from "node:net"
import { join } from "node:path"
import * as NodeTls from "node:tls"
import { codeOf, ConnectFailure, messageOf, refusal } from "./failure.ts"
import type { Host, Tls } from "./settings.ts"

/** The two sides could not agree on how to encrypt. Unlike a failed verification, `prefer` goes on without TLS. */
export class HandshakeFailure extends ConnectFailure {}

/** Whether the server's certificate is checked. */
export const verifies = ({ mode, rootCert }: Tls): boolean => mode === "verify-full" || rootCert !== undefined

const unreadable = (keyword: string) => (error: unknown) =>
  Promise.reject(refusal(`cannot read ${keyword}: ${messageOf(error)}`))

const readPem = async (keyword: string, path: string): Promise<string> => {
  const text = await readFile(path, "utf8").catch(unreadable(keyword))
  if (!text.includes("-----BEGIN ")) throw refusal(`${keyword} names ${path}, which is not a PEM file`)
  return text
}

const readRevocations = async ({ crl, crlDir }: Tls): Promise<Array<string>> => {
  const names = crlDir === undefined ? [] : await readdir(crlDir).catch(unreadable("sslcrldir"))
  const hashed = names.filter((name) => /\.r\d+$/.test(name)).map((name) => join(crlDir ?? "", name))
  if (crlDir !== undefined && hashed.length === 0) throw refusal("sslcrldir has no lists; run openssl rehash on it")
  const texts = await Promise.all(
    [...(crl === undefined ? [] : [crl]), ...hashed].map((path) => readPem("sslcrl", path))
  )
  // Node reads only the first list of each text.
  return texts.flatMap((text) => text.match(/-----BEGIN [^]+?-----END [^-]+-----/g) ?? [text])
}

const readContext = async (tls: Tls): Promise<NodeTls.SecureContext> => {
  const { client, rootCert, minVersion, maxVersion } = tls
  const options = {
    ca: rootCert && (await readPem("sslrootcert", rootCert)),
    crl: verifies(tls) ? await readRevocations(tls) : undefined,
    cert: client && (await readPem("sslcert", client.cert)),
    key: client && (await readPem("sslkey", client.key)),
    passphrase: client?.passphrase,
    minVersion,
    maxVersion
  }
  try {
    return NodeTls.createSecureContext(options)
  } catch (error) {
    throw refusal(`cannot load the TLS files; check sslcert, sslkey, sslpassword and sslcrl (${messageOf(error)})`)
  }
}

const checkName = (name: string, certificate: NodeTls.PeerCertificate): Error | undefined => {
  const mismatch = NodeTls.checkServerIdentity(name, certificate)
  if (mismatch === undefined || isIP(name) === 0) return mismatch
  // libpq also finds an address among the DNS names, and in the common name of a certificate that lists no address.
  const subject = certificate.subjectaltname?.includes("IP Address:") ? "never" : "always"
  return new X509Certificate(certificate.raw).checkHost(name, { subject, wildcards: false }) ? undefined : mismatch
}

const explainDistrust = (error: unknown, tls: Tls): string => {
  const code = codeOf(error) ?? ""
  if (code === "ERR_TLS_CERT_ALTNAME_INVALID") {
    return `${messageOf(error)}; connect by a name in the certificate, or use sslmode=verify-ca with sslrootcert`
  }
  if (!/SELF_SIGNED|ISSUER|LEAF_SIGNATURE|SIGNATURE_FAILURE/.test(code)) return messageOf(error)
  const advice = tls.rootCert === undefined ? "" : `, which ${tls.rootCert} does not`
  return `${messageOf(error)}; set sslrootcert to a file that has the certificate of the server's authority${advice}`
}

/** Encrypts a connection, and checks the server as the settings ask. */
export const handshake = async (socket: Socket, { name }: Host, tls: Tls): Promise<NodeTls.TLSSocket> => {
  const secureContext = await readContext(tls)
  if (socket.destroyed) throw new Error("the server closed the connection")
  const secure = NodeTls.connect({
    socket,
    secureContext,
    ...(tls.sni && isIP(name) === 0 && { servername: name }),
    ALPNProtocols: ["postgresql"],
    rejectUnauthorized: verifies(tls),
    checkServerIdentity: (_, certificate) => (tls.mode === "verify-full" ? checkName(name, certificate) : undefined)
  })
  await once(secure, "secureConnect").catch((error: unknown) => {
    if (secure.authorizationError) throw refusal(`its certificate failed verification: ${explainDistrust(error, tls)}`)
    if (!/^(?:ERR_SSL_|EPROTO)/.test(codeOf(error) ?? "")) throw error
    throw new HandshakeFailure("refused", `the TLS handshake failed: ${messageOf(error).trim()}`)
  })
  return secure
}
