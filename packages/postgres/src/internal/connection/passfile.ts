import { readFile, stat } from "node:fs/promises"
import { refusal } from "./failure.ts"
import type { Host, Settings } from "./settings.ts"

const entry = /^((?:[^:\\]|\\.)*):((?:[^:\\]|\\.)*):((?:[^:\\]|\\.)*):((?:[^:\\]|\\.)*):((?:[^:\\]|\\.)*)/

const unescape = (field: string): string => field.replace(/\\(.)/g, "$1")

/** The password that a file in the format of `.pgpass` has for a host, if there is such a file. */
export const passwordFromFile = async ({ passfile, parameters }: Settings, host: Host): Promise<string | undefined> => {
  const stats = passfile === undefined ? undefined : await stat(passfile).catch(() => undefined)
  if (passfile === undefined || !stats?.isFile()) return undefined
  if (process.platform !== "win32" && (stats.mode & 0o077) !== 0) {
    throw refusal(`the password file ${passfile} is open to other users; run chmod 0600 on it`)
  }

  const name = /^\/(?:tmp|(?:var\/)?run\/postgresql)$/.test(host.name) ? "localhost" : host.name
  const wanted = [name, String(host.port), parameters.database, parameters.user]
  for (const line of (await readFile(passfile, "utf8")).split(/\r?\n/)) {
    const [, ...fields] = line.startsWith("#") ? [] : (entry.exec(line) ?? [])
    const password = fields.pop()
    const matches = fields.every((field, index) => field === "*" || unescape(field) === wanted[index])
    if (password !== undefined && matches) return unescape(password)
  }
  return undefined
}
