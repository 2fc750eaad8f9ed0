/** SCRAM-SHA-256 (RFC 5802 and 7677), with the channel binding of RFC 5929 that the driver's own lacks. */
import { createHash, createHmac, pbkdf2, randomBytes } from "node:crypto"
import { promisify } from "node:util"
import { refusal } from "./failure.ts"

const maxIterations = 1_000_000

/** Where the content of the DER value at an offset starts and ends. */
const derValue = (der: Buffer, offset: number): readonly [start: number, end: number] => {
  const first = der.readUInt8(offset + 1)
  const size = first < 0x80 ? 0 : first - 0x80
  const start = offset + 2 + size
  return [start, start + (size === 0 ? first : der.readUIntBE(offset + 2, size))]
}

// The identifiers of signatures by RSA, ECDSA and RSA-PSS. All other RSA and ECDSA signatures bind with SHA-256.
const signatureHashes = [
  ["sha224", /2a864886f70d01010e|2a8648ce3d040301|608648016503040204/],
  ["sha384", /2a864886f70d01010c|2a8648ce3d040303|608648016503040202/],
  ["sha512", /2a864886f70d01010d|2a8648ce3d040304|608648016503040203/],
  ["sha256", /2a864886f70d0101|2a8648ce3d04/]
] as const

/** What binds a login to a server's certificate. Undefined for a signature that names no hash, such as Ed25519. */
export const bindingOf = (certificate: Buffer): Buffer | undefined => {
  const [, signedEnd] = derValue(certificate, derValue(certificate, 0)[0])
  const algorithm = certificate.toString("hex", ...derValue(certificate, signedEnd))
  const [hash] = signatureHashes.find(([, pattern]) => pattern.test(algorithm)) ?? []
  return hash && createHash(hash).update(certificate).digest()
}

/** SASLprep's mappings. Postgres takes a password with a prohibited character as it is. */
const prepare = (password: string): string => {
  const mapped = password.replace(/[\p{Zs}\u200b]/gu, " ").replace(/[\u00ad\u1806\u200c\u2060\ufeff]|\u200d/gu, "")
  return /[\p{C}\p{Emoji_Presentation}]/u.test(mapped) ? password : mapped.normalize("NFKC")
}

const hmac = (key: Buffer, text: string): Buffer => createHmac("sha256", key).update(text).digest()

/** One login's exchange. */
export interface Exchange {
  readonly first: string
  /** Answers the server's challenge, and gives the proof that the server must send back. */
  answer(challenge: string): Promise<{ readonly response: string; readonly proof: string }>
}

/** Starts an exchange. Without a binding, `couldBind` lets a server notice that its offer of one was removed. */
export const start = (password: string, binding: Buffer | undefined, couldBind: boolean): Exchange => {
  const header = binding === undefined ? (couldBind ? "y,," : "n,,") : "p=tls-server-end-point,,"
  const nonce = randomBytes(18).toString("base64")
  const greeting = `n=,r=${nonce}`

  const answer: Exchange["answer"] = async (challenge) => {
    const [, combined = "", salt = "", count] = /^r=([^,]+),s=([^,]+),i=([1-9]\d*)(?:,|$)/.exec(challenge) ?? []
    if (!combined.startsWith(nonce) || combined === nonce) throw refusal("its SCRAM challenge is malformed")
    if (Number(count) > maxIterations) throw refusal(`its scram_iterations is over ${maxIterations}`)

    const salted = await promisify(pbkdf2)(prepare(password), Buffer.from(salt, "base64"), Number(count), 32, "sha256")
    const channel = Buffer.concat([Buffer.from(header), binding ?? Buffer.alloc(0)]).toString("base64")
    const reply = `c=${channel},r=${combined}`
    const transcript = `${greeting},${challenge},${reply}`
    const clientKey = hmac(salted, "Client Key")
    const signature = hmac(createHash("sha256").update(clientKey).digest(), transcript)
    const clientProof = Buffer.from(clientKey.map((byte, index) => byte ^ signature.readUInt8(index)))
    return {
      response: `${reply},p=${clientProof.toString("base64")}`,
      proof: `v=${hmac(hmac(salted, "Server Key"), transcript).toString("base64")}`
    }
  }
  return { first: header + greeting, answer }
}
