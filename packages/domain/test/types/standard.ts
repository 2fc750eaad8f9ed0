/** Compiled by `types.test.ts`, and never run. Each line that is marked "wrong" must be an error, and no other. */
import { toStandardJsonSchema } from "@valibot/to-json-schema"
import { type } from "arktype"
import * as v from "valibot"
import { z } from "zod"
import { Catalog, Sum, Variant } from "../../src/index.ts"

declare const write: <S extends Sum.Any>(sum: S, value: NoInfer<Sum.Input<S>>) => Sum.Type<S>

const date = (text: string): Date => new Date(text)

export const Zod = Variant.make("Zod", z.object({ at: z.string().transform(date), n: z.number().default(1) }))
export const Valibot = Variant.make(
  "Valibot",
  toStandardJsonSchema(v.object({ at: v.pipe(v.string(), v.transform(date)), n: v.optional(v.number(), 1) }))
)
export const Ark = Variant.make("Ark", type({ at: type("string").pipe(date), n: "number = 1" }))
export const Empty = Variant.make("Empty", z.object({})).withDefaults({ queue: "slow" })
export const Bare = Variant.make("Bare")
export const Loose = Variant.make("Loose", z.looseObject({ n: z.number() }))
export const Either = Variant.make("Either", z.union([z.object({ a: z.string() }), z.object({ b: z.number() })]))
export const All = Sum.make(Zod, Valibot, Ark, Empty, Bare)
export const catalog = Catalog.make({ jobs: All })

export const read = [write(Zod, { at: "" }), write(Valibot, { at: "" }), write(Ark, { at: "" })]
export const outputs: ReadonlyArray<{ at: Date; n: number }> = read
write(All, { _tag: "Ark", at: "" })
write(All, { _tag: "Empty" })
write(Loose, { n: 1, more: true })
write(Either, { b: 1 })
write(Zod, { at: new Date() }) // wrong
write(Valibot, { at: new Date() }) // wrong
write(Ark, { at: new Date() }) // wrong
write(Zod, { at: "", typo: 1 }) // wrong
write(Loose, { more: true }) // wrong
write(All, { at: "" }) // wrong

const second = z.object({ when: z.string().transform(date), n: z.number() })
export const Next = Zod.next(
  second,
  ({ n }, { at }) => ({ when: at, n }),
  ({ when }) => ({ at: when.toISOString() })
).withWriteRule(({ when }) => when.getTime() > 0 || { path: ["when"], issue: "Too early" })
export const Mapped = Next.withDomain({
  decode: ({ when }) => ({ ms: when.getTime() }),
  encode: ({ ms }) => ({ when: new Date(ms).toISOString(), n: 1 })
})
write(Mapped, { ms: 1 })
Zod.next(second, ({ at, n }) => ({ when: at, n })) // wrong
Zod.withWriteRule(({ n }) => n) // wrong
Zod.withDefaults({ maxAttempts: "3" }) // wrong
Variant.make("Text", z.string()) // wrong
Variant.make("Fields", { url: z.url() }) // wrong
