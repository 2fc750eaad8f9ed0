import { defineConfig, Rolldown } from "tsdown"
import { dashboardFiles } from "./apps/server/src/internal/dashboardFiles.ts"
import manifest from "./package.json" with { type: "json" }
import { metaSchemas } from "./packages/catalog/src/internal/json/metaSchemas.ts"
import { sqlFiles } from "./packages/postgres/src/internal/migrations/sqlFiles.ts"

const subpaths = Object.values(manifest.exports).flatMap((target) =>
  typeof target === "object" && "pinwork-source" in target ? [target["pinwork-source"]] : []
)

/** Replaces a module with the values of its exports. */
const builtIn = (file: string, exports: () => Promise<object>) => ({
  name: `built-in ${file}`,
  load: async (id: string) =>
    id.replaceAll("\\", "/").endsWith(file)
      ? Object.entries(await exports())
          .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)}`)
          .join("\n")
      : null
})

/** A module with all that it imports, as one script. */
const scriptOf = async (input: string): Promise<string> => {
  const options = { input, platform: "node", tsconfig: "tsconfig.build.json", transform: { target: "node20" } } as const
  const { output } = await Rolldown.build({ ...options, write: false, output: { format: "cjs", minify: true } })
  return output[0].code
}

export default defineConfig({
  entry: [...subpaths, "./apps/cli/src/main.ts"],
  tsconfig: "tsconfig.build.json",
  target: "node20",
  // dist/ mirrors the workspace file for file, so a path relative to a module holds in both.
  unbundle: true,
  root: ".",
  copy: [{ from: "apps/dashboard/dist/licences", to: "dist/apps/dashboard" }],
  plugins: [
    // A user's bundler carries only JavaScript, so what the sources read from files is built in.
    builtIn("migrations/sqlFiles.ts", async () => ({ sqlFiles })),
    builtIn("internal/dashboardFiles.ts", async () => ({ dashboardFiles })),
    builtIn("json/metaSchemas.ts", async () => ({ metaSchemas })),
    builtIn("blocked/threadScript.ts", async () => ({
      threadScript: await scriptOf("./packages/queue/src/internal/run/blocked/thread.ts")
    }))
  ],
  // Its build for Node hides its imports from bundlers. Under this name, package.json gives them its other build.
  outputOptions: { paths: { "jsonc-parser": "#jsonc-parser" } },
  fixedExtension: false,
  dts: true,
  report: false
})
