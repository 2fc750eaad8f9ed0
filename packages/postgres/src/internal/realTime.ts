import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"

/** Waits for the database, whose time a test's clock does not stop. Handlers keep the clock that they were given. */
export const inRealTime: <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.Effect<A, E, R> = Effect.provideService(
  Clock.Clock,
  Clock.Clock.defaultValue()
)
