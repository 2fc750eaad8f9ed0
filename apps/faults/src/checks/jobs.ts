/** The promises about jobs. Each check yields one line per breach. */
import * as Arr from "effect/Array"
import * as Schema from "effect/Schema"
import { type Evidence, JobResult } from "../Evidence.ts"

type Stored = Evidence["jobs"][number]

const isResult = Schema.is(JobResult)
const decodeData = Schema.decodeUnknownSync(Schema.Struct({ n: Schema.Int }))
const serialOf = (job: Stored): number => decodeData(job.payload.data).n
const bySerial = <A extends { readonly n: number }>(items: ReadonlyArray<A>) => Arr.groupBy(items, ({ n }) => String(n))

/** Every acknowledged job is there once, an unanswered one at most once, and there are no others. */
export function* storedOnce({ journal, jobs }: Evidence): Iterable<string> {
  const stored = Arr.groupBy(jobs, (job) => String(serialOf(job)))
  for (const { n, id, app, kind } of journal.jobs) {
    const copies = stored[n] ?? []
    if (copies.length > 1) yield `Request ${n} made ${copies.length} jobs`
    if (id !== undefined && !copies.some((job) => job.id === id && job.app === app && job.payload.kind === kind)) {
      yield `Job ${id} was acknowledged, and is gone`
    }
  }
  const asked = bySerial(journal.jobs)
  for (const job of jobs) if (asked[serialOf(job)] === undefined) yield `Nobody asked for job ${job.id}`
}

/** Every job ended as its handler meant it to, having seen the config that it was pinned to. */
export function* ended({ journal, jobs }: Evidence): Iterable<string> {
  const asked = bySerial(journal.jobs)
  for (const job of jobs) {
    const { id, state, payload, result } = job
    const build = asked[serialOf(job)]?.[0].build ?? null
    if (state !== (["Doomed", "Crashing"].includes(payload.kind) ? "failed" : "completed"))
      yield `Job ${id} (${payload.kind}) is ${state}`
    else if (state === "completed" && payload.kind !== "Tried" && !(isResult(result) && result.build === build)) {
      yield `Job ${id} was pinned to build ${build}, and its result is ${JSON.stringify(result)}`
    }
  }
}

/** No attempt settled a job after another had taken it over. */
export function* fenced({ jobs }: Evidence): Iterable<string> {
  for (const { id, attempt, payload, result } of jobs) {
    if (isResult(result) && result.attempt !== attempt) {
      yield `Job ${id} (${payload.kind}) was at attempt ${attempt}, and attempt ${result.attempt} completed it`
    }
  }
}

/** A transactional handler's write is there once, made by the attempt that completed the job. */
export function* bookedOnce({ jobs, bookings }: Evidence): Iterable<string> {
  const made = bySerial(bookings)
  const booked = jobs.filter(({ payload, state }) => payload.kind === "Booked" && state === "completed")
  for (const job of booked) {
    const attempts = (made[serialOf(job)] ?? []).map(({ attempt }) => attempt)
    if (attempts.join() !== String(job.attempt))
      yield `Job ${job.id} ended at attempt ${job.attempt}, and wrote in [${attempts.join()}]`
  }
  if (bookings.length !== booked.length) yield `${booked.length} jobs made ${bookings.length} writes`
}

/** The jobs of one order key ran in the order in which they were enqueued. */
export function* inLine({ journal, bookings }: Evidence): Iterable<string> {
  const asked = bySerial(journal.jobs)
  const latest = new Map<string, number>()
  for (const { n } of bookings) {
    const job = asked[n]?.[0]
    if (job?.orderKey === undefined) continue
    const line = `${job.app}/${job.orderKey}`
    if (n < (latest.get(line) ?? 0)) yield `Job ${job.id} ran after a later job of ${line}`
    latest.set(line, n)
  }
}
