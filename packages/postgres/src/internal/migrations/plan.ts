/** Works out what a database lacks, and in which steps to give it that. */
import * as Result from "effect/Result"
import { code, migrations, type SqlFile } from "./files.ts"
import type { Entry } from "./ledger.ts"
import { MigrationError } from "./MigrationError.ts"
import * as Release from "./Release.ts"

/** Files that are applied in one transaction, or one migration whose indexes are built outside any. */
export interface Step {
  readonly concurrent: boolean
  readonly migrations: ReadonlyArray<SqlFile>
  readonly code: ReadonlyArray<SqlFile>
}

/** A migration's last line, when the next must not share its transaction. */
export const commit: RegExp = /^COMMIT;\s*$/m

const isConcurrent = ({ text }: SqlFile): boolean => /^CREATE (?:UNIQUE )?INDEX CONCURRENTLY /m.test(text)

const faultOf = ({ name, checksum, oldestRelease }: Entry): string | undefined => {
  const migration = migrations.find((file) => file.name === name)
  if (migration !== undefined && migration.checksum !== checksum) {
    return "differs from the one that was applied to this database: use the version of Pinwork that applied it"
  }
  if (oldestRelease !== null && oldestRelease > Release.current) {
    return `needs release ${oldestRelease} or later, and this is release ${Release.current}: the database is newer, so upgrade Pinwork`
  }
  return migration === undefined && oldestRelease === null
    ? "is in the database but not in this version of Pinwork: the database is newer, so upgrade Pinwork"
    : undefined
}

const stepsOf = (missing: ReadonlyArray<SqlFile>): Array<Step> => {
  const groups: Array<Array<SqlFile>> = []
  for (const file of missing) {
    const open = groups.at(-1)
    const joins = open?.every((before) => !isConcurrent(before) && !commit.test(before.text)) && !isConcurrent(file)
    if (joins) open?.push(file)
    else groups.push([file])
  }
  return groups.map((group) => ({ concurrent: group.some(isConcurrent), migrations: group, code: [] }))
}

/** The steps that bring a database up to date, or why this release cannot use it. */
export const plan = (ledger: ReadonlyMap<string, Entry>): Result.Result<ReadonlyArray<Step>, MigrationError> => {
  for (const entry of ledger.values()) {
    const reason = faultOf(entry)
    if (reason !== undefined) return Result.fail(new MigrationError({ migration: entry.name, reason }))
  }
  const steps = stepsOf(migrations.filter(({ name }) => !ledger.has(name)))
  if ([...ledger.values()].some(({ release }) => release > Release.current)) return Result.succeed(steps)

  // Code commits with the tables that it is written for. All of it, as a migration may have dropped some.
  const last = steps.findLast(({ concurrent }) => !concurrent)
  if (last !== undefined) return Result.succeed(steps.map((step) => (step === last ? { ...step, code } : step)))
  const changed = code.filter(({ name, checksum }) => ledger.get(name)?.checksum !== checksum)
  return Result.succeed(changed.length === 0 ? steps : [{ concurrent: false, migrations: [], code: changed }, ...steps])
}

/** What a step is called in reports. All its code counts as one. */
export const namesOf = (step: Step): ReadonlyArray<string> => [
  ...step.migrations.map(({ name }) => name),
  ...(step.code.length > 0 ? ["functions"] : [])
]
