import { readFileSync } from "node:fs"
import { join } from "node:path"
import { expect, it } from "vitest"
import { declarationsOf } from "./declarations.ts"

const root = join(import.meta.dirname, "..")
const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"))
const subpaths = Object.entries(exports).flatMap(([subpath, { "pinwork-source": file }]) =>
  file === undefined ? [] : [{ name: `pinwork${subpath.slice(1)}`, file: join(file) }]
)

const valuesOf = (module) =>
  Object.entries(module).flatMap(([name, value]) =>
    value?.[Symbol.toStringTag] === "Module" ? valuesOf(value).map((member) => `${name}.${member}`) : [name]
  )

it("the package's exports and their types are those of the snapshot, so that a change shows in review", async () => {
  const declarations = declarationsOf(subpaths.map(({ file }) => file))
  for (const [index, { name, file }] of subpaths.entries()) {
    const values = valuesOf(await import(join(root, file))).toSorted()
    const snapshot = `// The values of ${name}\n${values.join("\n")}\n\n${declarations[index]}`
    await expect.soft(snapshot).toMatchFileSnapshot(`__snapshots__/${name.replaceAll("/", "-")}.snap`)
  }
})
