/** The client that Pinwork's own statements go through. */
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import { SqlClient } from "effect/sql/SqlClient"
import * as SchemaName from "./schemaName.ts"

/** Rewrites the written parts of each template, once. Parameters, `literal` and `unsafe` pass as they are. */
const inSchema = <Client extends SqlClient>(client: Client, name: string): Client => {
  const rewritten = new WeakMap<TemplateStringsArray, TemplateStringsArray>()
  const rewrite = (strings: TemplateStringsArray): TemplateStringsArray => {
    const parts = strings.map((part) => SchemaName.rewrite(part, name))
    const template = Object.assign(parts, { raw: parts })
    rewritten.set(strings, template)
    return template
  }
  const tag = (strings: TemplateStringsArray | string, ...values: Array<unknown>) =>
    typeof strings === "string" ? client(strings) : client(rewritten.get(strings) ?? rewrite(strings), ...values)
  return SchemaName.attach(Object.assign(tag, client), name)
}

const standIn = Symbol.for("pinwork/postgres/standIn")

/** Has Pinwork's own statements go through another client, while the user's go on using this one. */
export const sendOwnSqlThrough = (client: SqlClient, other: SqlClient): void =>
  void Object.assign(client, { [standIn]: other })

/**
 * The caller's client, with its pool and its transactions, made fit for Pinwork's statements. The caller's name
 * transforms are off, since they would rename columns and the keys of stored JSON, and `pinwork` means the
 * installation's schema.
 */
export const ownSqlOf = <Client extends SqlClient>(client: Client): Client => {
  // A stand-in has all that Pinwork uses of a client.
  const plain = (Predicate.hasProperty(client, standIn) ? (client[standIn] as Client) : client).withoutTransforms()
  const name = SchemaName.of(client)
  return name === SchemaName.defaultName ? plain : inSchema(plain, name)
}

/** `ownSqlOf` the client in the context. */
export const ownSql: Effect.Effect<SqlClient, never, SqlClient> = Effect.map(SqlClient, ownSqlOf)
