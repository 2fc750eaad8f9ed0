/** The rules that keep a server with no admin token private to its machine. */
import { Problem } from "@pinwork/api"
import type { Headers } from "effect/http/Headers"

const loopbackName = /^(?:localhost|127(?:\.\d{1,3}){3}|::1)$/i
const loopbackAuthority = /^(?:localhost|127(?:\.\d{1,3}){3}|\[::1\])(?::(\d+))?$/i

/** Whether a host to listen on can be reached only from this machine. */
export const isLoopback = (host: string): boolean => loopbackName.test(host)

/**
 * Whether a request may come from a web page that the server did not serve. A page that has pointed its own domain at
 * this machine shows in `Host`; one that calls across sites, or from another local port, shows in `Origin`.
 */
export const isForeign = ({ host = "localhost", origin }: Headers): boolean => {
  const target = loopbackAuthority.exec(host)
  if (target === null) return true
  if (origin === undefined) return false
  const source = loopbackAuthority.exec(origin.replace(/^https?:\/\//, ""))
  return source === null || source[1] !== target[1]
}

/** The answer to such a request. */
export const foreignRequest: Problem<"forbidden"> = new Problem("forbidden", {
  detail: "With no admin token set, only requests to localhost from its own pages are served. Set PINWORK_ADMIN_TOKEN"
})
