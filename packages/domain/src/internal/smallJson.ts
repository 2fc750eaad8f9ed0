import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import * as StrictJson from "../StrictJson.ts"
import { Json } from "./Json.ts"

/** JSON that Postgres can store, whose canonical form takes at most `maxBytes`. */
export const smallJson = (maxBytes: number): Schema.Codec<Schema.Json> =>
  Json.check(
    Schema.makeFilter((json: Schema.Json) =>
      Result.match(StrictJson.canonical(json), {
        onFailure: (error) =>
          error._tag === "TooLarge" ? `Expected at most ${maxBytes} bytes of JSON` : error.message,
        onSuccess: ({ size }) => size <= maxBytes || `Expected at most ${maxBytes} bytes of JSON`
      })
    ).abort()
  )
