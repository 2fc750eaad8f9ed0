/** Keeps an upgrade from locking out the roles that run Pinwork, when another role migrates. */
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"

const decodeGrants = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ statement: Schema.String })))

/** What a role that runs Pinwork needs on each object in the schema. */
const needs = (sql: SqlClient) => sql`
  SELECT CASE relkind WHEN 'S' THEN 'USAGE ON SEQUENCE' WHEN 'v' THEN 'SELECT ON' ELSE 'SELECT, INSERT, UPDATE, DELETE ON' END
         || ' ' || oid::regclass AS statement
  FROM pg_class WHERE relnamespace = to_regnamespace('pinwork') AND relkind IN ('r', 'v', 'S')
  UNION ALL
  SELECT 'EXECUTE ON FUNCTION ' || oid::regprocedure FROM pg_proc
  WHERE pronamespace = to_regnamespace('pinwork')
    AND NOT EXISTS (SELECT FROM aclexplode(coalesce(proacl, acldefault('f', proowner))) WHERE grantee = 0)`

/** Runs a change, and lets each role that may write jobs use what it added. Other roles get nothing. */
export const withGrants = Effect.fnUntraced(function* <A, E>(
  sql: SqlClient,
  change: Effect.Effect<A, E>
): Effect.fn.Return<A, E | SqlError> {
  const before = decodeGrants(yield* needs(sql)).map(({ statement }) => statement)
  const result = yield* change
  const grants = yield* sql`
    SELECT format('GRANT %s TO %s', needed.statement, writer.role) AS statement
    FROM (${needs(sql)}) needed, (
      SELECT CASE acl.grantee WHEN 0 THEN 'PUBLIC' ELSE acl.grantee::regrole::text END AS role
      FROM pg_class c, aclexplode(coalesce(c.relacl, acldefault('r', c.relowner))) acl
      WHERE c.oid = to_regclass('pinwork.jobs') AND acl.privilege_type IN ('SELECT', 'INSERT', 'UPDATE', 'DELETE')
        AND acl.grantee <> (SELECT oid FROM pg_roles WHERE rolname = current_user)
      GROUP BY acl.grantee HAVING count(DISTINCT acl.privilege_type) = 4
    ) writer
    WHERE needed.statement <> ALL (${before}::text[])`
  for (const { statement } of decodeGrants(grants)) yield* sql.unsafe(statement).unprepared
  return result
})
