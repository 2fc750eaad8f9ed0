import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import { expect, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import * as FileSystem from "effect/FileSystem"
import { ratio } from "../src/harness/ratio.ts"
import { save } from "../src/report/save.ts"
import { defeats, ratiosLine, summary } from "../src/report/tables.ts"

const row = (key, ours, theirs) => {
  const metric = { unit: "jobs a second", better: "higher" }
  const figures = [
    { metric, contestant: "Pinwork", settings: "defaults", samples: ours },
    { metric, contestant: "pg-boss", settings: "defaults", samples: theirs }
  ]
  const ratios = ratio(figures, { key, label: key, target: 1.3 })
  return { key, title: `The ${key} row`, measuredAt: "", setup: "", seconds: 1, workload: "", figures, ratios }
}

it("never rounds a near miss up to its target", () => {
  expect(summary([row("drain", [1299], [1000])])).toMatch(/1\.29× +\| 1\.3× +\| no/)
})

it("lists a row that a peer wins by its median, and no other", () => {
  const listed = defeats([row("lost", [1, 10, 900], [20, 20, 20]), row("won", [30], [20])])
  expect(listed).toMatch(/The lost row .* pg-boss .* 2\.00×/)
  expect(listed).not.toContain("The won row")
})

it("gives the worst of the ratios that share a key", () => {
  expect(ratiosLine([row("latency", [1], [2]), row("latency", [3], [1])])).toBe('{"ratios":{"latency":0.5}}')
})

it.effect("a whole run leaves no earlier figure, and writes the README's table", () =>
  Effect.gen(function* () {
    const fs = yield* FileSystem.FileSystem
    const root = yield* fs.makeTempDirectoryScoped()
    yield* fs.writeFileString(`${root}/README.md`, "<!-- bench:headline -->stale<!-- /bench -->")
    yield* save(`${root}/docs`, ["bulkEnqueue"], [row("bulkEnqueue", [222], [1])])
    yield* save(`${root}/docs`, ["drain"], [row("drain", [111], [1])])

    const readme = yield* fs.readFileString(`${root}/README.md`)
    expect(readme).toMatch(/Drain with the best settings, jobs a second \| 111/)
    expect(readme + (yield* fs.readFileString(`${root}/docs/performance.json`))).not.toMatch(/222|stale/)
  }).pipe(Effect.provide(NodeFileSystem.layer))
)

it.effect("a partial run replaces its own rows, and leaves the others and the prose alone", () =>
  Effect.gen(function* () {
    const fs = yield* FileSystem.FileSystem
    const folder = yield* fs.makeTempDirectoryScoped()
    yield* fs.writeFileString(`${folder}/benchmark.md`, "Before\n<!-- bench:rows -->stale<!-- /bench -->\nAfter")
    yield* save(folder, ["a", "b"], [row("b", [222], [1]), row("a", [111], [1])])
    yield* save(folder, ["a", "b"], [row("a", [333], [1])])

    const page = yield* fs.readFileString(`${folder}/benchmark.md`)
    expect(page).toMatch(/^Before[^]*333[^]*222[^]*After$/)
    expect(page).not.toMatch(/111|stale/)
    expect(yield* fs.readFileString(`${folder}/performance.svg`)).toMatch(/>333<[^]*>222</)
  }).pipe(Effect.provide(NodeFileSystem.layer))
)
