import { InvalidRequest, Job, Limits, TimestampInput } from "@pinwork/domain"
import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import { app, calling, server } from "../internal/ClientFlags.ts"
import * as DocumentInput from "../internal/DocumentInput.ts"
import * as Input from "../internal/Input.ts"
import { print } from "../internal/output.ts"
import * as Value from "../internal/Value.ts"

const key = Value.of("KEY", Job.Key)

const options = {
  queue: Input.flag("queue", Value.name, "The queue"),
  config: Input.flag("config", Value.of("REF|ADDRESS", Job.AddressOrRef), "The config to pin the job to"),
  priority: Input.flag("priority", Value.integer(-Limits.priority, Limits.priority), "Higher runs first"),
  delayMs: Input.flag("delay", Value.milliseconds(), "Start after this long"),
  runAt: Input.flag("run-at", Value.of("RFC3339", TimestampInput), "Start at this time"),
  maxAttempts: Input.flag("max-attempts", Value.integer(1), "Fail for good after this many attempts"),
  timeoutMs: Input.flag("timeout", Value.milliseconds(1, 2 ** 31 - 1), "How long one attempt may take"),
  key: Input.flag("key", key, "A key that is unique among unfinished jobs"),
  onDuplicate: Input.flag("on-duplicate", Value.choice(["keep", "replace"]), "What to do if the key is taken"),
  orderKey: Input.flag("order-key", key, "Jobs with the same one run in turn"),
  group: Input.explicitFlag("group", key, "Whose job it is, for the limits of each group"),
  after: Input.explicitFlag("after", Value.list(Value.of("ID", Job.JobId)), "Start once these jobs have completed"),
  onDependencyFailure: Input.explicitFlag(
    "on-dependency-failure",
    Value.choice(Job.OnDependencyFailure.literals),
    "What to do if one of those ends in another way (default: wait)"
  )
}

/** `pinwork enqueue` */
export const enqueue = Command.make(
  "enqueue",
  {
    input: DocumentInput.inputs,
    options,
    idempotencyKey: Input.flag("idempotency-key", key, "Makes it safe to repeat this command for 24 hours"),
    app,
    server,
    json: Input.json
  },
  calling(({ input, options, idempotencyKey, app, json }, api) =>
    Effect.gen(function* () {
      const { document, refuse } = yield* DocumentInput.read(input)
      const payload = yield* InvalidRequest.validate(Job.Request)({
        payload: document,
        ...Record.filter(options, Predicate.isNotUndefined)
      })
      const job = yield* api.jobs
        .enqueue({ params: { app }, payload, headers: { "idempotency-key": idempotencyKey } })
        .pipe(
          Effect.catchTag(["invalid-document", "unknown-kind", "unknown-version"], ({ issues = [] }) =>
            refuse(issues.map(({ path, message }) => ({ path: path.replace(/^\/payload/, ""), message })))
          )
        )
      yield* print(json, job, () =>
        "duplicate" in job ? `Job ${job.id} already has that key` : `Enqueued job ${job.id}`
      )
    })
  )
).pipe(
  Command.withDescription("Enqueue a job whose payload is in a file"),
  Command.withExamples([
    { command: "pinwork enqueue email.yaml --queue emails --delay 10m" },
    { command: `echo '{ "kind": "RenderDeployment" }' | pinwork enqueue - --config production` }
  ])
)
