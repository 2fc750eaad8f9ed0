/** Reads the jobs around a job: what it depends on and what depends on it, as far as a person can take in. */
import { Workflow } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import type { Fragment } from "effect/sql/Statement"

/** How far the graph goes in each direction, and how many jobs each of those steps adds. */
const levels = 4
const perLevel = 8

type Edge = Workflow.Graph["edges"][number]

const decodeEdges = Schema.decodeUnknownSync(Workflow.Graph.fields.edges)
const decodeNodes = Schema.decodeUnknownSync(Workflow.Graph.fields.nodes)
const decodeBehind = Schema.decodeUnknownSync(Workflow.Graph.fields.behind)

/** One more than fits, so that it shows when some are left out. Those that hold a job back come first, and failures before them. */
const edgesOf = (sql: SqlClient, appId: number, ids: ReadonlyArray<string>, end: "from" | "to") => {
  const some = (where: Fragment) => sql`(SELECT * FROM pinwork.job_dependencies WHERE ${where} LIMIT ${perLevel + 1})`
  const dependents = some(sql`dependency_id = named`)
  const dependencies = sql`
    ${some(sql`job_id = named AND NOT met AND ending IS NOT NULL`)} UNION ${some(sql`job_id = named AND NOT met`)}
    UNION ${some(sql`app_id = ${appId} AND job_id = named`)}`
  return Effect.map(
    sql`
      SELECT dependency_id::text AS "from", job_id::text AS "to", met
      FROM unnest(${ids}::bigint[]) AS named, LATERAL (${end === "to" ? dependents : dependencies}) edge
      ORDER BY met, ending IS NULL, dependency_id, job_id`,
    decodeEdges
  )
}

/** The graph around one job, which is its first node. */
export const selectGraph = Effect.fnUntraced(function* (
  sql: SqlClient,
  appId: number,
  id: string
): Effect.fn.Return<Workflow.Graph, SqlError> {
  const shown = new Set([id])
  const cut = new Set<string>()
  const edges: Array<Edge> = []

  for (const [far, near] of [
    ["from", "to"],
    ["to", "from"]
  ] as const) {
    for (let level = 0, frontier = [id]; frontier.length > 0; level++) {
      const found = yield* edgesOf(sql, appId, frontier, far)
      frontier = []
      for (const edge of found) {
        if (!shown.has(edge[far]) && level < levels && frontier.length < perLevel) {
          shown.add(edge[far])
          frontier.push(edge[far])
        }
        if (shown.has(edge[far])) edges.push(edge)
        else cut.add(edge[near])
      }
    }
  }

  const nodes = yield* sql`
    SELECT named::text AS id, j.kind, j.state, named = ANY (${`{${[...cut].join()}}`}::bigint[]) AS more
    FROM unnest(${[...shown]}::bigint[]) WITH ORDINALITY AS shown (named, place)
    LEFT JOIN LATERAL (SELECT kind, state FROM pinwork.all_jobs WHERE app_id = ${appId} AND id = named LIMIT 1) j ON true
    ORDER BY place`
  const [first] = yield* sql`
    SELECT id::text FROM pinwork.jobs
    WHERE app_id = ${appId} AND stage <> 'blocked'
      AND order_key = (SELECT order_key FROM pinwork.jobs WHERE app_id = ${appId} AND id = ${id} AND stage = 'blocked')`
  return { nodes: decodeNodes(nodes), edges, behind: decodeBehind(first?.["id"] ?? null) }
})
