/**
 * - `unreachable`: nothing answered.
 * - `not-ready`: a server answered, and may take the connection later. Another host may take it now.
 * - `refused`: something must be changed first.
 */
export type FailureKind = "unreachable" | "not-ready" | "refused"

/** Why a connection was not made, in words that say what to change. Never holds a password. */
export class ConnectFailure extends Error {
  override readonly name = "ConnectFailure"
  readonly kind: FailureKind
  /** The SQLSTATE, if there is one. */
  readonly code: string | undefined

  constructor(kind: FailureKind, message: string, code?: string) {
    super(message)
    this.kind = kind
    this.code = code
  }
}

/** A failure that waiting will not mend. */
export const refusal = (message: string, code?: string): ConnectFailure => new ConnectFailure("refused", message, code)

/** The message of anything that was thrown. */
export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

/** The code of a system error, or the SQLSTATE of one of Postgres's. */
export const codeOf = (error: unknown): string | undefined =>
  error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined

const networkAdvice: Partial<Record<string, string>> = {
  ECONNREFUSED: "check the host and port, and the server's listen_addresses",
  ENOTFOUND: "check the host's name",
  ENOENT: "check that host is one of the server's unix_socket_directories"
}

/** Takes an error that has not been explained yet for the network's. */
export const fromNetwork = (error: unknown): ConnectFailure => {
  if (error instanceof ConnectFailure) return error
  // A name with several addresses fails once for each, under an error that has no message.
  const first: unknown = error instanceof AggregateError ? error.errors[0] : error
  const code = codeOf(first) ?? ""
  // Under TLS 1.3 the server's verdict on a client's certificate comes after the handshake.
  if (/^ERR_SSL_.*ALERT/.test(code)) return refusal(`it ended TLS with ${code}; check sslcert and sslkey`)
  const advice = networkAdvice[code]
  // Running out of descriptors or ports says nothing about the server.
  const kind = /^(?:EMFILE|ENFILE|ENOBUFS|EADDRNOTAVAIL|EAGAIN)$/.test(code) ? "not-ready" : "unreachable"
  return new ConnectFailure(kind, advice === undefined ? messageOf(first) : `${messageOf(first)}; ${advice}`)
}

// PgBouncer gives every refusal the code 08P01, so only its words tell these from a wrong password.
const poolerNotReady = /cannot connect to server|login has been failing|no more connections|_timeout/

/** Explains an error that the server sent during login. */
export const fromServer = (message: string, code: string, encrypted: boolean): ConnectFailure => {
  if (code === "57P03" || code === "53300" || (code === "08P01" && poolerNotReady.test(message))) {
    return new ConnectFailure("not-ready", message, code)
  }
  if (code === "28P01") return refusal(`${message}; check the user and the password`, code)
  if (code === "3D000") return refusal(`${message}; create it, or name another`, code)
  if (/client certificate|certificate authentication/.test(message)) {
    return refusal(`${message}; give this user's certificate as sslcert and sslkey`, code)
  }
  if (message.includes("pg_hba.conf")) {
    return refusal(`${message}; ${encrypted ? "" : "set sslmode=require, or "}allow it in pg_hba.conf`, code)
  }
  return refusal(message, code)
}
