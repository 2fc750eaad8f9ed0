import { TLSSocket } from "node:tls"
import type { Resolved } from "./resolve.ts"
import type { Session } from "./session.ts"
import { isSocket } from "./settings.ts"
import { verifies } from "./tls.ts"

const loopback = /^(?:(?:::ffff:)?127\.|::1$)/

/** How a session is less protected than its settings may have led someone to think. */
export const warningsAbout = ({ server, host }: Session, { settings: { tls }, verifying }: Resolved): Array<string> => {
  const warnings: Array<string> = []
  if (!(server.socket instanceof TLSSocket)) {
    const insists = isSocket(host) && !["disable", "allow", "prefer"].includes(tls.mode)
    const unused = [...(insists ? ["sslmode"] : []), ...verifying, ...(tls.client ? ["sslcert"] : [])]
    if (unused.length > 0) warnings.push(`the connection does not use TLS, so ${unused.join(" and ")} did nothing`)
  } else if (!verifies(tls) && (verifying.length > 0 || !loopback.test(host.address ?? ""))) {
    warnings.push("its certificate is not verified; set sslmode=verify-full, with sslrootcert for a private authority")
  }
  return warnings
}
