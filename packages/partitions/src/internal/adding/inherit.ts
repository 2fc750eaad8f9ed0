/** What a new partition takes over from the installation's own schema. */
import { runEach, SchemaName } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"

/** Gives each role the rights on the partition and its objects that it has on their namesakes. */
export const copyGrants = (home: SqlClient, sql: SqlClient): Effect.Effect<void, SqlError> => {
  const schema = SchemaName.quoted(SchemaName.of(sql))
  return runEach(
    sql,
    home`
      WITH objects (object, acl) AS (
        SELECT 'SCHEMA ' || ${schema}, nspacl FROM pg_namespace WHERE oid = to_regnamespace('pinwork')
        UNION ALL
        SELECT format('%s %s.%I', CASE relkind WHEN 'S' THEN 'SEQUENCE' ELSE 'TABLE' END, ${schema}::text, relname), relacl
        FROM pg_class
        WHERE relnamespace = to_regnamespace('pinwork') AND to_regclass(format('%s.%I', ${schema}::text, relname)) IS NOT NULL
        UNION ALL
        SELECT format('FUNCTION %s.%I', ${schema}::text, proname), proacl FROM pg_proc
        WHERE pronamespace = to_regnamespace('pinwork') AND to_regproc(format('%s.%I', ${schema}::text, proname)) IS NOT NULL
      )
      SELECT format(
        'GRANT %s ON %s TO %s', string_agg(privilege_type, ', '), object,
        CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END
      ) AS statement
      FROM objects, aclexplode(acl) WHERE grantee <> (SELECT oid FROM pg_roles WHERE rolname = current_user)
      GROUP BY object, grantee`
  )
}

/** Copies the queues' settings. The lock makes a change to them wait, and then see the new partition. */
export const copyQueues = Effect.fnUntraced(function* (
  home: SqlClient,
  sql: SqlClient
): Effect.fn.Return<void, SqlError> {
  yield* home`LOCK pinwork.queues IN SHARE MODE`
  const [found] = yield* home<{ readonly queues: string }>`SELECT json_agg(q)::text AS queues FROM pinwork.queues q`
  yield* sql`INSERT INTO pinwork.queues SELECT * FROM json_populate_recordset(NULL::pinwork.queues, ${found?.queues ?? "[]"})`
})
