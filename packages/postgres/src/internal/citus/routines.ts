/**
 * Makes a partition's functions run on its node, with Postgres's own planner. Citus's would plan each of their
 * statements afresh at every call, refuses many of them, and would let a move come between a row's lock and its update.
 *
 * Each function gets a copy, in a schema beside the partition's, that names the tables' shards. One that touches a
 * table is then replaced by a gate. On the node that has the shards a gate calls the copy, and anywhere else it has
 * Citus send the call there, in the same transaction.
 */
import * as Schema from "effect/Schema"

/** A function, as the system catalog describes it. */
export const Routine = Schema.Struct({
  name: Schema.String,
  parameters: Schema.String,
  /** For each parameter: `i` if it goes in, and `o` or `t` if it comes out. */
  modes: Schema.Array(Schema.String),
  result: Schema.String,
  /** The whole `CREATE OR REPLACE FUNCTION`, which holds `body`. */
  definition: Schema.String,
  body: Schema.String,
  writes: Schema.Boolean
})
export type Routine = typeof Routine.Type

/** A table's only shard. */
export interface Shard {
  readonly table: string
  readonly id: string
}

const gateMark = "-- A gate to the partition's node."
const entrance = "enter_partition"

/** The statement that runs a query and returns its answer, in the form that a function's result asks for. */
const returning = ({ result, modes }: Routine, call: string, from: ReadonlyArray<string>): string => {
  const rows = `FROM ${[...from, `${call} AS answer`].join(", ")}`
  const outputs = modes.flatMap((mode, at) => (mode === "o" ? [`$${at + 1}`] : []))
  if (/^(?:SETOF |TABLE\()/.test(result)) return `RETURN QUERY SELECT answer.* ${rows};`
  if (outputs.length > 0) return `SELECT answer.* INTO ${outputs.join(", ")} ${rows};`
  if (from.length === 0) return `${result === "void" ? "PERFORM" : "RETURN"} ${call};`
  return result === "void" ? `PERFORM ${rows};` : `RETURN (SELECT ${call} FROM ${from.join(", ")});`
}

const gateOf = (routine: Routine, own: string, onNode: string, firstShard: string): string => {
  const { name, parameters, modes, result, writes } = routine
  const call = `${name}(${modes.flatMap((mode, at) => (mode === "i" ? [`$${at + 1}`] : [])).join(", ")})`
  // Citus takes a SELECT for a read. A write, even of nothing, makes the node a part of the two-phase commit.
  const join = writes ? `DELETE FROM ${own}.this_partition WHERE NOT singleton;` : ""
  return `
    CREATE OR REPLACE FUNCTION ${own}.${name}(${parameters}) RETURNS ${result}
    LANGUAGE plpgsql ${writes ? "VOLATILE" : "STABLE"} AS $gate$
    ${gateMark}
    BEGIN
      IF ${onNode}.${entrance}(${firstShard}, ${writes}) THEN
        ${returning(routine, `${onNode}.${call}`, [])}
      ELSE
        ${join}
        ${returning(routine, `${own}.${call}`, [`${own}.this_partition`])}
      END IF;
    END
    $gate$`
}

/** The statements that give each function its copy and its gate. `shards` are in the order in which a move locks them. */
export const statementsFor = (
  schema: string,
  shards: ReadonlyArray<Shard>,
  routines: ReadonlyArray<Routine>
): ReadonlyArray<string> => {
  const [own, onNode] = [`"${schema}"`, `"${schema}_node"`]
  // A schema's name is checked to hold nothing that is special in a pattern.
  const qualified = new RegExp(`(?:"${schema}"|\\b${schema})\\.(\\w+)`, "g")
  const shardOf = new Map(shards.map(({ table, id }) => [table, `${own}.${table}_${id}`]))
  const copied = new Set([...routines.map(({ name }) => name), "job_numbers"])
  const isGate = ({ body }: Routine): boolean => body.includes(gateMark)

  // On the node one sequence stands for them all.
  const withOneSequence = (body: string): string =>
    body.replaceAll(qualified, (whole, name: string) => (name.endsWith("_seq") ? `${own}.job_numbers` : whole))

  const local = (body: string): string =>
    withOneSequence(body)
      .replaceAll(
        qualified,
        (whole, name: string) => shardOf.get(name) ?? (copied.has(name) ? `${onNode}.${name}` : whole)
      )
      // Citus refuses to LOCK a shard. Such a lock only waits for a migration, which a read does too.
      .replaceAll(/\bLOCK (\S+) IN ROW EXCLUSIVE MODE/g, "PERFORM FROM $1 WHERE false")
      .replaceAll(/\bpg_notify\(/g, `${onNode}.notify_unless_prepared(`)

  const copyOf = ({ name, parameters, definition, body }: Routine): string => {
    // A shard's rows are not of their table's type.
    const anyRows = parameters.replaceAll(qualified, (whole, type: string) =>
      shardOf.has(type) ? "anyelement" : whole
    )
    const rest = definition.slice(definition.indexOf(`(${parameters})`) + parameters.length + 2)
    const text = name === "notify_unless_prepared" ? body : local(body)
    return `CREATE OR REPLACE FUNCTION ${onNode}.${name}(${anyRows})${rest.replace(body, () => text)}`
  }

  const touching = new Set([...shardOf.keys(), "job_numbers", ...routines.filter(isGate).map(({ name }) => name)])
  const touches = ({ body }: Routine) =>
    [...withOneSequence(body).matchAll(qualified)].some(([, name = ""]) => touching.has(name))
  for (let before = 0; before < touching.size;) {
    before = touching.size
    for (const { name } of routines.filter(touches)) touching.add(name)
  }

  const triggers = routines.filter(({ result }) => result === "trigger")
  const called = routines.filter((routine) => !isGate(routine) && !triggers.includes(routine))
  return [
    `CREATE SCHEMA IF NOT EXISTS ${onNode}`,
    `GRANT USAGE ON SCHEMA ${onNode} TO PUBLIC`,
    ...called.map(copyOf),
    // Only the tables' owner may take the lock that holds off a move.
    `ALTER FUNCTION ${onNode}.${entrance} SECURITY DEFINER`,
    ...called
      .filter(({ name }) => name !== entrance)
      // One that needs no gate is made again as it is, which is when Citus passes it on to the nodes.
      .map((routine) =>
        touching.has(routine.name) ? gateOf(routine, own, onNode, shards[0]?.id ?? "") : routine.definition
      ),
    // A trigger fires on a shard, so it is on the node already.
    ...triggers.map(({ definition, body }) => definition.replace(body, () => local(body)))
  ]
}
