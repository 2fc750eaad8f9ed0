import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import * as ServiceFlags from "../internal/ServiceFlags.ts"

/** `pinwork work` */
export const work = Command.make(
  "work",
  { health: ServiceFlags.health, shared: ServiceFlags.shared },
  Effect.fnUntraced(function* ({ health, shared }) {
    const { run } = yield* Effect.promise(() => import("../internal/service.ts"))
    yield* run(shared, { http: undefined, health, worker: true })
  })
).pipe(
  Command.withDescription("Migrate and work jobs, without serving the API"),
  Command.withExamples([
    { command: "pinwork work --handlers handlers.ts --queue emails --concurrency 50" },
    { command: "pinwork work --health-port 4781", description: "With probes and metrics" }
  ])
)
