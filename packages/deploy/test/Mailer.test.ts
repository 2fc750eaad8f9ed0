import { NodeFileSystem } from "@effect/platform-node"
import { expect, layer } from "@effect/vitest"
import { ConfigProvider, Effect, FileSystem } from "effect"
import PostalMime from "postal-mime"
import { Mailer } from "../src/internal/Mailer.ts"
import { smtpServer } from "./smtp.ts"

const send = (env, to = "ada@example.com") =>
  Mailer.use((mailer) => mailer.send("7", { to, subject: "Hello", text: "Your code is <b>1</b>\n" })).pipe(
    Effect.provide(Mailer.layer),
    Effect.provideService(ConfigProvider.ConfigProvider, ConfigProvider.fromEnv({ env }))
  )

layer(NodeFileSystem.layer)("the mailer", (it) => {
  it.effect("logs in to SMTP_URL and sends plain text to the one recipient", () =>
    Effect.gen(function* () {
      const { url, received } = yield* smtpServer
      const { messageId } = yield* send({ SMTP_URL: url, PINWORK_MAIL_FROM: "Shop <shop@example.com>" })
      expect(received).toMatchObject([
        {
          recipients: ["ada@example.com"],
          from: { name: "Shop", address: "shop@example.com" },
          messageId,
          text: "Your code is <b>1</b>\n"
        }
      ])
      expect(received[0].html).toBeUndefined()
    })
  )

  it.effect("gives up only on a recipient refused for good, and never tells the password", () =>
    Effect.gen(function* () {
      const { url } = yield* smtpServer
      const failures = yield* Effect.all(
        [
          send({ SMTP_URL: url }, "gone@example.com"),
          send({ SMTP_URL: url }, "busy@example.com"),
          send({ SMTP_URL: url.replace("%40", "") })
        ].map(Effect.flip),
        { concurrency: "unbounded" }
      )
      expect(failures.map(({ retry }) => retry)).toEqual([false, true, true])
      expect(failures[0].message).toContain("550 Not here")
      expect(JSON.stringify(failures)).not.toContain("s3cret")
    })
  )

  it.effect("retries when the answer to the recipient is about our own login, sender or relay", () =>
    Effect.gen(function* () {
      const { url, replies } = yield* smtpServer
      const retried = {
        "530 5.7.0 Must issue a STARTTLS command first": true,
        "554 5.7.1 <ada@example.com>: Relay access denied": true,
        "550 5.7.1 Refused by policy": true,
        "553 5.1.8 Domain does not exist": true,
        "550 5.1.0 <shop@example.com>: Sender address rejected": true,
        "550 relay not permitted": true,
        "554 Transaction failed": true,
        "550 5.1.1 User unknown in relay recipient table": false,
        "550 5.2.1 Mailbox disabled": false,
        "556 5.1.10 The domain takes no mail": false,
        "550 <author@example.com> is not here": false
      }
      const outcomes = yield* Effect.forEach(
        Object.keys(retried),
        (reply, n) => {
          replies[`user${n}@example.com`] = reply
          return Effect.map(Effect.flip(send({ SMTP_URL: url }, `user${n}@example.com`)), ({ retry }) => [reply, retry])
        },
        { concurrency: "unbounded" }
      )
      expect(Object.fromEntries(outcomes)).toEqual(retried)
    })
  )

  it.effect("refuses to start with a malformed SMTP_URL", () =>
    Effect.gen(function* () {
      const { message } = yield* Effect.flip(send({ SMTP_URL: "app:s3cret@127.0.0.1" }))
      expect(message).toMatch(/^SMTP_URL: expected smtp:/)
      expect(message).not.toContain("s3cret")
    })
  )

  it.effect("writes one private file to the outbox when there is no server, however often it is tried", () =>
    Effect.gen(function* () {
      const fs = yield* FileSystem.FileSystem
      const outbox = `${yield* fs.makeTempDirectoryScoped()}/outbox`
      yield* Effect.replicateEffect(send({ SMTP_URL: "", PINWORK_OUTBOX_DIR: outbox }), 2)
      expect(yield* fs.readDirectory(outbox)).toEqual(["7.eml"])
      expect((yield* fs.stat(`${outbox}/7.eml`)).mode & 0o777).toBe(0o600)
      const file = yield* fs.readFile(`${outbox}/7.eml`)
      expect(yield* Effect.promise(() => PostalMime.parse(file))).toMatchObject({
        to: [{ address: "ada@example.com" }],
        subject: "Hello"
      })
    })
  )
})
