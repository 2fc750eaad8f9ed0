/** What can be done to the run's Postgres, and what the faults need to ask it. */
import { Citus, PartitionSchema } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Num from "effect/Number"
import * as Schedule from "effect/Schedule"
import * as Schema from "effect/Schema"
import type * as Scope from "effect/Scope"
import { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"

/** The run's Postgres. */
export interface Database {
  /** Stops Postgres in immediate mode, and waits until it has recovered. */
  readonly crash: Effect.Effect<void>
  readonly terminateConnections: Effect.Effect<void>
  /** While the scope lasts, sessions are read-only. Those made meanwhile stay so, as after a failover behind one name. */
  readonly readOnly: Effect.Effect<void, never, Scope.Scope>
  /** Has this share of the statements that insert or update fail as they do on a full disk. */
  fillDisk(share: number): Effect.Effect<void>
  /** How many leases of the process with this id have not run out. */
  leasesOf(pid: number): Effect.Effect<number>
  unfinishedIn(queue: string): Effect.Effect<number>
}

const decodeText = Schema.decodeUnknownSync(Schema.Tuple([Schema.Struct({ text: Schema.String })]))

/** Tries until Postgres answers: the run's own connections suffer the faults too. */
export const persistently = <A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, never, R> =>
  Effect.orDie(Effect.retry(effect, { schedule: Schedule.spaced("100 millis"), times: 600 }))

const textOf = (query: Effect.Effect<unknown, SqlError>): Effect.Effect<string> =>
  Effect.map(persistently(query), (rows) => decodeText(rows)[0].text)

// A disk of its own would take privileges that a run cannot count on. So a trigger on every table raises Postgres's error.
const prepareDisk = `
  DO $do$ DECLARE v_table text; BEGIN
    CREATE SCHEMA rig;
    CREATE TABLE rig.disk AS SELECT 0::float8 AS failing;
    CREATE FUNCTION rig.need_space() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      IF random() < (SELECT failing FROM rig.disk) THEN
        RAISE disk_full USING MESSAGE = 'could not extend file: No space left on device';
      END IF;
      RETURN NULL;
    END $$;
    FOR v_table IN SELECT format('%I.%I', schemaname, tablename) FROM pg_tables WHERE schemaname ~ '^(pinwork|public)' LOOP
      EXECUTE format('CREATE TRIGGER need_space AFTER INSERT OR UPDATE ON %s EXECUTE FUNCTION rig.need_space()', v_table);
    END LOOP;
  END $do$`

/** Gets a database ready for the faults. All its tables must exist by now. */
export const make: Effect.Effect<Database, SqlError, SqlClient> = Effect.gen(function* () {
  const sql = yield* SqlClient
  const partitions = yield* PartitionSchema.all(sql)
  if (!(yield* Citus.isInstalled(sql))) yield* sql.unsafe(prepareDisk)
  const countIn = (query: (partition: SqlClient) => Effect.Effect<unknown, SqlError>) =>
    Effect.map(
      Effect.forEach(partitions, (partition) => Effect.map(textOf(query(partition)), Number)),
      Num.sumAll
    )

  const startedAt = textOf(sql`SELECT pg_postmaster_start_time()::text AS text`)
  const terminateConnections = sql`
    SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE application_name = 'pinwork' AND datname = current_database() AND pid <> pg_backend_pid()`.pipe(
    persistently,
    Effect.asVoid
  )
  const setReadOnly = (value: "on" | "off") =>
    sql`SET TRANSACTION READ WRITE`.pipe(
      Effect.andThen(sql`ALTER DATABASE postgres SET default_transaction_read_only = ${sql.literal(value)}`),
      sql.withTransaction,
      persistently
    )

  return {
    crash: Effect.gen(function* () {
      const before = yield* startedAt
      const pidFile = yield* textOf(sql`SELECT pg_read_file('postmaster.pid') AS text`)
      // This is what `pg_ctl stop --mode=immediate` sends. EmbeddedPostgres starts the server again.
      process.kill(Number.parseInt(pidFile), "SIGQUIT")
      yield* Effect.repeat(startedAt, { until: (now) => now !== before, schedule: Schedule.spaced("100 millis") })
    }),
    terminateConnections,
    readOnly: Effect.andThen(
      Effect.acquireRelease(setReadOnly("on"), () => setReadOnly("off")),
      terminateConnections
    ),
    fillDisk: (share) => Effect.asVoid(persistently(sql`UPDATE rig.disk SET failing = ${share}`)),
    leasesOf: (pid) =>
      countIn(
        (own) => own`
        SELECT count(*)::text AS text FROM pinwork.jobs j JOIN pinwork.seen_workers w ON w.id = j.worker
        WHERE w.pid = ${pid} AND j.lease_expires_at > now()`
      ),
    unfinishedIn: (queue) =>
      countIn((own) => own`SELECT count(*)::text AS text FROM pinwork.jobs WHERE queue = ${queue}`)
  }
})
