import { expect, it } from "@effect/vitest"
import { Sum, Variant } from "@pinwork/domain"
import { JobQueue, Outcome, Worker } from "@pinwork/queue"
import { Effect, Layer, Option, Schema } from "effect"
import { TestDatabase, TestQueue } from "../src/index.ts"

const SignUp = Variant.make("SignUp", { name: Schema.String })
const Greet = Variant.make("Greet", { name: Schema.String }).withDefaults({ queue: "mail" })

const workers = Layer.mergeAll(
  Worker.layer(Greet, {
    Greet: (_, { attempt }) => (attempt === 1 ? Outcome.retryAfter("1 day", "busy") : Effect.void)
  }),
  Worker.layer(SignUp, { SignUp: ({ name }) => JobQueue.use((queue) => queue.enqueue(Greet, { name })) })
)

// `it.effect` runs on the test clock, which never moves by itself.
it.effect("a test runs what is due, sees what that enqueued, and skips the delays", () =>
  Effect.gen(function* () {
    const queue = yield* JobQueue
    yield* queue.enqueue(SignUp, { name: "ada" })
    yield* queue.enqueue(SignUp, { name: "bob" }, { delayMs: 60_000 })
    expect(yield* TestQueue.runUntilIdle(workers)).toBe(2)
    expect((yield* TestQueue.enqueued(Sum.make(Greet, SignUp))).map(({ payload }) => payload)).toEqual([
      { _tag: "SignUp", name: "bob" },
      { _tag: "Greet", name: "ada" }
    ])

    yield* TestQueue.skipDelays
    expect(yield* TestQueue.runUntilIdle(workers)).toBe(3)
    expect(yield* TestQueue.enqueued(Greet, { state: "completed" })).toMatchObject([{ payload: { name: "ada" } }])
  }).pipe(Effect.provide(Layer.provideMerge(JobQueue.layer, TestDatabase.layer)))
)

it.effect("a test skips a sleep, sends a signal, and lets a wait run out", () =>
  Effect.gen(function* () {
    const worker = Worker.layer(SignUp, {
      SignUp: Effect.fnUntraced(function* (_, job) {
        yield* job.sleep("cool off", "1 day")
        return Option.getOrElse(yield* job.waitForSignal("confirmed", { timeoutMs: 3_600_000 }), () => "never")
      })
    })
    const queue = yield* JobQueue
    const [ada, bob] = yield* Effect.forEach(["ada", "bob"], (name) => queue.enqueue(SignUp, { name }))
    const later = Effect.andThen(TestQueue.skipDelays, TestQueue.runUntilIdle(worker))
    expect([yield* TestQueue.runUntilIdle(worker), yield* later]).toEqual([2, 2])

    yield* TestQueue.signal(ada.id, "confirmed", "by mail")
    expect([yield* TestQueue.runUntilIdle(worker), yield* later]).toEqual([1, 1])
    expect(yield* TestQueue.enqueued(SignUp, { state: "completed" })).toMatchObject([
      { result: "by mail" },
      { result: "never" }
    ])
    expect((yield* Effect.flip(TestQueue.signal(bob.id, "confirmed"))).message).toContain("timed out")
  }).pipe(Effect.provide(Layer.provideMerge(JobQueue.layer, TestDatabase.layer)))
)
