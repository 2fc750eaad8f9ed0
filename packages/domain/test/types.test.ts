import { spawnSync } from "node:child_process"
import { globSync, mkdtempSync, readFileSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { expect, it, onTestFinished } from "vitest"

const folder = join(import.meta.dirname, "types")
const root = join(import.meta.dirname, "../../..")
const ofEffect = /effect|Schema\.|Codec|Filter|Simplify|Brand|Struct|Result/

it("a Standard Schema's writers give its input and readers get its output, and neither reads a type of Effect", () => {
  const out = mkdtempSync(join(tmpdir(), "pinwork-types-"))
  onTestFinished(() => rmSync(out, { recursive: true }))
  const emit = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--rootDir", root, "--outDir", out]
  const { stdout } = spawnSync(join(root, "node_modules/.bin/tsc"), ["--project", folder, ...emit], {
    encoding: "utf8"
  })

  const lines = readFileSync(join(folder, "standard.ts"), "utf8").split("\n")
  const marked = lines.flatMap((line, index) => (line.endsWith("// wrong") ? [index + 1] : []))
  expect(
    Array.from(stdout.matchAll(/\((\d+),\d+\): error/g), ([, line]) => Number(line)),
    stdout
  ).toEqual(marked)
  expect(stdout).not.toMatch(ofEffect)

  // A declaration spells each type as a hover does.
  const [declarations] = globSync(join(out, "**/types/standard.d.ts"))
  expect(readFileSync(declarations, "utf8")).not.toMatch(ofEffect)
})
