/** The package's public types, as the compiler writes them out. */
import { spawnSync } from "node:child_process"
import { mkdtempSync, readFileSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import { parseSync } from "vite"

const root = join(import.meta.dirname, "..")

// The routes' types run to thousands of lines, and the snapshot of the OpenAPI document holds the same.
const routes = /^packages\/api\/src\/(?:Api\.ts|groups\/)/

const namesOf = (statement) => {
  const node = statement.declaration ?? statement
  if (statement.type === "ExportDefaultDeclaration") return ["default"]
  return node.declarations?.map(({ id }) => id.name) ?? (node.id ? [node.id.name] : [])
}

/** Every declaration that a module exports, and those of its own part that they refer to, by file. */
const reachable = (read, entry) => {
  const found = new Map()
  const asked = new Set()

  /** With no name, all that the file exports. */
  const visit = (file, name?) => {
    if (routes.test(file) || asked.has(`${file} ${name}`)) return
    asked.add(`${file} ${name}`)
    const { text, body } = read(file)
    const follow = (source, name) => source.startsWith(".") && visit(join(dirname(file), source), name)

    for (const statement of body) {
      const { type, source, specifiers = [], exported, start, end } = statement
      const isExport = type.startsWith("Export") && !(statement.declaration === null && specifiers.length === 0)
      const own = specifiers.filter((one) => (name ? (one.exported ?? one.local).name === name : isExport))
      for (const one of own) {
        if (source) follow(source.value, (one.imported ?? (isExport ? one.local : undefined))?.name)
        else visit(file, one.local.name)
      }
      if (type === "ExportAllDeclaration" && (!name || !exported || exported.name === name)) {
        follow(source.value, exported ? undefined : name)
      }
      if (name ? !namesOf(statement).includes(name) : !isExport) continue

      const declaration = text.slice(start, end)
      found.set(file, (found.get(file) ?? new Map()).set(start, declaration))
      if (source) continue
      for (const [, from, word] of declaration.matchAll(
        /(?:import\("([^"]+)"\)\.|(?<![.\w"]))([A-Za-z_]\w*)\b(?!\??[:(])/g
      )) {
        if (from) follow(from, word)
        else visit(file, word)
      }
    }
  }
  visit(entry)
  return found
}

/** The declarations behind each of these source files, as one text for each. */
export const declarationsOf = (entries) => {
  const out = mkdtempSync(join(tmpdir(), "pinwork-types-"))
  const flags = "--noEmit false --declaration --emitDeclarationOnly --removeComments --noCheck --rootDir .".split(" ")
  // It complains of internal files whose types it cannot name. If a public file is among them, reading that fails.
  spawnSync(join(root, "node_modules/.bin/tsc"), ["-p", "tsconfig.build.json", ...flags, "--outDir", out], {
    cwd: root
  })

  const parsed = new Map()
  const read = (file) => {
    if (!parsed.has(file)) {
      const path = join(out, file.replace(/\.ts$/, ".d.ts"))
      const text = readFileSync(path, "utf8")
      parsed.set(file, { text, body: parseSync(path, text).program.body })
    }
    return parsed.get(file)
  }
  try {
    return entries.map((entry) =>
      Array.from(reachable(read, entry), ([file, declarations]) => {
        const inOrder = [...declarations].toSorted(([a], [b]) => a - b).map(([, text]) => text)
        return `// ${file}\n${inOrder.join("\n").replaceAll(/import\("[^"]+"\)\./g, "")}\n`
      })
        .toSorted()
        .join("\n")
    )
  } finally {
    rmSync(out, { recursive: true })
  }
}
