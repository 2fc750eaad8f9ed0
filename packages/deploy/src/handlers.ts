/** The worker for the built-in catalog. */
import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import type { PgClient } from "@effect/sql-pg/PgClient"
import { Outcome, Worker } from "@pinwork/queue"
import type * as Cause from "effect/Cause"
import type * as Config from "effect/Config"
import * as Effect from "effect/Effect"
import { identity } from "effect/Function"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import type { SqlClient } from "effect/sql/SqlClient"
import { Configs } from "./Configs.ts"
import type { JobFailed } from "./internal/JobFailed.ts"
import { Mailer } from "./internal/Mailer.ts"
import { summarize } from "./internal/metrics.ts"
import { render } from "./internal/render.ts"
import { Uploads } from "./internal/Uploads.ts"
import { Jobs } from "./Jobs.ts"

const settled = Effect.mapError((failure: JobFailed) =>
  failure.retry ? failure : new Outcome.FailForGood({ message: failure.message })
)

/** Works the built-in jobs. Reads `SMTP_URL`, `PINWORK_MAIL_FROM`, `PINWORK_OUTBOX_DIR` and `PINWORK_STORAGE_DIR`. */
export const layer: Layer.Layer<never, Config.ConfigError | Cause.IllegalArgumentError, SqlClient | PgClient> =
  Worker.layer(
    Jobs,
    {
      SendVerificationEmail: ({ email, verificationCode }, job) =>
        Mailer.use((mailer) =>
          mailer.send(job.id, {
            to: email,
            subject: "Your verification code",
            text: `Your verification code is ${verificationCode}\n\nIf you did not ask for it, ignore this email.\n`
          })
        ).pipe(settled),
      ProcessMetricsUpload: (upload) => Uploads.use((uploads) => summarize(uploads.read(upload))).pipe(settled),
      // A candidate that cannot be rendered will be rolled back, and the next attempt then gets the stable config.
      RenderDeployment: (_, { config, onCandidate }) =>
        Option.isSome(config)
          ? Effect.fromResult(render(config.value)).pipe(onCandidate ? identity : settled)
          : Outcome.failForGood('There is nothing to render: enqueue the job with a "config", or as part of a rollout')
    },
    { configs: Configs }
  ).pipe(Layer.provide([Mailer.layer, Uploads.layer]), Layer.provide(NodeFileSystem.layer))

export default layer
