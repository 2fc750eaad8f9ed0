/** The build replaces this module with its value, so that a user's bundler carries these files. */
import { readdirSync, readFileSync } from "node:fs"
import { createRequire } from "node:module"
import { join } from "node:path"

const folder = join(createRequire(import.meta.url).resolve("ajv"), "../refs")

/** The text of Ajv's copy of each meta-schema, by a name such as `draft-07` or `2020-12/meta/core`. */
export const metaSchemas: Readonly<Partial<Record<string, string>>> = Object.fromEntries(
  readdirSync(folder, { recursive: true, encoding: "utf8" }).flatMap((file) => {
    const [, name] = /^json-schema-(.+)\.json$/.exec(file.replaceAll("\\", "/")) ?? []
    return name === undefined ? [] : [[name, readFileSync(join(folder, file), "utf8")]]
  })
)
