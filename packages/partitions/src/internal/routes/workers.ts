/** How the list of workers is routed. It is made in one partition, with what the others have seen. */
import { Workers } from "@pinwork/queue"
import { withSightings } from "@pinwork/queue/internal"
import * as Effect from "effect/Effect"
import { routed, type Routing } from "../routed.ts"

/** A view of one application needs only its own partition, and partition 0, where every worker is noted. */
const seen = <A, E>(
  { router, home, at, directory }: Routing<Workers["Service"]>,
  app: string | undefined,
  read: (workers: Workers["Service"]) => Effect.Effect<A, E>
) =>
  app === undefined
    ? Effect.flatMap(router.refresh, (all) =>
        withSightings(
          all.slice(1).map(({ sql }) => sql),
          null,
          read(home)
        )
      )
    : directory.inApp(app, (own) => withSightings(own === router.home ? [] : [router.home.sql], app, at(own, read)))

/** `Workers`. */
export const workers = routed(Workers, Workers.layer, {
  list: (routing) => (query) => seen(routing, query?.app, ({ list }) => list(query)),
  get: (routing) => (id, options) => seen(routing, options?.app, ({ get }) => get(id, options))
})
