/** Keeps a worker's token to the application and the queues that it is held to. */
import { type Access, Problem } from "@pinwork/api"
import { Lease } from "@pinwork/domain"
import type { Leases } from "@pinwork/queue"
import * as Effect from "effect/Effect"
import { refuse } from "../refusal.ts"

/** The refusal of an application that is not the token's. */
export const otherApp = ({ app }: Access.Identity): Problem<"forbidden"> =>
  new Problem("forbidden", { detail: `This token is held to the application "${app}"` })

const allow = (
  caller: Access.Identity,
  app: string | undefined,
  queue: string
): Effect.Effect<void, Problem<"forbidden">> => {
  if (caller.app !== null && app !== caller.app) return Effect.fail(otherApp(caller))
  if (caller.queues === undefined || caller.queues.includes(queue)) return Effect.void
  return Effect.fail(
    new Problem("forbidden", { detail: `This token is held to the queues ${caller.queues.join(", ")}` })
  )
}

/** Narrows a request for jobs to the token's application, and refuses one for what the token may not take. */
export const heldRequest = (
  caller: Access.Identity,
  asked: Lease.Request
): Effect.Effect<Lease.Request, Problem<"forbidden">> => {
  const request = caller.app === null ? asked : { app: caller.app, ...asked }
  return Effect.as(allow(caller, request.app, request.queue ?? Lease.defaults.queue), request)
}

/** Refuses leases that some other token was given, for jobs that this one may not take. Only a held token pays for it. */
export const requireOwnLeases = (
  { owners }: Leases["Service"],
  caller: Access.Identity,
  leases: ReadonlyArray<string>
): Effect.Effect<void, Problem.Of<"forbidden" | "unavailable" | "internal">> =>
  (caller.app === null && caller.queues === undefined) || leases.length === 0
    ? Effect.void
    : Effect.flatMap(Effect.catch(owners(leases), refuse), (found) =>
        Effect.forEach(found, ({ app, queue }) => allow(caller, app, queue), { discard: true })
      )
