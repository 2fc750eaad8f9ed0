/** Opens sessions as libpq does. This module and all that it imports need only Node, so a thread can load it cheaply. */
import { once } from "node:events"
import { attemptEachAddress, type Session, shuffled } from "./attempt.ts"
import { ConnectFailure, fromNetwork, messageOf, refusal } from "./failure.ts"
import { passwordFromFile } from "./passfile.ts"
import { type Host, labelOf, type Settings } from "./settings.ts"

export type { Session, Settings }

/** Asked whenever a server wants a password. Undefined leaves it to the password file. */
export type AskPassword = () => Promise<string | undefined>

const openAt = async (host: Host, settings: Settings, password: AskPassword, outer?: AbortSignal): Promise<Session> => {
  const controller = new AbortController()
  const { signal } = controller
  let late = new ConnectFailure("unreachable", "the connection timed out; check the host, the port and any firewall")
  const ask = async (): Promise<string> => {
    const otherwise = late
    late = new ConnectFailure("not-ready", "the password did not come in time")
    const given = await password().catch((error: unknown) => {
      throw new ConnectFailure("not-ready", `cannot get the password: ${messageOf(error)}`)
    })
    late = otherwise
    const found = given ?? (await passwordFromFile(settings, host))
    if (!found) throw refusal("it asks for a password; give one in the URL, in PGPASSWORD or in a file", "28P01")
    return found
  }

  const stop = () => controller.abort(late)
  const timer = settings.timeoutMs === undefined ? undefined : setTimeout(stop, settings.timeoutMs)
  outer?.addEventListener("abort", stop)
  const stopped = once(signal, "abort").then(() => Promise.reject(signal.reason))
  try {
    return await Promise.race([stopped, attemptEachAddress({ host, settings, ask, signal, addresses: [] })])
  } catch (error) {
    throw fromNetwork(signal.aborted ? signal.reason : error)
  } finally {
    clearTimeout(timer)
    outer?.removeEventListener("abort", stop)
  }
}

/** Logs in to the first host that will do, or rejects with a `ConnectFailure`. The signal only stops the opening. */
export const open = async (settings: Settings, password: AskPassword, signal?: AbortSignal): Promise<Session> => {
  const hosts = settings.shuffle ? shuffled(settings.hosts) : settings.hosts
  const failures = new Map<Host, ConnectFailure>()
  const rounds = settings.target === "prefer-standby" ? (["standby", "any"] as const) : [settings.target]

  for (const [host, target] of rounds.flatMap((round) => hosts.map((each) => [each, round] as const))) {
    signal?.throwIfAborted()
    try {
      return await openAt(host, { ...settings, target }, password, signal)
    } catch (error) {
      const failure = fromNetwork(error)
      failures.set(host, failure)
      if (failure.kind === "refused") break
    }
  }

  const all = [...failures.values()]
  const { kind, code } = all.findLast((failure) => failure.kind !== "unreachable") ?? { kind: "unreachable" }
  const reasons = [...failures].map(([host, { message }]) =>
    hosts.length > 1 ? `${labelOf(host)}: ${message}` : message
  )
  throw new ConnectFailure(kind, reasons.join(". "), code)
}
