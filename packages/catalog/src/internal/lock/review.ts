import type { Address, Catalog, Variant } from "@pinwork/domain"
import * as Option from "effect/Option"
import * as Record from "effect/Record"
import { changes, unreadable, type Verdict } from "./compare.ts"
import type { Finding } from "./Finding.ts"
import type * as LockFile from "./LockFile.ts"
import { samplesOf } from "./samples.ts"
import { shapeChanges, shapeOf } from "./shape.ts"
import { isUndescribed } from "./standardRules.ts"

/** A catalog set against its lock. */
export interface Review {
  /** The lock of the catalog as it is now. */
  readonly lock: LockFile.LockFile
  readonly breaking: ReadonlyArray<Finding>
  readonly warnings: ReadonlyArray<Finding>
  readonly added: ReadonlyArray<Pick<Finding, "section" | "kind" | "version">>
}

const unsampled = ({ version }: LockFile.Version): Verdict => ({
  version,
  path: "",
  problem: "no valid sample could be generated, so its upgrades are not checked",
  remedy: "Give its schema, or the fields with unusual rules, `examples`."
})

const undescribed = ({ version }: LockFile.Version): Verdict => ({
  version,
  path: "",
  problem: "its schema gives no JSON Schema, so changes to it are not checked",
  remedy:
    "Wrap a Valibot schema in `toStandardJsonSchema` of @valibot/to-json-schema, or one of Zod Mini in `z.toJSONSchema`. " +
    "Zod gives one from 4.2 on."
})

const reviewKind = (hasher: Address.Hasher, variant: Variant.Any, locked: ReadonlyArray<LockFile.Version>) => {
  const versions = variant.versions.map((current, index): LockFile.Version => {
    const was = locked[index]
    const shape = shapeOf(current)
    const samples = samplesOf(hasher, variant, index + 1, was?.samples ?? [])
    // A shape that is only spelt differently keeps its text, so the lock's diff shows what matters.
    return was !== undefined && shapeChanges(was, shape).length === 0
      ? { ...was, samples }
      : { version: index + 1, ...shape, samples }
  })
  const failing = (some: ReadonlyArray<LockFile.Version>) =>
    unreadable(
      variant,
      some.flatMap(({ samples }) => samples),
      locked.length
    )
  // Rows may be stored in a locked version. In one that is not, a failing upgrade has not hurt anybody yet.
  const breaking = [...changes(variant, hasher, locked), ...failing(versions.slice(0, locked.length))]
  const fresh = versions.slice(locked.length)
  const unchecked = versions.flatMap((version, index) => {
    if (isUndescribed(variant.versions[index] ?? {})) return [undescribed(version)]
    return version.samples.length === 0 ? [unsampled(version)] : []
  })
  const warnings = [...failing(fresh), ...unchecked]
  return { kind: variant.kind, versions, breaking, warnings, added: fresh.map(({ version }) => ({ version })) }
}

const reviewSection = (
  hasher: Address.Hasher,
  catalog: Catalog.Catalog,
  lock: LockFile.LockFile,
  section: Finding["section"]
) => {
  const { variants } = catalog[section]
  const kinds = variants
    .toSorted((a, b) => (a.kind < b.kind ? -1 : 1))
    .map((variant) =>
      reviewKind(
        hasher,
        variant,
        Option.getOrElse(Record.get(lock[section], variant.kind), () => [])
      )
    )
  const removed = Object.entries(lock[section])
    .filter(([kind]) => !variants.some((variant) => variant.kind === kind))
    .map(([kind, versions]): Finding => ({
      section,
      kind,
      version: versions.length,
      path: "",
      problem: "the kind was removed",
      remedy:
        "Put it back. Once `pinwork check --database-url` finds none of its rows, `pinwork lock --force` lets it go."
    }))
  const gather = <A>(pick: (review: (typeof kinds)[number]) => ReadonlyArray<A>) =>
    kinds.flatMap((review) => pick(review).map((item) => ({ section, kind: review.kind, ...item })))
  return {
    kinds: Object.fromEntries(kinds.map(({ kind, versions }) => [kind, versions])),
    breaking: [...removed, ...gather(({ breaking }) => breaking)],
    warnings: gather(({ warnings }) => warnings),
    added: gather(({ added }) => added)
  }
}

/** Sets a catalog against its lock. */
export const review = (hasher: Address.Hasher, catalog: Catalog.Catalog, lock: LockFile.LockFile): Review => {
  const configs = reviewSection(hasher, catalog, lock, "configs")
  const jobs = reviewSection(hasher, catalog, lock, "jobs")
  return {
    lock: { lockVersion: 1, configs: configs.kinds, jobs: jobs.kinds },
    breaking: [...configs.breaking, ...jobs.breaking],
    warnings: [...configs.warnings, ...jobs.warnings],
    added: [...configs.added, ...jobs.added]
  }
}
