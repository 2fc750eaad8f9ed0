/** Everything about a request but its payload's data. */
import { InvalidRequest, Issue, Job, type Variant } from "@pinwork/domain"
import * as DateTime from "effect/DateTime"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import * as Struct from "effect/Struct"
import { type AfterSettings, afterSettings } from "../workflows/dependencies/after.ts"

/** What a job is and how it is to run, with every default filled in. The names are those of `pinwork.job_run`. */
export interface Settings extends AfterSettings {
  readonly kind: string
  readonly version: number
  readonly queue: string
  readonly priority: number
  readonly max_attempts: number
  readonly timeout_ms: number
  readonly backoff_base_ms: number
  readonly backoff_max_ms: number
  readonly run_at: string | undefined
  readonly delay_ms: number | undefined
  readonly config: string | undefined
  readonly key: string | undefined
  readonly replace: true | undefined
  readonly order_key: string | undefined
  readonly group_key: string | undefined
}

/** Settings that have been checked and written out. Requests that follow each other share them where they can. */
export interface CheckedOptions {
  readonly settings: Settings
  readonly json: string
  /** The bytes that a document of this kind and version takes besides its data. */
  readonly envelopeSize: number
}

const decodeOptions = Schema.decodeUnknownResult(Schema.toType(Job.Options), { errors: "all" })
const optionNames = Struct.keys(Job.Options.fields)

const make = ({ kind, defaults }: Variant.Any, version: number, options: Job.Options): CheckedOptions => {
  const settings: Settings = {
    kind,
    version,
    queue: options.queue ?? defaults.queue ?? Job.defaults.queue,
    priority: options.priority ?? defaults.priority ?? Job.defaults.priority,
    max_attempts: options.maxAttempts ?? defaults.maxAttempts ?? Job.defaults.maxAttempts,
    timeout_ms: options.timeoutMs ?? defaults.timeoutMs ?? Job.defaults.timeoutMs,
    backoff_base_ms: (defaults.backoff ?? Job.defaults.backoff).baseMs,
    backoff_max_ms: (defaults.backoff ?? Job.defaults.backoff).maxMs,
    run_at: options.runAt && DateTime.formatIso(options.runAt),
    delay_ms: options.delayMs,
    config: options.config,
    key: options.key,
    replace: options.onDuplicate === "replace" || undefined,
    order_key: options.orderKey,
    group_key: options.group,
    ...afterSettings(options)
  }
  const envelopeSize = Buffer.byteLength(`{"data":,"kind":${JSON.stringify(kind)},"version":${version}}`)
  return { settings, json: JSON.stringify(settings), envelopeSize }
}

/** Checking options costs more than checking a small payload, and most requests repeat those of the one before. */
const latest = new WeakMap<Variant.Any, { readonly given: ReadonlyArray<unknown>; readonly checked: CheckedOptions }>()

/** Checks a request's options, and fills in the rest from its variant. */
export const checkOptions = (
  variant: Variant.Any,
  version: number,
  options: Job.Options
): Result.Result<CheckedOptions, InvalidRequest> => {
  const last = latest.get(variant)
  if (last?.checked.settings.version === version && optionNames.every((name, at) => options[name] === last.given[at])) {
    return Result.succeed(last.checked)
  }
  return Result.mapBoth(decodeOptions(options), {
    onFailure: ({ issue }) => new InvalidRequest({ issues: Issue.fromSchema(issue, options) }),
    onSuccess: (valid) => {
      const checked = make(variant, version, valid)
      // A list may be changed in place before the next request.
      if (valid.after === undefined) latest.set(variant, { given: optionNames.map((name) => valid[name]), checked })
      return checked
    }
  })
}
