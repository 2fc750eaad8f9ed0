/** The two forms of libpq's connection string. No error quotes one, since any part of it may be a mistyped password. */
import { unescape } from "node:querystring"
import { type ConnectFailure, refusal } from "./failure.ts"

/** libpq's keywords and their values. An empty value counts as none. */
export type Parameters = ReadonlyMap<string, string>

const malformed = (): ConnectFailure =>
  refusal("expected postgres://user:password@host:port/database, with special characters percent-encoded")

const decode = (text: string): string => {
  try {
    return decodeURIComponent(text)
  } catch {
    throw malformed()
  }
}

// `URL` cannot read a list of hosts. The user's part ends at the last "@" before the path.
const uri = /^postgres(?:ql)?:\/\/(?:([^:/?#]*)(?::([^/?#]*))?@)?([^/?#@]*)(?:\/([^?#@]*))?(?:\?([^#]*))?(?:#[^@]*)?$/i
const hostAndPort = /^(?:\[([^\]]+)\]|([^:[\]]*))(?::(\d*))?$/

const readQuery = (query: string): Array<[string, string]> =>
  query.split("&").map((pair) => {
    const [key = "", ...rest] = pair.split("=")
    // An unescaped "?" in a password ends the authority early, and the start of it would be printed as a port.
    if (key.includes("@")) throw malformed()
    // To libpq "+" is itself, but `URLSearchParams` writes a space so, and these two often have one.
    const value = /^(?:options|application_name)$/.test(key) ? rest.join("=").replaceAll("+", " ") : rest.join("=")
    return [unescape(key), unescape(value)]
  })

const readUri = (text: string): Array<[string, string]> => {
  const parts = uri.exec(text)
  if (parts === null) throw malformed()
  const [, user = "", password = "", authority = "", database = "", query = ""] = parts
  const hosts = authority.split(",").map((item) => {
    const [whole, bracketed, name = "", port = ""] = hostAndPort.exec(item) ?? []
    if (whole === undefined) throw malformed()
    return { host: decode(bracketed ?? name), port }
  })
  return [
    ["user", decode(user)],
    ["password", decode(password)],
    ["host", hosts.map(({ host }) => host).join()],
    ["port", hosts.some(({ port }) => port !== "") ? hosts.map(({ port }) => port).join() : ""],
    ["dbname", decode(database)],
    ...readQuery(query)
  ]
}

const readKeywords = (text: string): Array<[string, string]> => {
  const pairs = [...text.matchAll(/([a-z_]+)\s*=\s*(?:'((?:[^'\\]|\\.)*)'|((?!')(?:[^\s\\]|\\.)*))\s*/gsy)]
  if (text === "" || pairs.map(([whole]) => whole).join("") !== text) throw malformed()
  return pairs.map(([, key = "", quoted, bare = ""]) => [key, (quoted ?? bare).replace(/\\(.)/gs, "$1")])
}

/** Reads `postgres://…` or `host=… dbname=…`. The last value of a keyword wins, so a parameter beats the part it names. */
export const parse = (text: string): Parameters => {
  const pairs = /^\s*postgres(?:ql)?:/i.test(text) ? readUri(text.trim()) : readKeywords(text.trim())
  if (pairs.some(([, value]) => value.includes("\0"))) throw malformed()
  return new Map(pairs.filter(([, value]) => value !== ""))
}
