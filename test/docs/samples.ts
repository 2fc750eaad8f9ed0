import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { onTestFinished } from "vitest"
import { pages, root } from "./pages.ts"

/**
 * The TypeScript blocks. One whose first line is a comment with a file's name can be imported by the others on its
 * page, and one that a text block directly follows is a program with that output.
 */
export const samples = pages.flatMap(({ file, blocks }) =>
  blocks.flatMap(({ language, code, line, touchesNext }, index) => {
    if (language !== "ts" && language !== "typescript") return []
    const name = code.match(/^\/\/ ([\w./-]+\.m?ts)\n/)?.[1] ?? `${line}.ts`
    const output = touchesNext && blocks[index + 1].language === "text" ? blocks[index + 1].code : undefined
    return [{ file, line, code, name, path: join(file, name), output }]
  })
)

/** Writes every sample to its `path` in a folder that lasts as long as the test. */
export const writeSamples = () => {
  // Inside the package, `pinwork/*` resolves to its own exports.
  const folder = mkdtempSync(join(root, ".samples-"))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  // The libraries whose transactions the samples join are installed there.
  symlinkSync(join(root, "packages/promises/node_modules"), join(folder, "node_modules"), "junction")
  for (const { path, code } of samples) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), code)
  }
  return folder
}
