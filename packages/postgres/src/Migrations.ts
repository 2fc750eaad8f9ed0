/** Brings a database up to date, while the release before goes on using it. */
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Predicate from "effect/Predicate"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { explain } from "./Database.ts"
import * as Citus from "./internal/citus/distribute.ts"
import { statementsOf } from "./internal/citus/statements.ts"
import { buildIndex } from "./internal/migrations/buildIndex.ts"
import { code, installedSql, type SqlFile } from "./internal/migrations/files.ts"
import { withGrants } from "./internal/migrations/grants.ts"
import * as Ledger from "./internal/migrations/ledger.ts"
import { impatiently, isBlocked, patience, pauses } from "./internal/migrations/locks.ts"
import { MigrationError } from "./internal/migrations/MigrationError.ts"
import { commit, namesOf, plan, type Step } from "./internal/migrations/plan.ts"
import * as Release from "./internal/migrations/Release.ts"
import { ownSql, ownSqlOf } from "./internal/ownSql.ts"
import { fit } from "./internal/partitions/fit.ts"
import * as PartitionSchema from "./internal/partitions/PartitionSchema.ts"
import { inRealTime } from "./internal/realTime.ts"
import * as SchemaName from "./internal/schemaName.ts"

export { MigrationError }

const lacksColumn = ({ reason: { cause } }: SqlError): boolean =>
  Predicate.hasProperty(cause, "code") && cause.code === "42703"

const findSteps = (sql: SqlClient): Effect.Effect<ReadonlyArray<Step>, MigrationError | SqlError> =>
  Ledger.read(sql).pipe(
    Effect.catchIf(lacksColumn, () => {
      const reason = `cannot be applied: schema ${SchemaName.of(sql)} has another program's ledger. Give Pinwork a schema of its own`
      return Effect.fail(new MigrationError({ migration: "0001_events", reason }))
    }),
    Effect.flatMap((ledger) => Effect.fromResult(plan(ledger)))
  )

const record = (sql: SqlClient, { name, checksum }: SqlFile) =>
  Ledger.record(sql, { name, checksum, release: Release.current, oldestRelease: Release.oldest })

const failure = ({ name }: SqlFile, error: SqlError): MigrationError =>
  new MigrationError({ migration: name, reason: `failed: ${explain(error)}` })

const applyFile = Effect.fnUntraced(
  function* (sql: SqlClient, file: SqlFile, distributed: boolean) {
    // The protocol takes one statement at a time, and DO takes no parameters. A setting local to the transaction
    // carries the whole file to EXECUTE with no quoting.
    const text = SchemaName.rewrite(file.text.replace(commit, ""), SchemaName.of(sql))
    for (const part of distributed ? statementsOf(text) : [text]) {
      yield* sql`SELECT set_config('pinwork_migrator.text', ${part}, true)`
      yield* sql`DO $$ BEGIN EXECUTE current_setting('pinwork_migrator.text'); END $$`
    }
    yield* record(sql, file)
  },
  (effect, _sql, file) => Effect.mapError(effect, (error) => (isBlocked(error) ? error : failure(file, error)))
)

const applyStep = Effect.fnUntraced(function* (sql: SqlClient, step: Step, partition: number) {
  const distributed = yield* Citus.beforeChange(sql)
  yield* Ledger.create(sql)
  for (const file of [...step.migrations, ...step.code]) yield* applyFile(sql, file, distributed)
  if (partition > 0) yield* fit(sql, partition)
  if (step.code.length === 0) return
  const paths = code.map(({ name }) => name)
  yield* sql`DELETE FROM pinwork.schema_changes WHERE name LIKE '%.sql' AND name <> ALL (${paths}::text[])`
})

/** Commits a step, unless another process has done so. Only one process at a time waits for tables' locks. */
const commitStep = Effect.fnUntraced(function* (sql: SqlClient, expected: Step, partition: number, deadline: number) {
  // Whatever the database's default, the second look must see what the lock's last holder committed.
  yield* sql`SET TRANSACTION ISOLATION LEVEL READ COMMITTED`
  yield* sql`SELECT FROM pg_advisory_xact_lock(hashtextextended('pinwork.migrations', 0))`
  const [step] = yield* findSteps(sql)
  if (step === undefined || namesOf(step)[0] !== namesOf(expected)[0]) return []
  if (step.concurrent)
    return yield* Effect.as(
      Effect.forEach(step.migrations, (file) => record(sql, file)),
      namesOf(step)
    )

  const [migration = ""] = namesOf(step)
  const reason =
    `could not lock Pinwork's tables in ${Duration.format(patience)}, since a long transaction or a backup is ` +
    "using them. Try again when that has ended"
  const blocked = (error: MigrationError | SqlError) => error._tag === "SqlError" && isBlocked(error)
  yield* impatiently(sql, withGrants(sql, applyStep(sql, step, partition))).pipe(
    Effect.retry({ while: (error) => blocked(error) && performance.now() < deadline, schedule: pauses }),
    Effect.mapError((error) => (blocked(error) ? new MigrationError({ migration, reason }) : error))
  )
  return namesOf(step)
})

const buildIndexes = Effect.fnUntraced(function* (sql: SqlClient, step: Step) {
  for (const file of step.migrations) {
    for (const [statement] of file.text.matchAll(/^CREATE [^;]+/gm)) {
      yield* Effect.mapError(buildIndex(sql, statement), (error) => failure(file, error))
    }
  }
})

const migrate = Effect.fnUntraced(function* (sql: SqlClient, partition: number) {
  const deadline = performance.now() + Duration.toMillis(patience)
  const applied: Array<string> = []
  while (true) {
    const [next] = yield* findSteps(sql)
    if (next === undefined) return applied
    if (next.concurrent) yield* buildIndexes(sql, next)
    applied.push(...(yield* sql.withTransaction(commitStep(sql, next, partition, deadline))))
  }
})

/** Goes through the installation's own schema, and then the partitions that may lack something. No other is reached. */
const inEachSchema = <E>(visit: (sql: SqlClient, partition: number) => Effect.Effect<ReadonlyArray<string>, E>) =>
  Effect.gen(function* () {
    const home = yield* ownSql
    const names = [...(yield* visit(home, 0))]
    for (const { number, installed } of yield* PartitionSchema.added(home)) {
      if (installed === installedSql) continue
      const own = yield* visit(ownSqlOf(PartitionSchema.clientOf(home, number)), number)
      names.push(...own.map((name) => `${name} in partition ${number}`))
    }
    return names
  })

/** What `run` would apply: the names of migrations, and `functions` if any SQL function has changed. It only reads. */
export const pending: Effect.Effect<ReadonlyArray<string>, MigrationError | SqlError, SqlClient> = inEachSchema((sql) =>
  Effect.map(findSteps(sql), (steps) => steps.flatMap(namesOf))
)

/**
 * Applies what is missing, and gives its names. Any number of processes may run it at once. On a database that is up
 * to date it only reads, so it takes no lock and needs no right to change the schema.
 */
export const run: Effect.Effect<ReadonlyArray<string>, MigrationError | SqlError, SqlClient> = Effect.flatMap(
  ownSql,
  (home) =>
    inEachSchema((sql, number) =>
      Effect.tap(migrate(sql, number), () =>
        number === 0
          ? Effect.void
          : home`UPDATE pinwork.partition_schemas SET installed = ${installedSql} WHERE number = ${number}`
      )
    )
).pipe(inRealTime, Effect.withSpan("Migrations.run"))

/** Migrates before the layers that it is provided to are built. */
export const layer: Layer.Layer<never, MigrationError | SqlError, SqlClient> = Layer.effectDiscard(run)
