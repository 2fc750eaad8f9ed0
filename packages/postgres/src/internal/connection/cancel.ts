import { once } from "node:events"
import { isIP } from "node:net"
import { TLSSocket } from "node:tls"
import { dial, negotiate } from "./dial.ts"
import type { Session, Settings } from "./session.ts"

/** Sends a request to cancel to the very server that holds a session, encrypted if the session is. */
export const cancel = async (
  { host, server }: Session,
  settings: Settings,
  request: Buffer,
  signal: AbortSignal
): Promise<void> => {
  const addresses = host.address === undefined ? [] : [{ address: host.address, family: isIP(host.address) }]
  const encryption = server.socket instanceof TLSSocket ? "always" : "never"
  const { socket } = await negotiate(await dial(host, addresses, settings, signal), host, settings, encryption)
  socket.write(request)
  await once(socket, "close", { signal })
}
