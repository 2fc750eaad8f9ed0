/** Reads which partitions there are, and where. */
import { Partition } from "@pinwork/domain"
import { PartitionSchema, SchemaName } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"

/** A Citus node's address. */
export interface Node {
  readonly name: string
  readonly port: number
}

/** An added partition. One that Citus keeps on its coordinator has no `node`. */
export interface Located {
  readonly number: number
  readonly distributed: boolean
  readonly node?: Node | undefined
}

const decodeAdded = Schema.decodeUnknownSync(
  Schema.Array(Schema.Struct({ number: Schema.Int, distributed: Schema.Boolean }))
)
const decodeNodes = Schema.decodeUnknownSync(
  Schema.Array(Schema.Struct({ schema: Schema.String, name: Schema.String, port: Schema.Int }))
)
const decodeCounts = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ partition: Schema.Int, apps: Schema.Int })))

/** The added partitions, in order. It reads only the installation's own schema and Citus's catalog. */
export const locate = Effect.fnUntraced(function* (sql: SqlClient): Effect.fn.Return<ReadonlyArray<Located>, SqlError> {
  const added = decodeAdded(
    yield* sql`SELECT number, distributed FROM pinwork.partition_schemas WHERE installed IS NOT NULL ORDER BY number`
  )
  if (!added.some(({ distributed }) => distributed)) return added
  const nodes = decodeNodes(
    yield* sql`
      SELECT n.nspname::text AS schema, nodename AS name, nodeport AS port
      FROM pg_dist_shard JOIN pg_dist_placement USING (shardid) JOIN pg_dist_node USING (groupid)
      JOIN pg_class c ON c.oid = logicalrelid JOIN pg_namespace n ON n.oid = c.relnamespace
      WHERE c.relname = 'this_partition' AND noderole = 'primary' AND groupid <> 0`
  )
  return added.map((partition) => {
    const name = PartitionSchema.nameOf(SchemaName.of(sql), partition.number)
    return { ...partition, node: nodes.find(({ schema }) => schema === name) }
  })
})

/** `Partitions.list`. */
export const list = Effect.fnUntraced(function* (
  sql: SqlClient
): Effect.fn.Return<ReadonlyArray<Partition.Partition>, SqlError> {
  const located: ReadonlyArray<Located> = [{ number: 0, distributed: false }, ...(yield* locate(sql))]
  const counts = decodeCounts(
    yield* sql`
      SELECT partition, count(*)::integer AS apps FROM pinwork.app_placements WHERE partition > 0 GROUP BY partition
      UNION ALL SELECT 0, count(*)::integer FROM pinwork.applications`
  )
  return located.map(({ number, node }) =>
    Partition.Partition.make({
      number,
      schema: PartitionSchema.nameOf(SchemaName.of(sql), number),
      apps: counts.find(({ partition }) => partition === number)?.apps ?? 0,
      node: node === undefined ? null : `${node.name}:${node.port}`
    })
  )
})
