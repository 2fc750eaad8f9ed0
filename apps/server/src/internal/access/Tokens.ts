import type { Access } from "@pinwork/api"
import { InvalidRequest, NotFound, Page, Token } from "@pinwork/domain"
import { Actor } from "@pinwork/events"
import { Batcher, ownSql } from "@pinwork/postgres/internal"
import * as Context from "effect/Context"
import * as DateTime from "effect/DateTime"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import * as SchemaGetter from "effect/SchemaGetter"
import type * as SqlClient from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import * as Secret from "./secret.ts"

/** Whom a live token stands for, and for how much longer by the database's clock. */
export interface Grant {
  readonly identity: Access.Identity
  readonly remainingMs: number | null
}

type Queues = typeof Token.Queues.Type

/** A token that is held to no queues has no such field. */
const queues = Schema.NullOr(Token.Queues).pipe(
  Schema.decodeTo(Schema.optionalKey(Token.Queues), {
    decode: SchemaGetter.transformOptional<Queues, Queues | null>((stored) =>
      Option.flatMap(stored, Option.fromNullOr)
    ),
    encode: SchemaGetter.passthroughSubtype()
  })
)

const decodeTokens = Schema.decodeUnknownSync(
  Schema.Array(
    Schema.Struct({
      ...Token.Token.fields,
      queues,
      createdAt: Schema.DateTimeUtcFromDate,
      expiresAt: Schema.NullOr(Schema.DateTimeUtcFromDate)
    })
  )
)

const { id, role, app } = Token.Token.fields
const decodeGrants = Schema.decodeUnknownSync(
  Schema.Array(
    Schema.Struct({ digest: Schema.String, id, role, app, queues, remainingMs: Schema.NullOr(Schema.Number) })
  )
)

const isCursor = Schema.is(Token.TokenId)

/** The stored access tokens. */
export class Tokens extends Context.Service<
  Tokens,
  {
    create(request: Token.Request): Effect.Effect<Token.Issued, InvalidRequest | NotFound | SqlError>
    list(query: Page.Query): Effect.Effect<Page.Page<Token.Token>, InvalidRequest | SqlError>
    revoke(id: Token.TokenId): Effect.Effect<void, NotFound | SqlError>
    /** Concurrent lookups share a statement, so a flood of made-up tokens holds one connection at most. */
    find(digest: string): Effect.Effect<Grant | undefined, SqlError>
  }
>()("pinwork/server/Tokens") {
  static readonly layer: Layer.Layer<Tokens, never, SqlClient.SqlClient> = Layer.effect(
    Tokens,
    Effect.gen(function* () {
      const sql = yield* ownSql

      const columns = sql`
        t.id::text, t.role, a.name AS app, t.queues, t.name, t.created_at AS "createdAt", t.expires_at AS "expiresAt"`
      const logged = (type: string, actor: string | null) => sql`
        pinwork.append_events(
          a.id, a.name, ${actor}, ARRAY[${type}], ARRAY[t.id::text], ARRAY[jsonb_build_object('role', t.role)]
        )::text`

      const create = Effect.fn("Tokens.create")(function* ({ role, app, queues, name, expiresAt }: Token.Request) {
        if (expiresAt !== undefined && (yield* DateTime.isPast(expiresAt))) {
          return yield* InvalidRequest.at("/expiresAt", "Expected a time in the future")
        }
        const token = Secret.generate()
        const expiry = expiresAt === undefined ? null : DateTime.formatIso(expiresAt)
        const values = sql`(SELECT id FROM a), ${Secret.digest(token)}, ${name ?? null}, ${expiry}::timestamptz`
        const appExists = sql`${app === undefined} OR EXISTS (SELECT FROM a)`
        // Release 1 would take a worker's token without its limits, so one that has any is kept where it does not look.
        const insert =
          role === "worker" && (app ?? queues) !== undefined
            ? sql`
              INSERT INTO pinwork.worker_tokens (app_id, digest, name, expires_at, queues, id)
              SELECT ${values}, ${queues ?? null}::text[], pinwork.next_token_id() WHERE ${appExists}
              RETURNING *, 'worker' AS role`
            : sql`
              INSERT INTO pinwork.tokens (app_id, digest, name, expires_at, role)
              SELECT ${values}, ${role} WHERE ${appExists}
              RETURNING *, NULL::text[] AS queues`
        const [created] = decodeTokens(
          yield* sql`
            WITH a AS (
              SELECT id, name FROM pinwork.applications WHERE name = ${app ?? null} FOR KEY SHARE
            ), t AS (${insert})
            SELECT ${columns}, ${logged("token.created", yield* Actor)} FROM t LEFT JOIN a ON true`
        )
        if (created === undefined) return yield* new NotFound({ resource: "application", name: app ?? "" })
        return { ...created, token }
      })

      const list = Effect.fn("Tokens.list")(function* ({ limit = Page.defaultLimit, cursor = "0" }: Page.Query) {
        if (!isCursor(cursor)) return yield* InvalidRequest.at("/cursor", "Expected the `next` of an earlier page")
        const found = decodeTokens(
          yield* sql`
            SELECT ${columns} FROM pinwork.all_tokens t LEFT JOIN pinwork.applications a ON a.id = t.app_id
            WHERE t.id > ${cursor} ORDER BY t.id LIMIT ${limit + 1}`
        )
        return { items: found.slice(0, limit), next: found.length > limit ? (found[limit - 1]?.id ?? null) : null }
      })

      const revoke = Effect.fn("Tokens.revoke")(function* (id: Token.TokenId) {
        const revoked = yield* sql`
          WITH plain AS (DELETE FROM pinwork.tokens WHERE id = ${id} RETURNING id, app_id, role),
               held AS (DELETE FROM pinwork.worker_tokens WHERE id = ${id} RETURNING id, app_id, 'worker'),
               t AS (SELECT * FROM plain UNION ALL SELECT * FROM held)
          SELECT ${logged("token.revoked", yield* Actor)} FROM t LEFT JOIN pinwork.applications a ON a.id = t.app_id`
        if (revoked.length === 0) return yield* new NotFound({ resource: "token", name: id })
      })

      const find = yield* Batcher.make({
        concurrency: 1,
        run: (digests: ReadonlyArray<string>, execute) =>
          execute(sql`
            SELECT t.digest, t.id::text, t.role, a.name AS app, t.queues,
                   (extract(epoch FROM t.expires_at - now()) * 1000)::float8 AS "remainingMs"
            FROM pinwork.all_tokens t LEFT JOIN pinwork.applications a ON a.id = t.app_id
            WHERE t.digest = ANY (${digests}::text[]) AND coalesce(t.expires_at > now(), true)`).pipe(
            Effect.map((rows) => {
              const grants = new Map(
                decodeGrants(rows).map(({ digest, remainingMs, ...identity }) => [digest, { identity, remainingMs }])
              )
              return digests.map((digest) => grants.get(digest))
            })
          )
      })

      return Tokens.of({ create, list, revoke, find })
    })
  )
}
