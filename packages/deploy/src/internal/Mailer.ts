import * as Cause from "effect/Cause"
import * as Config from "effect/Config"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as FileSystem from "effect/FileSystem"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import * as Redacted from "effect/Redacted"
import { randomUUID } from "node:crypto"
import * as Path from "node:path"
import { JobFailed } from "./JobFailed.ts"
import { isRecipientRefused } from "./smtpReply.ts"

interface Mail {
  readonly to: string
  readonly subject: string
  readonly text: string
}

type Delivery = { readonly messageId: string } | { readonly file: string }

const isSmtpUrl = (url: Redacted.Redacted): boolean =>
  /^smtps?:\/\/[^/]/i.test(Redacted.value(url)) && URL.canParse(Redacted.value(url))

const settings = Config.all({
  smtpUrl: Config.option(Config.Redacted("SMTP_URL")),
  from: Config.String("PINWORK_MAIL_FROM").pipe(Config.withDefault("Pinwork <pinwork@localhost>")),
  outbox: Config.String("PINWORK_OUTBOX_DIR").pipe(Config.withDefault(".pinwork/outbox"))
})

// Loaded by the first email, so that starting a server does not pay for it.
const nodemailer = Effect.promise(() => import("nodemailer"))

const failed = (cause: unknown): JobFailed =>
  new JobFailed({
    message: `Cannot send the email: ${Predicate.isError(cause) ? cause.message : String(cause)}`,
    retry: !isRecipientRefused(cause)
  })

/** Sends email through `SMTP_URL`, or without one writes it to the outbox folder. */
export class Mailer extends Context.Service<
  Mailer,
  {
    /** `name` is the outbox file's, so a second attempt replaces the first one's. */
    send(name: string, mail: Mail): Effect.Effect<Delivery, JobFailed>
  }
>()("pinwork/deploy/Mailer") {
  static readonly layer: Layer.Layer<Mailer, Config.ConfigError | Cause.IllegalArgumentError, FileSystem.FileSystem> =
    Layer.effect(
      Mailer,
      Effect.gen(function* () {
        const fs = yield* FileSystem.FileSystem
        const { smtpUrl, from, outbox } = yield* settings
        if (Option.isSome(smtpUrl) && !isSmtpUrl(smtpUrl.value)) {
          const reason =
            "SMTP_URL: expected smtp://user:password@host:port or smtps://…, with special characters percent-encoded"
          return yield* new Cause.IllegalArgumentError(reason)
        }

        const throughSmtp = Effect.fnUntraced(function* (url: Redacted.Redacted, mail: Mail) {
          const { createTransport } = yield* nodemailer
          const { messageId } = yield* Effect.tryPromise(() =>
            createTransport(Redacted.value(url)).sendMail({ from, ...mail })
          ).pipe(Effect.mapError(({ cause }) => failed(cause)))
          return { messageId }
        })

        const toOutbox = Effect.fnUntraced(function* (name: string, mail: Mail) {
          const { default: MailComposer } = yield* Effect.promise(() => import("nodemailer/lib/mail-composer"))
          const message = yield* Effect.promise(() =>
            new MailComposer({ from, ...mail, newline: "\r\n" }).compile().build()
          )
          const file = `${name}.eml`
          // Whoever watches the folder never sees half a message, and other accounts never see a code.
          const draft = Path.join(outbox, `.${randomUUID()}`)
          yield* fs.makeDirectory(outbox, { recursive: true })
          yield* fs.writeFile(draft, message, { mode: 0o600 })
          yield* fs.rename(draft, Path.join(outbox, file))
          return { file }
        }, Effect.mapError(failed))

        return Mailer.of({
          send: (name, mail) => (Option.isSome(smtpUrl) ? throughSmtp(smtpUrl.value, mail) : toOutbox(name, mail))
        })
      })
    )
}
