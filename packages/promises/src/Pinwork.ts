import * as Effect from "effect/Effect"
import type { Client } from "./Client.ts"
import { databaseLayer } from "./internal/database.ts"
import { makeClient, open } from "./internal/open.ts"
import type { ConnectOptions } from "./Options.ts"

/** A pool of connections, with the services on it. A process needs only one. */
export interface Pinwork extends Client, AsyncDisposable {
  /** Stops the workers, ends waits and streams, lets other calls finish, and closes the pool. */
  close(): Promise<void>
}

/** The way in for programs that use promises. */
export const Pinwork = {
  /** Connects, and brings the database up to date unless `migrate` is false. */
  connect: (options: ConnectOptions): Promise<Pinwork> =>
    open(
      databaseLayer(options),
      Effect.map(makeClient, ({ client }) => client)
    )
}
