/** Loads the catalog and the handlers: the user's own, or the built-in ones. */
import type { Catalog } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import * as OneCopy from "./oneCopy.ts"

const loader = Effect.promise(async () => {
  const { CatalogFile } = await import("@pinwork/catalog")
  OneCopy.register()
  return CatalogFile
})

/** The catalog that `--catalog` names, or the built-in one. */
export const loadCatalog = (specifier: string | undefined): Effect.Effect<Catalog.Catalog, Error> =>
  specifier === undefined
    ? Effect.promise(async () => (await import("@pinwork/deploy")).default)
    : Effect.flatMap(loader, ({ load }) => load(specifier))

/** The worker that `--handlers` names. Without that flag, only the built-in catalog has handlers. */
export const loadHandlers = (
  flags: {
    readonly catalog: string | undefined
    readonly handlers: string | undefined
  },
  kinds: Catalog.Catalog
): Effect.Effect<Layer.Layer<never, unknown> | undefined, Error> => {
  const { catalog, handlers } = flags
  if (handlers === undefined && catalog !== undefined) return Effect.undefined
  const loading =
    handlers === undefined
      ? Effect.promise(async () => (await import("@pinwork/deploy/handlers")).default)
      : Effect.flatMap(loader, ({ loadHandlers }) => loadHandlers(handlers, kinds))
  // What a user's layer requires is not known until it is built, and a service that is missing is named then.
  return loading as unknown as Effect.Effect<Layer.Layer<never, unknown>, Error>
}
