import { toStandardJsonSchema } from "@valibot/to-json-schema"
import { type } from "arktype"
import * as v from "valibot"
import { z } from "zod"

const cents = (price) => price * 100

/** The same schemas in each library. An order's `price` is read as cents, and `at` as a date. */
export const libraries = Object.entries({
  Zod: {
    order: ({ count = 1, price = "price", more = false } = {}) =>
      z.object({
        [price]: z.int().transform(cents),
        at: z.iso.datetime().transform((text) => new Date(text)),
        count: z.int().default(count),
        note: z
          .string()
          .refine((text) => text !== "?")
          .optional(),
        ...(more && { gift: z.boolean().default(false) })
      }),
    strict: z.strictObject({ "a/b": z.array(z.strictObject({ n: z.number() })) }),
    tree: () => {
      const Tree = z.object({
        get kids() {
          return z.array(Tree)
        }
      })
      return Tree
    }
  },
  Valibot: {
    order: ({ count = 1, price = "price", more = false } = {}) =>
      toStandardJsonSchema(
        v.object({
          [price]: v.pipe(v.number(), v.integer(), v.transform(cents)),
          at: v.pipe(
            v.string(),
            v.isoTimestamp(),
            v.transform((text) => new Date(text))
          ),
          count: v.optional(v.pipe(v.number(), v.integer()), count),
          note: v.optional(
            v.pipe(
              v.string(),
              v.check((text) => text !== "?")
            )
          ),
          ...(more && { gift: v.optional(v.boolean(), false) })
        })
      ),
    strict: v.strictObject({ "a/b": v.array(v.strictObject({ n: v.number() })) }),
    tree: () => {
      const Tree = v.object({ kids: v.array(v.lazy(() => Tree)) })
      return toStandardJsonSchema(Tree)
    }
  },
  ArkType: {
    order: ({ count = 1, price = "price", more = false } = {}) =>
      type({
        "+": "delete",
        [price]: type("number.integer").pipe(cents),
        at: "string.date.iso.parse",
        count: ["number.integer", "=", count],
        "note?": type("string").narrow((text) => text !== "?"),
        ...(more && { gift: "boolean = false" })
      }),
    strict: type({ "+": "reject", "a/b": type({ "+": "reject", n: "number" }).array() }),
    tree: () => type({ kids: "this[]" })
  }
}).map(([name, schemas]) => ({ name, ...schemas }))

/** The upgrade between two orders that passes on all that it can. */
export const passOn = (order) => ({ ...order, at: order.at.toISOString() })
