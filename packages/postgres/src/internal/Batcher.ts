/** Lets concurrent callers share one statement, and so one round trip and one commit. */
import * as Cause from "effect/Cause"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import type * as Fiber from "effect/Fiber"
import * as Latch from "effect/Latch"
import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import * as Schedule from "effect/Schedule"
import type * as Scope from "effect/Scope"
import * as Semaphore from "effect/Semaphore"
import type * as SqlClient from "effect/sql/SqlClient"
import { isSqlError, type SqlError } from "effect/sql/SqlError"
import type { Statement } from "effect/sql/Statement"
import { ownSql } from "./ownSql.ts"

/** Runs a plain `SELECT`, as a rule of a function that writes. Outside the caller's transaction it gives up quickly on a lock, and the batcher tries again. */
export type Execute = <Row extends object>(statement: Statement<Row>) => Effect.Effect<ReadonlyArray<Row>, SqlError>

/** What to batch, and how much of it. */
export interface Options<Item, A, E> {
  /** Gives one answer per item, in order. If it fails it must have written nothing, as each item then runs alone. */
  readonly run: (items: readonly [Item, ...Array<Item>], execute: Execute) => Effect.Effect<ReadonlyArray<A>, E>
  /** Only items of one group share a statement. */
  readonly groupBy?: ((item: Item) => string) | undefined
  /** An item's size in bytes. A statement takes 1,000 items or about 4 MiB, whichever comes first. */
  readonly weigh?: ((item: Item) => number) | undefined
  /** How many shared statements may be in flight. Default 2. */
  readonly concurrency?: number | undefined
  /**
   * Sends many items in two halves when no statement is in flight. Callers that each wait for an answer otherwise move
   * in step, and Node and Postgres take turns. In halves, Node prepares one while Postgres runs the other.
   */
  readonly inHalves?: boolean | undefined
}

/** Submits one item, and returns after its statement has committed. Inside a transaction it uses that transaction. */
export interface Batcher<Item, A, E> {
  (item: Item): Effect.Effect<A, E>
  /** Submits each of these, and gives their answers in order. It fails if any does, and the others may have committed. */
  all(items: ReadonlyArray<Item>): Effect.Effect<ReadonlyArray<A>, E>
  /** Shares a statement without the cost of a fiber. `resume` gets an `Exit`, or else the effect that finishes the job. */
  submitUnsafe(item: Item, resume: (rest: Effect.Effect<A, E>) => void): void
}

interface Waiter<Item, A, E> {
  readonly item: Item
  readonly resume: (effect: Effect.Effect<A, E>) => void
  abandoned: boolean
}

const maxItems = 1000
const maxBytes = 4 * 1024 * 1024
const loneConcurrency = 4
const leastToHalve = 16

/** Bad data, a broken constraint, a deadlock, a limit, a lock or a raised error: Postgres is known to have rolled back. */
const rolledBack = /^(?:22|23|40|54|55|P0)/

/** After any other database failure the commit may have landed, so nothing is run again. */
const wroteNothing = (error: unknown): boolean =>
  !isSqlError(error) ||
  (Predicate.hasProperty(error.reason.cause, "code") && rolledBack.test(String(error.reason.cause.code)))

const isBlocked = (error: unknown): boolean =>
  isSqlError(error) && (error.reason._tag === "LockTimeoutError" || error.reason._tag === "DeadlockError")

/** A blocked item waits between tries rather than in Postgres, where it would hold a connection that others need. */
const whileBlocked = Schedule.min([Schedule.exponential("20 millis"), Schedule.spaced("500 millis")]).pipe(
  Schedule.jittered
)

/** Makes a batcher. It never waits for a batch to fill: items gather while earlier statements are in flight. */
export const make = Effect.fnUntraced(function* <Item, A, E>(
  options: Options<Item, A, E>
): Effect.fn.Return<Batcher<Item, A, E>, never, SqlClient.SqlClient | Scope.Scope> {
  const sql = yield* ownSql
  const groups = new Map<string, Array<Waiter<Item, A, E>>>()
  const hasWork = Latch.makeUnsafe()
  const loneSlots = Semaphore.makeUnsafe(loneConcurrency)
  let inFlight = 0
  let closed = false

  // Postgres tests the constant condition before it starts on the rest. Two statements would not be prepared.
  const impatiently: Execute = (select) =>
    sql`SELECT * FROM (${select}) rows WHERE (SELECT set_config('lock_timeout', '100ms', true)) IS NOT NULL`

  const answerAt = (answers: ReadonlyArray<A>, index: number): Effect.Effect<A> =>
    // The length is checked, and `A` may itself include `undefined`.
    index < answers.length ? Exit.succeed(answers[index] as A) : Effect.die("Batcher: an item got no answer")

  const runOne = (item: Item, execute: Execute): Effect.Effect<A, E> =>
    Effect.flatMap(
      Effect.suspend(() => options.run([item], execute)),
      (answers) => answerAt(answers, 0)
    )

  const alone = (item: Item): Effect.Effect<A, E> =>
    runOne(item, impatiently).pipe(loneSlots.withPermits(1), Effect.retry({ while: isBlocked, schedule: whileBlocked }))

  /** Takes from the group that has waited longest, and sends what is left of it to the back. */
  const take = (): Array<Waiter<Item, A, E>> => {
    for (const [group, waiters] of groups) {
      const halved = options.inHalves && inFlight === 0 && waiters.length >= leastToHalve
      const most = Math.min(maxItems, halved ? Math.ceil(waiters.length / 2) : maxItems)
      let count = 0
      let bytes = 0
      for (const { item } of waiters) {
        bytes += options.weigh?.(item) ?? 0
        if (++count === most || bytes >= maxBytes) break
      }
      groups.delete(group)
      if (count < waiters.length) groups.set(group, waiters.splice(count))
      if (groups.size === 0) hasWork.closeUnsafe()
      return waiters.filter((waiter) => !waiter.abandoned)
    }
    return []
  }

  const answer = (waiters: ReadonlyArray<Waiter<Item, A, E>>, exit: Exit.Exit<ReadonlyArray<A>, E>): void => {
    if (Exit.isSuccess(exit)) return waiters.forEach((waiter, index) => waiter.resume(answerAt(exit.value, index)))
    const separable = Option.exists(Cause.findErrorOption(exit.cause), wroteNothing)
    for (const waiter of waiters) waiter.resume(separable ? alone(waiter.item) : Effect.failCause(exit.cause))
  }

  const runShared = Effect.suspend(() => {
    const waiters = take()
    const [first, ...rest] = waiters.map((waiter) => waiter.item)
    if (first === undefined) return Effect.void
    inFlight++
    return Effect.suspend(() => options.run([first, ...rest], impatiently)).pipe(
      Effect.onExit((exit) =>
        Effect.sync(() => {
          inFlight--
          answer(waiters, exit)
        })
      ),
      Effect.exit
    )
  })

  yield* Effect.addFinalizer(() =>
    Effect.sync(() => {
      closed = true
      for (const waiter of [...groups.values()].flat()) waiter.resume(alone(waiter.item))
    })
  )
  yield* hasWork.await.pipe(
    // Callers of the same turn share a statement.
    Effect.andThen(Effect.yieldNow),
    Effect.andThen(runShared),
    Effect.forever({ disableYield: true }),
    Effect.updateContext((context: Context.Context<never>) => Context.omit(sql.transactionService)(context)),
    Effect.withTracerEnabled(false),
    Effect.forkScoped,
    Effect.replicateEffect(options.concurrency ?? 2, { discard: true })
  )

  const enlist = (item: Item, resume: Waiter<Item, A, E>["resume"]): Waiter<Item, A, E> => {
    const waiter: Waiter<Item, A, E> = { item, resume, abandoned: false }
    const group = options.groupBy?.(item) ?? ""
    const waiters = groups.get(group)
    if (closed) resume(alone(item))
    else if (waiters === undefined) groups.set(group, [waiter])
    else waiters.push(waiter)
    hasWork.openUnsafe()
    return waiter
  }

  const share = (item: Item): Effect.Effect<A, E> =>
    Effect.callback((resume) => {
      const waiter = enlist(item, resume)
      return Effect.sync(() => {
        waiter.abandoned = true
      })
    })

  const shareAll = (items: ReadonlyArray<Item>): Effect.Effect<ReadonlyArray<A>, E> =>
    Effect.callback((resume) => {
      const rests: Array<Effect.Effect<A, E>> = []
      let left = items.length
      const waiters = items.map((item, index) =>
        enlist(item, (rest) => {
          rests[index] = rest
          if (--left === 0) resume(Effect.all(rests, { concurrency: rests.every(Exit.isExit) ? 1 : "unbounded" }))
        })
      )
      return Effect.sync(() => waiters.forEach((waiter) => (waiter.abandoned = true)))
    })

  const inTransaction = ({ context }: Fiber.Fiber<unknown, unknown>): boolean =>
    Context.getOrUndefined(context, sql.transactionService) !== undefined
  const joining = (item: Item): Effect.Effect<A, E> => runOne(item, (select) => select)

  const submit = (item: Item): Effect.Effect<A, E> =>
    Effect.withFiber((fiber) => (inTransaction(fiber) ? joining(item) : share(item)))
  const all = (items: ReadonlyArray<Item>): Effect.Effect<ReadonlyArray<A>, E> =>
    Effect.withFiber((fiber) =>
      items.length === 0 || inTransaction(fiber) ? Effect.forEach(items, joining) : shareAll(items)
    )

  return Object.assign(submit, { all, submitUnsafe: enlist })
})
