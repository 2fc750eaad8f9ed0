/** Everything that opening a connection needs but the password, as plain data that can be posted to a thread. */

/** One server to try. */
export interface Host {
  /** A name, an address, or the folder of a Unix socket. */
  readonly name: string
  readonly port: number
  /** The IP address to use in place of looking up `name`. */
  readonly address?: string | undefined
}

/** libpq's `sslmode`s. */
export const sslModes = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"] as const

/** The values of `ssl_min_protocol_version` and `ssl_max_protocol_version`. */
export const tlsVersions = ["TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3"] as const

/** The values of `target_session_attrs`. */
export const targets = ["any", "read-write", "read-only", "primary", "standby", "prefer-standby"] as const

/** The methods that `require_auth` can name. */
export const authMethods = ["none", "password", "md5", "scram-sha-256", "gss", "sspi", "oauth"] as const

/** How to encrypt. Files are named by absolute path and read at each connection, so that they can be rotated. */
export interface Tls {
  readonly mode: (typeof sslModes)[number]
  /** The authorities that the chain is checked against, in any mode. Without it `verify-full` trusts Node's. */
  readonly rootCert?: string | undefined
  readonly crl?: string | undefined
  readonly crlDir?: string | undefined
  readonly client?: { readonly cert: string; readonly key: string; readonly passphrase: string | undefined } | undefined
  readonly sni: boolean
  /** Whether the handshake starts at once, without asking the server first. */
  readonly direct: boolean
  readonly minVersion?: (typeof tlsVersions)[number] | undefined
  readonly maxVersion?: (typeof tlsVersions)[number] | undefined
}

/** Where and how to connect. */
export interface Settings {
  readonly hosts: ReadonlyArray<Host>
  readonly shuffle: boolean
  readonly target: (typeof targets)[number]
  /** The startup parameters. */
  readonly parameters: Readonly<{ user: string; database: string } & Record<string, string>>
  readonly tls: Tls
  readonly channelBinding: "disable" | "prefer" | "require"
  readonly authMethods: ReadonlyArray<(typeof authMethods)[number]>
  /** A file in the format of `.pgpass`, for when no password is given. */
  readonly passfile: string | undefined
  /** For each host. Undefined is no limit. */
  readonly timeoutMs: number | undefined
  /** The idle time before TCP's first probe. Undefined is no probes. */
  readonly keepAliveMs: number | undefined
}

/** Whether a host is the folder, or the abstract name, of a Unix socket. */
export const isSocket = ({ name, address }: Host): boolean => address === undefined && /^[/@]/.test(name)

/** `host:port`, for messages. */
export const labelOf = ({ name, port }: Host): string => `${name.includes(":") ? `[${name}]` : name}:${port}`
