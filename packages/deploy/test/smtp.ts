import { Effect } from "effect"
import PostalMime from "postal-mime"
import { SMTPServer } from "smtp-server"

const refusals = { "gone@example.com": "550 Not here", "busy@example.com": "451 Not now" }

const refusal = (reply) => Object.assign(new Error(reply.slice(4)), { responseCode: Number(reply.slice(0, 3)) })

/** An SMTP server on loopback that wants a login, and keeps what it is sent. Set a recipient's reply in `replies`. */
export const smtpServer = Effect.gen(function* () {
  const replies = { ...refusals }
  const received = []
  const server = new SMTPServer({
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    onAuth: ({ username, password }, _, done) =>
      password === "s3cret@" ? done(null, { user: username }) : done(new Error("Wrong password")),
    onRcptTo: ({ address }, _, done) => done(address in replies ? refusal(replies[address]) : null),
    onData: async (stream, { envelope }, done) => {
      const mail = await PostalMime.parse(Buffer.concat(await stream.toArray()))
      received.push({ recipients: envelope.rcptTo.map(({ address }) => address), ...mail })
      done()
    }
  })
  yield* Effect.acquireRelease(
    Effect.callback((resume) => void server.listen(0, "127.0.0.1", () => resume(Effect.void))),
    () => Effect.callback((resume) => server.close(() => resume(Effect.void)))
  )
  return { received, replies, url: `smtp://app:s3cret%40@127.0.0.1:${server.server.address().port}` }
})
