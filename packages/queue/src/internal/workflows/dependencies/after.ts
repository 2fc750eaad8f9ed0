/** The `after` of an enqueue, on its way to `pinwork.add_dependencies`. */
import { InvalidRequest, type Job, NotFound } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"

/** The attributes of `pinwork.job_run` that make a job wait. A job that waits for nothing has none of them. */
export interface AfterSettings {
  readonly after_ids?: ReadonlyArray<string> | undefined
  /** Earlier jobs of the same batch, counted from 1. */
  readonly after_places?: ReadonlyArray<number> | undefined
  readonly on_dependency_failure?: Job.Options["onDependencyFailure"]
}

/** The settings for checked options. */
export const afterSettings = ({ after = [], onDependencyFailure }: Job.Options): AfterSettings =>
  after.length === 0
    ? {}
    : {
        after_ids: after.filter(Predicate.isString),
        after_places: after.flatMap((each) => (Predicate.isString(each) ? [] : each.item + 1)),
        on_dependency_failure: onDependencyFailure
      }

/** Refuses an `item` that is not among the `earlier` ones, of which a job that is enqueued alone has none. */
export const checkItems = ({ after_places }: AfterSettings, earlier: number): InvalidRequest | undefined => {
  const place = after_places?.find((each) => each > earlier)
  if (place === undefined) return undefined
  const expected =
    earlier === 0 ? "a job's id, as no item comes before this one" : `an earlier item, up to ${earlier - 1}`
  return InvalidRequest.at("/after", `Expected ${expected}, and got item ${place - 1}`)
}

/** A request for a later statement of a long batch, in which the jobs that are `written` go by their ids. */
export const afterWritten = <Request extends { readonly checked: { readonly settings: AfterSettings } }>(
  request: Request,
  written: ReadonlyArray<Job.Receipt>
): Request => {
  const { after_ids = [], after_places = [] } = request.checked.settings
  if (after_places.length === 0) return request
  const settings = {
    ...request.checked.settings,
    after_ids: [...after_ids, ...after_places.flatMap((place) => written[place - 1]?.id ?? [])],
    after_places: after_places.flatMap((place) => (place > written.length ? place - written.length : []))
  }
  return { ...request, checked: { settings, json: JSON.stringify(settings) } }
}

/** Fails with the id for which `pinwork.enqueue_jobs` has just refused these runs. */
export const unknownDependency = (
  sql: SqlClient,
  app: string,
  runs: string
): Effect.Effect<never, NotFound | SqlError> =>
  Effect.flatMap(
    sql<{
      readonly id: string | null
    }>`SELECT pinwork.unknown_dependency(pinwork.hold_application(${app}), ${runs})::text AS id`,
    ([found]) => new NotFound({ resource: "job", name: found?.id ?? "" })
  )
