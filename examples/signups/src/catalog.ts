import { Catalog, Variant } from "pinwork"
import { z } from "zod"

/** What a new user is given. */
export const OfferFields = z.object({ cents: z.int().min(0).max(100_000) })
export const Offer = Variant.make("Offer", OfferFields)

export const Welcome = Variant.make("Welcome", z.object({ userId: z.int() }))

/** For `pinwork serve --catalog`, which shows these in the dashboard. */
export default Catalog.make({ configs: Offer, jobs: Welcome })
