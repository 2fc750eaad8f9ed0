/** Judges one kind against what is locked of it. */
import type { Address, Variant } from "@pinwork/domain"
import * as Arr from "effect/Array"
import * as JsonPatch from "effect/JsonPatch"
import * as Result from "effect/Result"
import type * as Schema from "effect/Schema"
import { valueAt } from "../jsonValue.ts"
import type { Finding } from "./Finding.ts"
import type * as LockFile from "./LockFile.ts"
import { upgraded } from "./samples.ts"
import { shapeChanges, shapeOf } from "./shape.ts"

/** A finding about the kind at hand. */
export type Verdict = Omit<Finding, "section" | "kind">

const show = (value: Schema.Json | undefined): string => {
  // As it would be stored, so -0 is 0.
  const text = value === undefined ? "nothing" : JSON.stringify(value)
  return text.length > 200 ? `${text.slice(0, 200)}…` : text
}

/** Many samples fail in the same way; the first one shows it. */
const oncePerField = (verdicts: ReadonlyArray<Verdict>): ReadonlyArray<Verdict> =>
  Arr.dedupeWith(
    verdicts,
    (a, b) => a.version === b.version && a.path.replace(/\/\d+/g, "") === b.path.replace(/\/\d+/g, "")
  )

const changed = (variant: Variant.Any, hasher: Address.Hasher, locked: LockFile.Version): ReadonlyArray<Verdict> => {
  const { version, samples } = locked
  const current = variant.versions[version - 1]
  if (current === undefined) {
    const remedy = "Put it back: rows may still be stored in it, and versions are known by their place in the list."
    return [{ version, path: "", problem: "the version was removed", remedy }]
  }
  const remedy =
    `Leave version ${version} as it was. Make the change in a new version ${variant.latest + 1} with an upgrade, ` +
    "or, to be stricter with new writes only, in a write rule."
  // A Standard Schema that was locked without a JSON Schema may gain one.
  const wasUndescribed = current.standard !== undefined && Object.keys(locked.schema).length === 0
  const inShape = wasUndescribed ? [] : shapeChanges(locked, shapeOf(current))
  if (inShape.length > 0) return inShape.map(({ path, message }) => ({ version, path, problem: message, remedy }))

  return samples.flatMap(({ address, data }): ReadonlyArray<Verdict> => {
    if (Result.getOrUndefined(hasher.document("xxh3", { kind: variant.kind, version, data })) !== address) {
      const problem = `the sample ${address} no longer has that address`
      return [{ version, path: "", problem, remedy: "The lock file was edited: restore it from version control." }]
    }
    return Result.match(upgraded(variant, data, version, version), {
      onSuccess: () => [],
      onFailure: (issues) =>
        issues.map(({ path, message }) => {
          const problem = `${show(valueAt(data, path))} was valid, and is now refused: ${message}`
          return { version, path, problem, remedy }
        })
    })
  })
}

/** The first locked upgrade of a sample that now gives something else. One that used to fail may do as it likes. */
const drifted = (
  variant: Variant.Any,
  from: Schema.Json,
  steps: ReadonlyArray<LockFile.Step>
): ReadonlyArray<Verdict> => {
  const [step, ...later] = steps
  if (step === undefined || "error" in step || step.version > variant.latest) return []
  const { version, data } = step
  const remedy =
    `Restore the upgrade to version ${version}, and correct its results in a new version ${variant.latest + 1}. ` +
    "An upgrade must not depend on the time, chance or the environment."
  const outcome = upgraded(variant, from, version - 1, version)
  const upgrade = `the upgrade from version ${version - 1}`
  if (Result.isFailure(outcome)) {
    return outcome.failure.map(({ path, message }) => ({
      version,
      path,
      problem: `${upgrade} now fails on ${show(from)}: ${message}`,
      remedy
    }))
  }
  const verdicts = JsonPatch.get(data, JSON.parse(JSON.stringify(outcome.success))).map(({ path }) => {
    const problem = `${upgrade} gave ${show(valueAt(data, path))}, and now gives ${show(valueAt(outcome.success, path))}, for ${show(from)}`
    return { version, path, problem, remedy }
  })
  return verdicts.length > 0 ? verdicts : drifted(variant, data, later)
}

/** How a kind has changed since it was locked. A changed shape is told alone, since all else follows from it. */
export const changes = (
  variant: Variant.Any,
  hasher: Address.Hasher,
  locked: ReadonlyArray<LockFile.Version>
): ReadonlyArray<Verdict> => {
  const ofVersions = locked.flatMap((version) => changed(variant, hasher, version))
  const samples = ofVersions.length > 0 ? [] : locked.flatMap((version) => version.samples)
  return oncePerField([
    ...ofVersions,
    ...samples.flatMap(({ data, upgrades = [] }) => drifted(variant, data, upgrades))
  ])
}

/** Where the upgrades after version `locked` fail on these samples, which are valid documents that could not be read. */
export const unreadable = (
  variant: Variant.Any,
  samples: ReadonlyArray<LockFile.Sample>,
  locked: number
): ReadonlyArray<Verdict> =>
  oncePerField(
    samples.flatMap(({ data, upgrades = [] }) => {
      const last = upgrades.at(-1)
      if (last === undefined || "data" in last || last.version <= locked) return []
      const { version } = last
      const from = upgrades.findLast((step) => "data" in step)?.data ?? data
      const remedy = `Make the upgrade turn every valid document of version ${version - 1} into one of version ${version}.`
      return Result.match(upgraded(variant, from, version - 1, version), {
        onSuccess: () => [],
        onFailure: (issues) =>
          issues.map(({ path, message }) => ({
            version,
            path,
            problem: `cannot be made from ${show(from)}: ${message}`,
            remedy
          }))
      })
    })
  )
