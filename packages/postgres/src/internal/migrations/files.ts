/** The SQL that ships with this release: migrations, which run once, and code, which is installed when it changes. */
import { createHash } from "node:crypto"
import { sqlFiles } from "./sqlFiles.ts"

/** One SQL file. */
export interface SqlFile {
  /** For a migration its number and title, such as `0001_events`. For code its path. */
  readonly name: string
  readonly text: string
  readonly checksum: string
}

const fileOf = (name: string, text: string): SqlFile => ({
  name,
  text,
  checksum: createHash("sha256").update(text).digest("hex")
})

const definitions = /^CREATE OR REPLACE (?:FUNCTION|VIEW) pinwork\.(\w+)/gm
const commentsAndPlpgsql = /--.*|LANGUAGE plpgsql[^$]*\$\$[^]*?\$\$/g

/** The functions and views that a file defines. */
export const definedIn = ({ text }: SqlFile): ReadonlyArray<string> =>
  Array.from(text.matchAll(definitions), ([, name = ""]) => name)

/** Puts each file after those that it needs. PL/pgSQL looks names up when it runs, and so needs none yet. */
export const inInstallOrder = (files: ReadonlyArray<SqlFile>): ReadonlyArray<SqlFile> => {
  const homes = new Map(files.flatMap((file) => definedIn(file).map((name) => [name, file] as const)))
  const seen = new Set<SqlFile>()
  const withNeeds = (file: SqlFile | undefined): ReadonlyArray<SqlFile> => {
    if (file === undefined || seen.has(file)) return []
    seen.add(file)
    const named = file.text.replaceAll(commentsAndPlpgsql, "").matchAll(/\bpinwork\.(\w+)/g)
    return [...[...named].flatMap(([, name = ""]) => withNeeds(homes.get(name))), file]
  }
  return files.flatMap(withNeeds)
}

const migrationPath = /^migrations\/(\w+)\.sql$/
const all = Object.entries(sqlFiles)

/** Tables, indexes and data, in order. */
export const migrations: ReadonlyArray<SqlFile> = all
  .filter(([path]) => migrationPath.test(path))
  .map(([path, text]) => fileOf(path.replace(migrationPath, "$1"), text))

/** Functions, views and triggers, in an order in which they can be installed. */
export const code: ReadonlyArray<SqlFile> = inInstallOrder(
  all.filter(([path]) => !migrationPath.test(path)).map(([path, text]) => fileOf(path, text))
)

/** Stands for all of this release's SQL. */
export const installedSql: string = createHash("sha256")
  .update([...migrations, ...code].map(({ name, checksum }) => name + checksum).join())
  .digest("hex")
