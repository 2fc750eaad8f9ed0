/** The promises about the event log. Each check yields one line per breach. */
import { Event } from "@pinwork/domain"
import * as Arr from "effect/Array"
import { type Evidence, type Log, logsOf } from "../Evidence.ts"
import { describe, differences } from "./store.ts"

const appOf = ({ source }: Event.Event): string => source.replace("/apps/", "")

const firstIn = ({ readers }: Log): ReadonlyArray<Event.Event> => [...readers.values()][0] ?? []

/** The logs, one after another, as the first reader saw them. */
export const firstReading = (evidence: Evidence): ReadonlyArray<Event.Event> => logsOf(evidence).flatMap(firstIn)

function* countsUp(reader: string, positions: ReadonlyArray<number>, head: number): Iterable<string> {
  const wrong = positions.findIndex((position, index) => position !== index + 1)
  if (wrong !== -1) yield `${reader} got position ${positions[wrong]} where ${wrong + 1} was due`
  else if (positions.length !== head) yield `${reader} got ${positions.length} of ${head} events`
}

/** Every reader saw every position once and in order, and the same event at each. */
export function* readOnce(evidence: Evidence): Iterable<string> {
  for (const log of logsOf(evidence)) yield* readOnceIn(log)
}

function* readOnceIn(log: Log): Iterable<string> {
  const reference = firstIn(log)
  for (const [reader, seen] of log.readers) {
    yield* countsUp(
      reader,
      seen.map(({ id }) => Number(id)),
      log.head
    )
    const other = seen.find((event, index) => JSON.stringify(event) !== JSON.stringify(reference[index]))
    if (other !== undefined) yield `${reader} and the first reader disagree about position ${other.id}`
  }
}

/** The consumer's copies projected every event once and in order. */
export const projectedOnce = (evidence: Evidence): Iterable<string> =>
  logsOf(evidence).flatMap(({ projection, head }) => [...countsUp("The consumer", projection, head)])

/** Replaying the log gives every ref's rollouts in order, where it points now, and the configs that are stored. */
export function* replaysStore(evidence: Evidence): Iterable<string> {
  const events = firstReading(evidence)
  const rollouts = events
    .filter(Event.is("rollout.created"))
    .map((event) => ({ app: appOf(event), ref: event.subject, ...event.data }))
  yield* differences(["the log", rollouts.map(describe)], ["the history", evidence.rollouts.map(describe)])
  const histories = Arr.groupBy(rollouts, ({ app, ref }) => `${app}/${ref}`)
  const newest = Object.values(histories).map(Arr.lastNonEmpty)
  yield* differences(["the log's end", newest.map(describe)], ["the refs", evidence.refs.map(describe)])
  for (const [ref, logged] of Object.entries(histories)) {
    if (logged.some(({ number }, index) => number !== index + 1)) yield `The rollouts of ${ref} are logged out of order`
  }

  const stored = new Set<string>()
  for (const event of events.filter(Event.is("config.stored", "config.removed"))) {
    const config = `${appOf(event)} ${event.subject}`
    if (stored.has(config) === (event.type === "config.stored")) yield `${event.type} is out of turn at ${event.id}`
    if (!stored.delete(config)) stored.add(config)
  }
  yield* differences(
    ["the log", [...stored]],
    ["the store", evidence.configs.map(({ app, address }) => `${app} ${address}`)]
  )
}

/** Replaying the log gives each job's life: enqueued, perhaps retried, repinned or signalled, and then the one outcome that it has. */
export function* replaysJobs(evidence: Evidence): Iterable<string> {
  const lives = Arr.groupBy(
    firstReading(evidence).filter(({ type }) => type.startsWith("job.")),
    ({ subject }) => String(subject)
  )
  yield* differences(["the log", Object.keys(lives)], ["the queue", evidence.jobs.map(({ id }) => id)])
  for (const { id, state } of evidence.jobs) {
    const life = (lives[id] ?? []).map(({ type }) => type).join(" ")
    if (life.replace(/^job\.enqueued( job\.retrying| job\.repinned| job\.signalled)* job\./, "") !== state)
      yield `Job ${id} is ${state}, and its events are: ${life}`
  }
}
