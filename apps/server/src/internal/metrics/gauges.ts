/** The metrics that are read when they are asked for, rather than counted as things happen. */
import { type Event, Job, Limits, type Page } from "@pinwork/domain"
import { Consumers } from "@pinwork/events"
import { type Partition, Router } from "@pinwork/partitions/internal"
import { ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as HttpServerResponse from "effect/http/HttpServerResponse"
import * as Metric from "effect/Metric"
import * as PrometheusMetrics from "effect/observability/PrometheusMetrics"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import * as Stream from "effect/Stream"
import { summarize, type Summary } from "./queues.ts"

const descriptions = {
  database_up: "Whether the database answered this scrape",
  partition_up: "Whether a partition answered this scrape",
  jobs: "Jobs kept, by queue and state",
  oldest_due_job_age_seconds: "How long the oldest job that could run has waited",
  queue_paused: "Whether a queue is paused",
  consumer_lag: "Log positions between a consumer and the end",
  oldest_transaction_age_seconds: "Age of the oldest open transaction in the database",
  http_requests_in_flight: "Requests being handled, apart from those waiting",
  http_requests_waiting: "Open long polls and streams"
}

type Sample = readonly [name: keyof typeof descriptions, value: number, labels?: Record<string, string>]

/** Clients name queues and consumers, so only this many of each, the most behind, get series of their own. */
const maxSeries = 100

const all = <A, E>(list: (query: Page.Query) => Effect.Effect<Page.Page<A>, E>): Effect.Effect<Array<A>, E> =>
  Stream.paginate<string | undefined, A, E>(undefined, (cursor) =>
    Effect.map(list({ cursor, limit: Limits.pageItems }), ({ items, next }) => [items, Option.fromNullOr(next)])
  ).pipe(Stream.runCollect)

const queueSamples = ({ queue, counts, oldestDueSeconds, paused }: Summary): ReadonlyArray<Sample> => [
  ...Job.State.literals.map((state): Sample => ["jobs", counts[state], { queue, state }]),
  ["oldest_due_job_age_seconds", oldestDueSeconds, { queue }],
  ["queue_paused", Number(paused), { queue }]
]

const consumerSamples = (consumers: ReadonlyArray<Event.Consumer>): ReadonlyArray<Sample> =>
  consumers
    .toSorted((a, b) => b.lag - a.lag)
    .slice(0, maxSeries)
    .map(({ app, name, lag }) => ["consumer_lag", lag, { app: app ?? "", consumer: name }])

const decodeAge = Schema.decodeUnknownSync(Schema.Tuple([Schema.Struct({ seconds: Schema.Number })]))

/** A registry of its own for each scrape, so that a queue or consumer that is gone leaves no series behind. */
const format = (samples: ReadonlyArray<Sample>): Effect.Effect<string> =>
  Effect.forEach(samples, ([name, value, attributes]) =>
    Metric.update(Metric.gauge(`pinwork_${name}`, { description: descriptions[name], attributes }), value)
  ).pipe(Effect.andThen(PrometheusMetrics.format()), Effect.provideService(Metric.MetricRegistry, new Map()))

const contentType = "text/plain; version=0.0.4; charset=utf-8"

/** Gives the answer to `/metrics`: these gauges, the process's `own`, and its counters. It comes without the database too. */
export const makeScrape = Effect.fnUntraced(function* (
  own: () => ReadonlyArray<Sample>
): Effect.fn.Return<Effect.Effect<HttpServerResponse.HttpServerResponse>, never, Consumers | Router | SqlClient> {
  const sql = yield* ownSql
  const consumers = yield* Consumers
  const router = yield* Router

  const oldestTransaction = sql`
    SELECT coalesce(max(extract(epoch FROM clock_timestamp() - xact_start)), 0)::float8 AS seconds
    FROM pg_catalog.pg_stat_activity
    WHERE datname = current_database() AND backend_type = 'client backend' AND pid <> pg_backend_pid()`

  const ofPartition = Effect.fnUntraced(function* ({ sql: own, number: partition }: Partition) {
    return [
      ...(yield* summarize(own, maxSeries)).flatMap(queueSamples),
      ...consumerSamples(yield* all((page) => consumers.list({ ...page, partition })))
    ]
  })

  /** One partition that is down must not take the others' series with it. */
  const labelled = (partition: Partition) =>
    ofPartition(partition).pipe(
      Effect.timeout("4 seconds"),
      Effect.map((samples): ReadonlyArray<Sample> => [["partition_up", 1], ...samples]),
      Effect.orElseSucceed((): ReadonlyArray<Sample> => [["partition_up", 0]]),
      Effect.map((samples) =>
        samples.map(([name, value, labels]): Sample => [
          name,
          value,
          { ...labels, partition: String(partition.number) }
        ])
      )
    )

  const stored = Effect.gen(function* (): Effect.fn.Return<ReadonlyArray<Sample>, unknown> {
    const partitions = yield* router.refresh
    return [
      ["database_up", 1],
      ["oldest_transaction_age_seconds", decodeAge(yield* oldestTransaction)[0].seconds],
      ...(partitions.length === 1
        ? yield* ofPartition(router.home)
        : (yield* Effect.forEach(partitions, labelled, { concurrency: 4 })).flat())
    ]
  }).pipe(
    Effect.timeout("5 seconds"),
    Effect.orElseSucceed((): ReadonlyArray<Sample> => [["database_up", 0]])
  )

  const gauges = Effect.flatMap(stored, (samples) => format([...samples, ...own()]))
  return Effect.zipWith(gauges, PrometheusMetrics.format(), (read, counted) =>
    HttpServerResponse.text(read + counted, { contentType })
  )
})
