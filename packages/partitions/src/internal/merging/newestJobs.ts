/** Merges the partitions' lists of jobs, newest first. The cursor holds, for each partition, the id to read on below. */
import { InvalidRequest, type Job, Page } from "@pinwork/domain"
import { Footprint } from "@pinwork/domain/internal"
import { PartitionSchema } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import type { Partition } from "../Router.ts"
import { atOnce } from "./inAll.ts"

/** The newest jobs of some partitions. If it is not `whole`, nothing is known of those that are older than its last. */
interface Run {
  readonly jobs: ReadonlyArray<Job.Job>
  readonly whole: boolean
}

/** As much memory as about 4 MiB of JSON takes. */
const pageBytes = 16 * 1024 * 1024

const ended = "end"

const merge = (a: Run, b: Run, limit: number): Run => {
  const jobs: Array<Job.Job> = []
  for (let [i, j, bytes] = [0, 0, 0]; ;) {
    const [left, right] = [a.jobs[i], b.jobs[j]]
    if ((left === undefined && !a.whole) || (right === undefined && !b.whole)) return { jobs, whole: false }
    const next =
      left && right && right.createdAt.epochMilliseconds > left.createdAt.epochMilliseconds ? right : (left ?? right)
    if (next === undefined) return { jobs, whole: true }
    if (jobs.length === limit || bytes >= pageBytes) return { jobs, whole: false }
    jobs.push(next)
    bytes += Footprint.of([next.payload, next.result])
    if (next === left) i++
    else j++
  }
}

/** One page. No more than a few partitions' pages are held at a time. */
export const newestJobs = Effect.fnUntraced(function* <E>(
  partitions: ReadonlyArray<Partition>,
  { cursor, limit = Page.defaultLimit }: Page.Query,
  read: (partition: Partition, cursor: string | undefined) => Effect.Effect<Page.Page<Job.Job>, E>
): Effect.fn.Return<Page.Page<Job.Job>, E | InvalidRequest> {
  const below = cursor?.split(".") ?? []
  if (below.length === 1 || below.length > partitions.length) {
    return yield* InvalidRequest.at("/cursor", 'Expected the "next" of a page')
  }
  const lasts = new Map<number, { readonly id: string | undefined; readonly next: string | null }>()
  let run: Run = { jobs: [], whole: true }
  yield* Effect.forEach(
    partitions.filter(({ number }) => below[number] !== ended),
    (partition) =>
      Effect.map(read(partition, below[partition.number] || undefined), ({ items, next }) => {
        lasts.set(partition.number, { id: items.at(-1)?.id, next })
        run = merge(run, { jobs: items, whole: next === null }, limit)
      }),
    { concurrency: atOnce, discard: true }
  )
  if (run.whole) return { items: run.jobs, next: null }

  const taken = new Map(run.jobs.map(({ id }) => [PartitionSchema.numberOf(id), id]))
  const next = partitions.map(({ number }) => {
    const [last, id] = [lasts.get(number), taken.get(number)]
    // A search may have read further than its last match.
    return last !== undefined && last.id === id ? (last.next ?? ended) : (id ?? below[number] ?? "")
  })
  return { items: run.jobs, next: next.join(".") }
})
