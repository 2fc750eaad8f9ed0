import { createHash } from "node:crypto"
import { TLSSocket } from "node:tls"
import type { Conversation } from "./Conversation.ts"
import { fromServer, refusal } from "./failure.ts"
import { encode, int32, type Message, readError, readStrings, sized, strings } from "./messages.ts"
import * as Scram from "./scram.ts"
import type { Settings } from "./settings.ts"

const protocolVersion = 3 << 16

/** The methods by the number that the server asks for them with. */
const methods: Partial<Record<number, Settings["authMethods"][number]>> = {
  0: "none",
  3: "password",
  5: "md5",
  10: "scram-sha-256"
}
const [done, saslContinue, saslFinal] = [0, 11, 12]

const md5 = (...parts: ReadonlyArray<string | Buffer>): string =>
  parts.reduce((hash, part) => hash.update(part), createHash("md5")).digest("hex")

const receive = async (server: Conversation): Promise<Message> => {
  const message = await server.next()
  if (message.type !== "E") return message
  const error = readError(message.body)
  throw fromServer(error.message, error.code, server.socket instanceof TLSSocket)
}

/** The next step of authentication, which must be the `expected` one if that is given. */
const nextStep = async (server: Conversation, expected?: number): Promise<readonly [number, Buffer]> => {
  const { type, body } = await receive(server)
  if (type === "v") return nextStep(server, expected)
  if (type !== "R" || body.length < 4 || (expected !== undefined && body.readInt32BE() !== expected)) {
    throw refusal("it did not follow Postgres's login protocol")
  }
  return [body.readInt32BE(), body.subarray(4)]
}

const unbound = (reason: string) => refusal(`channel_binding=require cannot be met, since ${reason}`)

const scram = async (server: Conversation, offered: Array<string>, settings: Settings, ask: () => Promise<string>) => {
  const { socket } = server
  const certificate = socket instanceof TLSSocket ? socket.getPeerCertificate().raw : undefined
  const possible = certificate && settings.channelBinding !== "disable" ? Scram.bindingOf(certificate) : undefined
  const binding = offered.includes("SCRAM-SHA-256-PLUS") ? possible : undefined
  if (binding === undefined && settings.channelBinding === "require") {
    throw unbound(certificate === undefined ? "the connection is not encrypted" : "the server does not offer it")
  }
  const mechanism = binding === undefined ? "SCRAM-SHA-256" : "SCRAM-SHA-256-PLUS"
  if (!offered.includes(mechanism)) throw refusal("it offers no SCRAM login; allow scram-sha-256 in pg_hba.conf")

  const exchange = Scram.start(await ask(), binding, possible !== undefined)
  socket.write(encode("p", strings(mechanism), sized(exchange.first)))
  const { response, proof } = await exchange.answer(String((await nextStep(server, saslContinue))[1]))
  socket.write(encode("p", Buffer.from(response)))
  const [given] = String((await nextStep(server, saslFinal))[1]).split(",")
  if (given !== proof) throw refusal("it could not prove that it knows the password")
}

const authenticate = async (server: Conversation, settings: Settings, ask: () => Promise<string>): Promise<void> => {
  const [number, data] = await nextStep(server)
  const method = methods[number]
  if (method === undefined) throw refusal("it asks for a GSSAPI or SSPI login; allow scram-sha-256 in pg_hba.conf")
  if (!settings.authMethods.includes(method)) throw refusal(`its login method is ${method}, which require_auth forbids`)
  if (method !== "scram-sha-256" && settings.channelBinding === "require") {
    throw unbound(`its login method is ${method}, and not scram-sha-256`)
  }
  if (method === "none") return

  if (method === "scram-sha-256") await scram(server, readStrings(data), settings, ask)
  else {
    const password = await ask()
    const answer = method === "md5" ? `md5${md5(md5(password, settings.parameters.user), data)}` : password
    server.socket.write(encode("p", strings(answer)))
  }
  await nextStep(server, done)
}

/** Logs in, and gives the key that cancels the session's statements: a process id, and then a secret. */
export const login = async (server: Conversation, settings: Settings, ask: () => Promise<string>): Promise<Buffer> => {
  const parameters = Object.entries({ ...settings.parameters, client_encoding: "UTF8" }).flat()
  server.socket.write(encode("", int32(protocolVersion), strings(...parameters, "")))
  await authenticate(server, settings, ask)

  let key: Buffer = Buffer.alloc(8)
  while (true) {
    const { type, body } = await receive(server)
    if (type === "K") key = body
    if (type === "Z") return key
  }
}
