import { globSync, readFileSync } from "node:fs"
import { dirname, join, relative } from "node:path"
import { describe, expect, it } from "vitest"

const root = join(import.meta.dirname, "..")
const read = (file) => readFileSync(join(root, file), "utf8")
const manifest = JSON.parse(read("package.json"))

const packages = globSync("{packages,apps}/*/package.json", { cwd: root }).map((file) => {
  const folder = dirname(file)
  const imports = globSync(`${folder}/src/**/*.{ts,tsx}`, { cwd: root }).flatMap((source) =>
    Array.from(
      read(source).matchAll(/(?:^(?:import|export|\}).* from |^import |\bimport\()"([^"]+)"/gm),
      ([, target]) => ({
        source,
        target
      })
    )
  )
  return { folder, short: folder.split("/")[1], imports, ...JSON.parse(read(file)) }
})

// A package may import only from the tiers above its own.
const tiers = [
  ["domain"],
  ["api", "files", "postgres"],
  ["events"],
  ["store"],
  ["queue"],
  ["partitions"],
  ["promises"],
  ["catalog", "deploy", "testing"],
  ["server"],
  ["cli"],
  ["bench", "dashboard", "example", "faults"]
]
const tierOf = (short) => tiers.findIndex((tier) => tier.includes(short))
const shipped = packages.filter(({ short }) => !tiers.at(-1).includes(short))
const packageOf = (specifier) => specifier.match(/^(@[^/]+\/)?[^/]+/)[0]

describe("the published package", () => {
  it("depends on exactly what its parts depend on, at the same exact versions", () => {
    const needed = shipped
      .flatMap(({ dependencies }) => Object.entries(dependencies))
      .filter(([name]) => !name.startsWith("@pinwork/"))
    expect(new Set(Object.entries(manifest.dependencies).map(String))).toEqual(new Set(needed.map(String)))
    for (const [, version] of needed) expect(version).toMatch(/^\d+\.\d+\.\d+/)
  })

  it("has a subpath for every entry point, built to where its source is", () => {
    const entries = shipped.flatMap(({ exports = {}, folder, short }) =>
      Object.entries(exports).map(([subpath, file]) => {
        const stem = join(folder, file).replace(/\.ts$/, "")
        const target = { "pinwork-source": `./${stem}.ts`, types: `./dist/${stem}.d.ts`, default: `./dist/${stem}.js` }
        return [short === "promises" && subpath === "." ? "." : `./${join(short, subpath)}`, target]
      })
    )
    // These are for the other parts alone. Users get test databases from `pinwork/testing`.
    const published = entries.filter(([subpath]) => !subpath.includes("/internal") && subpath !== "./postgres/testing")
    // TypeScript cannot name a type through a namespace, so a user's emitted declarations need a path to its file.
    const types = shipped
      .filter(({ exports, folder }) => exports && read(`${folder}/src/index.ts`).includes("export * as"))
      .map(({ folder, short }) => [`./types/${short}/*`, { types: `./dist/${folder}/src/*.d.ts` }])
    expect(manifest.exports).toEqual({
      ...Object.fromEntries([...published, ...types]),
      "./package.json": "./package.json"
    })
  })

  it("can build the dashboard from a git URL, where npm installs only its own dependencies", () => {
    const { dependencies, devDependencies } = packages.find(({ short }) => short === "dashboard")
    const needed = Object.entries(dependencies).filter(([name]) => !name.startsWith("@pinwork/"))
    expect({ ...manifest.dependencies, ...manifest.devDependencies }).toMatchObject({
      ...Object.fromEntries(needed),
      vite: devDependencies.vite
    })
  })

  it("can be built from a git URL, where no workspace links its parts", () => {
    const { paths } = JSON.parse(read("tsconfig.build.json").replaceAll(/^\s*\/\/.*/gm, "")).compilerOptions
    for (const { name, folder, exports = {} } of shipped) {
      for (const [subpath, file] of Object.entries(exports)) {
        if (subpath !== ".") expect(paths[join(name, subpath)], subpath).toEqual([`./${join(folder, file)}`])
      }
    }
  })

  it("has a lockfile that works with any registry", () => {
    expect(read("pnpm-lock.yaml")).not.toMatch(/tarball:/)
  })
})

describe.each(packages)("$folder", ({ folder, short, imports, dependencies, devDependencies }) => {
  const declared = { ...dependencies, ...(tiers.at(-1).includes(short) && devDependencies) }

  it("imports only what it declares, and only from the tiers above it", () => {
    expect(tierOf(short)).toBeGreaterThanOrEqual(0)
    const allowed = ({ source, target }) => {
      if (target.startsWith("node:")) return !["api", "domain", "dashboard"].includes(short)
      if (target.startsWith(".")) {
        const file = join(dirname(source), target)
        return file === "package.json" || !relative(folder, file).startsWith("..")
      }
      const name = packageOf(target)
      return name in declared && (!name.startsWith("@pinwork/") || tierOf(name.split("/")[1]) < tierOf(short))
    }
    expect(imports.filter((found) => !allowed(found))).toEqual([])
  })
})
