/** The flags of the commands that call the API. Kept apart from `client.ts`, so that declaring them loads no client. */
import * as Effect from "effect/Effect"
import type { Api, Server } from "./client.ts"
import * as Input from "./Input.ts"
import * as Value from "./Value.ts"

/** Nest this in a command's flags as `server`, and write its handler with `calling`. */
export const server = {
  url: Input.flag("url", Value.httpUrl, "The server", "http://127.0.0.1:4780"),
  token: Input.flag("token", Value.token, "A token, if the server needs one; prefer the variable")
}

export type { Api, Server }

/** `--app` */
export const app = Input.flag("app", Value.name, "The application", "default")

/** `--limit` */
export const limit = Input.flag("limit", Value.integer(1), "The most rows to show", "100")

/** Makes a command's handler from a function of the client. Whatever goes wrong on the way is put into words. */
export const calling =
  <Flags extends { readonly server: Server }, E, R>(handler: (flags: Flags, api: Api) => Effect.Effect<void, E, R>) =>
  (flags: Flags): Effect.Effect<void, E | Error, R> =>
    Effect.flatMap(
      Effect.promise(() => import("./client.ts")),
      ({ withClient }) => withClient(flags.server, (api) => handler(flags, api))
    )
