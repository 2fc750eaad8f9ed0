import type { LookupAddress } from "node:dns"
import { once } from "node:events"
import { connect, type Socket } from "node:net"
import { Conversation } from "./Conversation.ts"
import { ConnectFailure, refusal } from "./failure.ts"
import { encode, int32 } from "./messages.ts"
import { type Host, isSocket, type Settings } from "./settings.ts"
import { handshake } from "./tls.ts"

/** Whether one try at a host uses TLS. */
export type Encryption = "never" | "if-offered" | "always"

const sslRequest = encode("", int32(80_877_103))

/** Connects to a host, at the first of `addresses` that answers. The signal destroys the socket, then or later. */
export const dial = async (
  host: Host,
  addresses: ReadonlyArray<LookupAddress>,
  { keepAliveMs }: Settings,
  signal: AbortSignal
): Promise<Socket> => {
  signal.throwIfAborted()
  const [first] = addresses
  const socket = isSocket(host)
    ? connect({ path: `${host.name.replace(/^@/, "\0")}/.s.PGSQL.${host.port}` })
    : connect({
        host: addresses.length === 1 ? first?.address : host.name,
        port: host.port,
        lookup: (_name, _options, answer) => answer(null, [...addresses]),
        autoSelectFamily: true,
        noDelay: true,
        keepAlive: keepAliveMs !== undefined,
        keepAliveInitialDelay: keepAliveMs
      })
  signal.addEventListener("abort", () => socket.destroy(), { once: true })
  await once(socket, "connect", { signal })
  return socket
}

/** Agrees with the server on whether to encrypt, and does so. */
export const negotiate = async (
  socket: Socket,
  host: Host,
  { tls }: Settings,
  encryption: Encryption
): Promise<Conversation> => {
  const plain = new Conversation(socket)
  if (encryption === "never") return plain
  if (!tls.direct) {
    socket.write(sslRequest)
    const answer = (await plain.read(1)).toString("latin1")
    if (answer === "N" && encryption === "if-offered") return plain
    if (answer === "N") throw refusal("it does not offer TLS; set ssl = on in the server, or use sslmode=prefer")
    // Nothing has proved who sent this error, so its text is not shown.
    if (answer === "E") throw new ConnectFailure("not-ready", "it answered the request for TLS with an error")
    if (answer !== "S") throw refusal("what answered is not Postgres; check the port")
  }
  if (plain.release().length > 0) throw refusal("it sent unencrypted data after it had agreed to TLS")
  return new Conversation(await handshake(socket, host, tls))
}
