/** What changes in an installation's own schema when it gets its first partition. */
import { Conflict } from "@pinwork/domain"
import { Citus, Ledger, PartitionSchema } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"

/** Why `concurrency` and `rate` are refused. */
export const noWholeQueueLimits: string =
  "A limit on a whole queue cannot be kept across partitions, since each is claimed from by itself. " +
  "Limit each application or each group instead"

const decodeNames = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ name: Schema.String })))

/** Fails if the installation has something that partitions could not keep. */
export const refuseIfUnfit = Effect.fnUntraced(function* (
  home: SqlClient
): Effect.fn.Return<void, Conflict | SqlError> {
  const [limited] = decodeNames(
    yield* home`SELECT name FROM pinwork.queues WHERE num_nonnulls(concurrency, rate_limit) > 0 ORDER BY name LIMIT 1`
  )
  if (limited !== undefined) {
    return yield* new Conflict({
      message: `Clear "concurrency" and "rate" on the queue "${limited.name}" first. ${noWholeQueueLimits}`
    })
  }
  const high =
    yield* home`SELECT FROM pinwork.job_numbers WHERE last_value > ${String(PartitionSchema.idsEach / 2)}::bigint`
  if (high.length > 0) {
    return yield* new Conflict({
      message: "Job ids are too near 10^14, where those of the first partition would start"
    })
  }
})

/** Shuts release 1 out, and keeps a program that does not route its calls from doing harm. */
export const beforeFirst = Effect.fnUntraced(function* (home: SqlClient): Effect.fn.Return<void, SqlError> {
  yield* Citus.beforeChange(home)
  yield* Ledger.record(home, { name: "partitions", checksum: "", release: 2, oldestRelease: 2 })
  yield* home`
    CREATE TRIGGER place AFTER INSERT OR DELETE ON pinwork.applications
    FOR EACH ROW EXECUTE FUNCTION pinwork.place_application()`
  yield* home`
    INSERT INTO pinwork.app_placements (app, partition, hash, created_at)
    SELECT name, 0, hash, created_at FROM pinwork.applications`
  yield* home`
    ALTER TABLE pinwork.queues
    ADD CONSTRAINT no_whole_queue_limits_with_partitions CHECK (concurrency IS NULL AND rate_limit IS NULL)`
})
