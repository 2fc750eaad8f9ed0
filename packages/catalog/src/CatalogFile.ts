/** Loads a catalog, or its handlers, from a file or an installed package. */
import { Catalog } from "@pinwork/domain"
import { DataFile, FileError } from "@pinwork/files"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { defaultExport, locate } from "./internal/modules.ts"

/**
 * The catalog that a module exports by default, or that a JSON or YAML file describes. A path is relative to the
 * working directory, and a package is looked up from there.
 */
export const load: (specifier: string) => Effect.Effect<Catalog.Catalog, FileError> = Effect.fn("CatalogFile.load")(
  function* (specifier) {
    const place = yield* locate(specifier)
    if (place.path !== undefined && DataFile.formatOf(place.path) !== undefined) {
      // Only these catalogs pay for loading Ajv.
      const { fromFile } = yield* Effect.promise(() => import("./internal/json/fromFile.ts"))
      return yield* fromFile(place.path)
    }
    const exported = yield* defaultExport(place)
    if (Catalog.is(exported)) return exported
    return yield* FileError.of(
      specifier,
      "Its default export is not a catalog: write `export default Catalog.make({ configs, jobs })`"
    )
  }
)

/**
 * The layer that a module exports by default. What it requires is known only once it is built. Given a catalog, the
 * module may instead export `async` handlers for its jobs.
 */
export const loadHandlers: (
  specifier: string,
  catalog?: Catalog.Catalog
) => Effect.Effect<Layer.Layer<never, unknown, unknown>, FileError> = Effect.fn("CatalogFile.loadHandlers")(
  function* (specifier, catalog) {
    const exported = yield* Effect.flatMap(locate(specifier), defaultExport)
    if (Layer.isLayer(exported)) return exported
    const refuse = (reason: string) => FileError.of(specifier, reason)
    if (catalog === undefined) {
      return yield* refuse("Its default export is not a layer: write `export default Worker.layer(Jobs, handlers)`")
    }
    const { workerOfExport } = yield* Effect.promise(() => import("@pinwork/promises/internal"))
    return yield* workerOfExport(catalog, exported, refuse)
  }
)
