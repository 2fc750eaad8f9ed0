import { FileError } from "@pinwork/files"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import { resolve } from "import-meta-resolve"
import { existsSync, statSync } from "node:fs"
import * as Path from "node:path"
import { fileURLToPath, pathToFileURL } from "node:url"

/** Where a specifier leads: what to import, and the file that is. */
export interface Place {
  readonly specifier: string
  readonly url: string
  readonly path: string | undefined
}

const isFile = (path: string): boolean => existsSync(path) && !statSync(path).isDirectory()

const inPackage = (specifier: string): string | undefined => {
  try {
    return fileURLToPath(resolve(specifier, pathToFileURL(Path.resolve("index.js")).href))
  } catch {
    return undefined
  }
}

/** Finds a file, or else a package as a module in the working directory would. */
export const locate = Effect.fnUntraced(function* (specifier: string): Effect.fn.Return<Place, FileError> {
  if (isFile(specifier)) return { specifier, url: pathToFileURL(specifier).href, path: specifier }
  // Pinwork's own entry points are those of the copy that is running.
  if (specifier.startsWith("pinwork/")) return { specifier, url: specifier, path: undefined }
  const path = inPackage(specifier)
  if (path !== undefined && isFile(path)) return { specifier, url: pathToFileURL(path).href, path }
  return yield* FileError.of(
    specifier,
    existsSync(specifier) ? "This is a folder: name a file in it" : "There is no such file or installed package"
  )
})

const advice: Readonly<Record<string, string>> = {
  ERR_UNSUPPORTED_NODE_MODULES_TYPE_STRIPPING: "Node runs no TypeScript from node_modules: publish it as JavaScript",
  ERR_UNKNOWN_FILE_EXTENSION:
    "A module is a .js, .mjs or .cjs file, or from Node 22.18 on a .ts file; " +
    `this is Node ${process.versions.node}. A catalog can also be a .json or .yaml file`
}

// A CommonJS bundle has no URL, and no folder that is Pinwork's own.
const isOwn = (path: string): boolean =>
  Boolean(import.meta.url) && path.startsWith(fileURLToPath(new URL("../../../..", import.meta.url)))

/** The first place in a stack that is in the user's own code. A syntax error's has no URL, and comes first. */
const thrownAt = (stack: string): string | undefined =>
  Array.from(stack.matchAll(/(?:^\/.+?|file:\/\/[^\s)]+?)(?=:(\d+))/g), ([place, line]) => ({
    path: place.startsWith("file:") ? fileURLToPath(place) : place,
    line
  }))
    .filter(({ path }) => !path.split(Path.sep).includes("node_modules") && !isOwn(path))
    .map(({ path, line }) => `${Path.relative("", path)}:${line}`)
    .at(0)

const explain = (specifier: string, thrown: unknown): FileError => {
  if (!Predicate.isError(thrown)) return FileError.of(specifier, `Loading it threw ${String(thrown)}`)
  const known = Predicate.hasProperty(thrown, "code") ? advice[String(thrown.code)] : undefined
  const place = thrownAt(thrown.stack ?? "") ?? specifier
  return FileError.of(known === undefined ? place : specifier, known ?? thrown.message.replace(/\s*\n\s*/g, " "))
}

const unwrap = (module: unknown): unknown => (Predicate.hasProperty(module, "default") ? module.default : undefined)

/** Imports a module and gives its default export. */
export const defaultExport = ({ specifier, url }: Place): Effect.Effect<unknown, FileError> =>
  Effect.tryPromise({
    try: async () => {
      const exported = unwrap(await import(url))
      // Compiled to CommonJS, a default export arrives wrapped once more.
      return Predicate.hasProperty(exported, "__esModule") ? unwrap(exported) : exported
    },
    catch: (thrown) => explain(specifier, thrown)
  })
