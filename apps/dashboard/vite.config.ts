import { readFileSync } from "node:fs"
import { fileURLToPath } from "node:url"
import { defineConfig, type Plugin } from "vite"

const path = (specifier: string): string => fileURLToPath(import.meta.resolve(specifier))

/** Vite lists the licences of the scripts that it bundles, but not of fonts. */
const fontLicences: Plugin = {
  name: "font-licences",
  generateBundle() {
    for (const font of ["inter", "jetbrains-mono"]) {
      const source = readFileSync(path(`@fontsource-variable/${font}/LICENSE`))
      this.emitFile({ type: "asset", fileName: `licences/${font}.txt`, source })
    }
  }
}

/** An import that does not resolve is reported only after the files are written, and they would then pass for a build. */
const selfContained: Plugin = {
  name: "self-contained",
  generateBundle(_, bundle) {
    const imports = Object.values(bundle).flatMap((file) => (file.type === "chunk" ? file.imports : []))
    const missing = imports.filter((name) => !(name in bundle))
    if (missing.length > 0) this.error(`Cannot find ${missing.join(", ")}. Run pnpm install`)
  }
}

export default defineConfig({
  // Relative URLs let a proxy serve the dashboard under any path.
  base: "./",
  plugins: [fontLicences, selfContained],
  resolve: {
    // When npm builds a git URL there is no workspace to link these.
    alias: {
      "@pinwork/api": path("../../packages/api/src/index.ts"),
      "@pinwork/domain/internal": path("../../packages/domain/src/internal/index.ts"),
      "@pinwork/domain": path("../../packages/domain/src/index.ts")
    }
  },
  build: {
    // The Content-Security-Policy allows no data: URLs.
    assetsInlineLimit: 0,
    modulePreload: false,
    license: { fileName: "licences/scripts.md" },
    chunkSizeWarningLimit: 800,
    // Marks for React's server components, which mean nothing in a browser bundle.
    rolldownOptions: { checks: { moduleLevelDirective: false } }
  },
  server: { proxy: { "/v1": process.env["PINWORK_URL"] ?? "http://127.0.0.1:4780" } }
})
