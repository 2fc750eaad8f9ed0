/** Where the services' errors become problem details. */
import { Problem } from "@pinwork/api"
import type * as Domain from "@pinwork/domain"
import { Issue } from "@pinwork/domain"
import { Database, type RowDecodeError } from "@pinwork/postgres"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import type { SqlError } from "effect/sql/SqlError"

/** The code of each error that is the caller's to mend. */
export const codes = {
  InvalidRequest: "invalid-request",
  InvalidDocument: "invalid-document",
  UnknownKind: "unknown-kind",
  UnknownVersion: "unknown-version",
  TooLarge: "too-large",
  NotFound: "not-found",
  Conflict: "conflict",
  RefMoved: "ref-moved",
  ConfigsMissing: "configs-missing",
  DigestCollision: "digest-collision",
  LeaseLost: "lease-lost",
  CursorExpired: "cursor-expired"
} as const

type Mistake =
  | Domain.InvalidRequest
  | Domain.DocumentError
  | Domain.NotFound
  | Domain.Conflict
  | Domain.RefMoved
  | Domain.ConfigsMissing
  | Domain.DigestCollision
  | Domain.LeaseLost
  | Domain.CursorExpired

/** Everything that a handler may fail with. */
export type Failure = Problem | Mistake | SqlError | RowDecodeError

/** The problems that a failure can become. This is what holds a handler to the errors that its route declares. */
export type Refusal<E> = E extends Problem
  ? E
  : E extends Mistake
    ? Problem<(typeof codes)[E["_tag"]]>
    : Problem.Of<"unavailable" | "internal">

const fromMistake = (error: Mistake): Problem =>
  new Problem(codes[error._tag], {
    detail: error.message,
    ...("issues" in error && { issues: error.issues }),
    ...(error._tag === "ConfigsMissing" && { missing: error.missing }),
    ...(error._tag === "RefMoved" && { actual: error.actual }),
    ...(error._tag === "CursorExpired" && { oldest: error.oldest })
  })

/** The refusal of one item of a batch, which is at `path` in its request. */
export function ofItem<E extends Problem | Mistake>(
  error: E,
  path: string
): { readonly code: Refusal<E>["code"]; readonly detail: string; readonly issues?: ReadonlyArray<Issue.Issue> }
export function ofItem(error: Problem | Mistake, path: string): Pick<Problem, "code" | "detail" | "issues"> {
  const { code, detail, issues } = Problem.is(error) ? error : fromMistake(error)
  return { code, detail, ...(issues && { issues: Issue.prefix(issues, path) }) }
}

/** The answer to a fault of the server's own. Its cause goes to the log, never to the client. */
export const internal: Problem<"internal"> = new Problem("internal", {
  detail: "The server failed. Its log has the cause"
})

/** The answer while the database cannot serve. */
export const unavailable: Problem<"unavailable"> = new Problem("unavailable", {
  detail: "The database is not answering. Retry shortly; repeat a write only if it is keyed, since it may have landed"
})

// Connection lost, database missing, read-only standby, out of resources, shutting down, I/O failure.
const outageStates = /^(?:08|3D|25006|53|57|58)/

// The driver calls only some outages retryable: a server that is shutting down, say, is an unknown error to it.
const isOutage = ({ reason }: SqlError): boolean =>
  reason.isRetryable ||
  reason._tag === "AuthenticationError" ||
  (Predicate.hasProperty(reason.cause, "code") && outageStates.test(String(reason.cause.code)))

const fromDatabase = (error: SqlError): Effect.Effect<never, Problem> =>
  isOutage(error)
    ? Effect.andThen(Effect.logWarning(`The database is unavailable: ${Database.explain(error)}`), unavailable)
    : Effect.andThen(Effect.logError(`The database refused a statement: ${Database.explain(error)}`), internal)

/** Fails with the problem that stands for a failure, and logs those that are not the caller's doing. */
export function refuse<E extends Failure>(error: E): Effect.Effect<never, Refusal<E>>
export function refuse(error: Failure): Effect.Effect<never, Problem> {
  if (Problem.is(error)) return Effect.fail(error)
  if (error._tag === "SqlError") return fromDatabase(error)
  if (error._tag === "RowDecodeError") return Effect.andThen(Effect.logError(error.message), internal)
  return Effect.fail(fromMistake(error))
}
