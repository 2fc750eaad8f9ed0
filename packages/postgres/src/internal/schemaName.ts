/** The name of the schema that an installation lives in. It travels with the client, so no service can lose it. */
import * as Predicate from "effect/Predicate"

/** The schema that all of Pinwork's SQL is written for. */
export const defaultName = "pinwork"

// No such name can end a string or a dollar quote, so its quoted form is safe inside those too.
// The length leaves room in Postgres's 63 bytes for the suffixes of the schemas that belong to it.
const validName = /^(?!pg_|information_schema$|pinwork_(?:configs|jobs)$)[A-Za-z_][\w-]{0,47}$/

/** Why a name cannot be used, or undefined if it can. */
export const faultOf = (name: string): string | undefined =>
  validName.test(name)
    ? undefined
    : 'expected at most 48 letters, digits, "_" and "-", starting with a letter or "_". ' +
      "Postgres's own schemas, pinwork_configs and pinwork_jobs are taken"

const key = Symbol.for("pinwork/postgres/schema")

/** Marks a client as leading to the installation in a schema whose name has been checked. */
export const attach = <Client extends object>(client: Client, name: string): Client =>
  Object.assign(client, { [key]: name })

/** The schema that a client leads to. */
export const of = (client: object): string =>
  Predicate.hasProperty(client, key) && Predicate.isString(client[key]) ? client[key] : defaultName

/** A checked name as SQL writes it. */
export const quoted = (name: string): string => (name === defaultName ? name : `"${name}"`)

/** Points SQL at another schema. Only for text that Pinwork wrote: whatever comes from users is a parameter. */
export const rewrite = (text: string, name: string): string => text.replaceAll(/\bpinwork\b/g, quoted(name))
