import * as Schema from "effect/Schema"

const isRcptRefusal = Schema.is(
  Schema.Struct({
    command: Schema.Literal("RCPT TO"),
    responseCode: Schema.Int.check(Schema.isGreaterThanOrEqualTo(500)),
    response: Schema.String
  })
)

// RFC 3463: 5.1 is about an address, though 5.1.7 and 5.1.8 are about the sender's, and 5.2 is about a mailbox.
const enhancedCode = /^\d{3}[ -](5\.\d+\.\d+)\b/
const aboutRecipient = /^5\.(?:1\.(?![78]$)|2\.)/
const mailboxCodes = new Set([501, 550, 551, 552, 553, 556])

// Exim and qmail send no enhanced code, and Postfix sends 5.1.0 for a sender that it does not know.
const aboutUs = /relay|\bauth|sender|rcpthosts|client host/i

/**
 * Whether a failure to send says that the recipient will never take the email. Servers also wait until `RCPT` to refuse
 * a login, a sender or a relay. Those are the operator's to mend, and the email should wait for that.
 */
export const isRecipientRefused = (cause: unknown): boolean => {
  if (!isRcptRefusal(cause)) return false
  const words = cause.response.split(/\s+/).filter((word) => !word.includes("@"))
  const code = enhancedCode.exec(cause.response)?.[1]
  // Postfix names the "relay recipient table" when it is the recipient that it does not know.
  if (code === "5.1.1") return true
  if (aboutUs.test(words.join(" "))) return false
  return code === undefined ? mailboxCodes.has(cause.responseCode) : aboutRecipient.test(code)
}
