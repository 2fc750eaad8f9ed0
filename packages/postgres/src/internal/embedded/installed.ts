/** Where a machine keeps the Postgres that was installed on it. */
import { existsSync, readdirSync, realpathSync } from "node:fs"
import { delimiter, isAbsolute, join } from "node:path"

// These keep each version in a folder of its own, off the PATH.
const layouts: ReadonlyArray<readonly [parent: string, name: RegExp, below: string]> = [
  ["/usr/lib/postgresql", /^\d+$/, "bin"], // Debian and Ubuntu
  ["/usr", /^pgsql-\d+$/, "bin"], // The Postgres project's RPMs
  ["/usr/libexec", /^postgresql\d+$/, ""], // Alpine
  ["/opt/homebrew/opt", /^postgresql@\d+$/, "bin"],
  ["/usr/local/opt", /^postgresql@\d+$/, "bin"],
  ["/Applications/Postgres.app/Contents/Versions", /^\d+$/, "bin"],
  ["C:\\Program Files\\PostgreSQL", /^\d+$/, "bin"]
]

const entriesOf = (folder: string): Array<string> => {
  try {
    return readdirSync(folder)
  } catch {
    return []
  }
}

/** The folders that have a Postgres server: first those on `path`, and then the usual ones. */
export const installedFolders = (path: string): Array<string> => {
  const usual = layouts.flatMap(([parent, name, below]) =>
    entriesOf(parent).flatMap((entry) => (name.test(entry) ? [join(parent, entry, below)] : []))
  )
  const server = process.platform === "win32" ? "postgres.exe" : "postgres"
  const found = [...path.split(delimiter), ...usual].filter((bin) => isAbsolute(bin) && existsSync(join(bin, server)))
  return [...new Set(found.map((bin) => realpathSync(bin)))]
}
