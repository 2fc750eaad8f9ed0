import type { LookupAddress } from "node:dns"
import { lookup } from "node:dns/promises"
import { TLSSocket } from "node:tls"
import type { Conversation } from "./Conversation.ts"
import { dial, type Encryption, negotiate } from "./dial.ts"
import { ConnectFailure, fromNetwork } from "./failure.ts"
import { login } from "./login.ts"
import { type Host, isSocket, type Settings } from "./settings.ts"
import { HandshakeFailure } from "./tls.ts"

/** A connection that has logged in. */
export interface Session {
  readonly server: Conversation
  /** The host that took it, with the address that answered. */
  readonly host: Host
  /** The process id and the secret that cancel its statements. */
  readonly key: Buffer
}

/** One host's turn: what the steps share, and what they have found out. */
export interface Turn {
  readonly host: Host
  readonly settings: Settings
  readonly ask: () => Promise<string>
  readonly signal: AbortSignal
  /** The host's addresses that are still to be tried. */
  addresses: ReadonlyArray<LookupAddress>
  reached?: LookupAddress | undefined
  encrypted?: boolean
}

/** Why a session is not of the kind that `target_session_attrs` asks for. It asks, since a pooler's reports go stale. */
const mismatchOf = async (server: Conversation, target: Settings["target"]): Promise<string | undefined> => {
  if (target === "any") return undefined
  const [row] = await server.query("SELECT current_setting('transaction_read_only'), pg_is_in_recovery()")
  const [readOnly, standby] = [row?.[0] === "on", row?.[1] === "t"]
  if (target === "read-write") return readOnly ? "it is read-only" : undefined
  if (target === "read-only") return readOnly ? undefined : "it is not read-only"
  if (target === "primary") return standby ? "it is a standby" : undefined
  return standby ? undefined : "it is not a standby"
}

const attempt = async (turn: Turn, encryption: Encryption): Promise<Session> => {
  const { host, settings, reached } = turn
  const socket = await dial(host, reached === undefined ? turn.addresses : [reached], settings, turn.signal)
  turn.reached = turn.addresses.find(({ address }) => address === socket.remoteAddress) ?? turn.addresses[0]
  try {
    const server = await negotiate(socket, host, settings, encryption)
    turn.encrypted = server.socket instanceof TLSSocket
    const key = await login(server, settings, turn.ask)
    const mismatch = await mismatchOf(server, settings.target)
    if (mismatch === undefined) return { server, key, host: { ...host, address: turn.reached?.address } }
    throw new ConnectFailure("not-ready", `${mismatch}, and target_session_attrs is ${settings.target}`)
  } catch (error) {
    socket.destroy()
    throw error
  }
}

/** Follows `sslmode`, by which `prefer` and `allow` try the other way if the server has no rule for the first. */
const attemptByMode = async (turn: Turn): Promise<Session> => {
  const { mode } = turn.settings.tls
  if (mode === "disable" || isSocket(turn.host)) return attempt(turn, "never")
  if (mode !== "prefer" && mode !== "allow") return attempt(turn, "always")
  try {
    return await attempt(turn, mode === "prefer" ? "if-offered" : "never")
  } catch (error) {
    const first = fromNetwork(error)
    const noRule = first.kind === "refused" && (first.code === "28000" || first.code === "08P01")
    if (!(first instanceof HandshakeFailure || (noRule && (mode === "allow" || turn.encrypted)))) throw first
    // When both fail, the try with TLS says more.
    return attempt(turn, mode === "prefer" ? "never" : "if-offered").catch((second: unknown) =>
      Promise.reject(mode === "prefer" && fromNetwork(second).code !== "28P01" ? first : second)
    )
  }
}

/** Tries the addresses of one host in turn. */
export const attemptEachAddress = async (turn: Turn): Promise<Session> => {
  const { host, settings } = turn
  const addresses = isSocket(host) ? [] : await lookup(host.address ?? host.name, { all: true })
  turn.addresses = settings.shuffle ? shuffled(addresses) : addresses
  let earlier: ConnectFailure | undefined
  while (true) {
    turn.reached = undefined
    try {
      return await attemptByMode(turn)
    } catch (error) {
      const failure = fromNetwork(error)
      if (turn.reached === undefined) throw earlier ?? failure
      turn.addresses = turn.addresses.filter((address) => address !== turn.reached)
      if (failure.kind === "refused" || turn.addresses.length === 0) throw failure
      earlier = failure
    }
  }
}

/** The items in a random order. */
export const shuffled = <A>(items: ReadonlyArray<A>): Array<A> =>
  items
    .map((item) => ({ item, place: Math.random() }))
    .toSorted((left, right) => left.place - right.place)
    .map(({ item }) => item)
