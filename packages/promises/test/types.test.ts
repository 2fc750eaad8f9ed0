import { readFileSync } from "node:fs"
import { join } from "node:path"
import { afterAll, beforeAll, expect, it } from "vitest"
import { languageServer } from "./languageServer.ts"

const [everyday, mistakes] = ["everyday.ts", "mistakes.ts"].map((name) => join(import.meta.dirname, "types", name))
const linesOf = (file) => readFileSync(file, "utf8").split("\n")
const effectType = /\b(?:Effect|Option|Result|Duration|DateTime|Utc|Stream|Brand|Schema|Layer|Codec|Context|SqlError)\b/

let server
beforeAll(async () => void (server = await languageServer([everyday, mistakes])))
afterAll(() => server.stop())

const errorsIn = async (file) => (await server.ask("diagnostic", file)).items.filter(({ severity }) => severity === 1)

it("an everyday program compiles, and no hover in it shows an Effect type", async () => {
  expect(await errorsIn(everyday)).toEqual([])
  const names = linesOf(everyday).flatMap((text, line) =>
    /^(?:import|\/\/)/.test(text) ? [] : Array.from(text.matchAll(/\w+/g), ({ index }) => ({ line, character: index }))
  )
  const hovers = await Promise.all(names.map((position) => server.ask("hover", everyday, { position })))
  const texts = [...new Set(hovers.flatMap((hover) => hover?.contents.value ?? []))]
  expect(texts.join()).toContain("finishedAt: Date | null")
  expect(texts.filter((text) => effectType.test(text))).toEqual([])
})

it("a missing handler, a wrong payload or a pool does not compile, and the error shows no Effect type", async () => {
  const expected = linesOf(mistakes).flatMap((text, line) => {
    const [, words] = /\) \/\/ (.+)/.exec(text) ?? []
    return words === undefined ? [] : [[line, expect.stringContaining(words)]]
  })
  const errors = await errorsIn(mistakes)
  expect(errors.map(({ range, message }) => [range.start.line, message])).toEqual(expected)
  expect(errors.filter(({ message }) => effectType.test(message))).toEqual([])
})
