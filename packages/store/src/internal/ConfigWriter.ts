import { Address, type Config, DigestCollision, type NotFound, type StrictJson } from "@pinwork/domain"
import { Actor } from "@pinwork/events"
import { Batcher, ownSql } from "@pinwork/postgres/internal"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Metric from "effect/Metric"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import * as App from "./application.ts"

type Stored = Result.Result<Config.Receipt, DigestCollision>

interface Author {
  readonly app: string
  readonly actor: string | null
}

const decodeOutcome = Schema.decodeUnknownSync(
  Schema.Tuple([
    Schema.Struct({
      hash: Schema.NullOr(Address.Algorithm),
      created: Schema.Array(Schema.String),
      collided: Schema.Array(Schema.String)
    })
  ])
)

const stored = Metric.counter("pinwork_configs_stored_total", {
  description: "Configs that were stored, by whether they were new",
  incremental: true
})
const createdCount = Metric.withAttributes(stored, { outcome: "created" })
const reusedCount = Metric.withAttributes(stored, { outcome: "reused" })

/** Insert-or-reuse, for documents that have been judged already. */
export class ConfigWriter extends Context.Service<
  ConfigWriter,
  {
    /** Concurrent callers share a statement. */
    one(
      app: string,
      content: StrictJson.Canonical
    ): Effect.Effect<Config.Receipt, DigestCollision | NotFound | SqlError>
    /** One statement, and one answer per content. */
    many(app: string, contents: ReadonlyArray<StrictJson.Canonical>): Effect.Effect<Array<Stored>, NotFound | SqlError>
  }
>()("pinwork/store/ConfigWriter") {
  static readonly layer: Layer.Layer<ConfigWriter, never, SqlClient> = Layer.effect(
    ConfigWriter,
    Effect.gen(function* () {
      const sql = yield* ownSql
      const hasher = yield* Address.hasher
      // Only a guess, which saves asking first: the database checks it with every write.
      const hashingWithSha256 = new Set<string>()

      const store = Effect.fnUntraced(function* (
        author: Author,
        contents: ReadonlyArray<StrictJson.Canonical>,
        execute: Batcher.Execute
      ): Effect.fn.Return<Array<Stored>, NotFound | SqlError> {
        const { app, actor } = author
        const algorithm = hashingWithSha256.has(app) ? "sha256" : "xxh3"
        const items = contents.map((content) => ({ text: content.text, address: hasher.address(algorithm, content) }))
        const texts = new Map<string, string>()
        for (const { address, text } of items) if (!texts.has(address)) texts.set(address, text)

        const documents = `[${[...texts.values()].join()}]`
        const [outcome] = decodeOutcome(
          yield* execute(
            sql`SELECT * FROM pinwork.store_configs(${app}, ${actor}, ${algorithm}, ${[...texts.keys()]}, ${documents})`
          )
        )
        if (outcome.hash !== algorithm) {
          if (outcome.hash === "sha256") hashingWithSha256.add(app)
          else hashingWithSha256.delete(app)
          return yield* outcome.hash === null ? App.notFound(app) : store(author, contents, execute)
        }

        const unannounced = new Set(outcome.created)
        const answers = items.map(({ address, text }): Stored => {
          if (texts.get(address) !== text || outcome.collided.includes(address)) {
            return Result.fail(new DigestCollision({ address }))
          }
          const { digest, size } = Address.parts(address)
          return Result.succeed({ address, digest, size, created: unannounced.delete(address) })
        })
        yield* Metric.update(createdCount, outcome.created.length)
        yield* Metric.update(reusedCount, answers.filter(Result.isSuccess).length - outcome.created.length)
        return answers
      })

      const share = yield* Batcher.make({
        inHalves: true,
        groupBy: ({ app, actor }: Author & { readonly content: StrictJson.Canonical }) => `${app} ${actor ?? ""}`,
        weigh: ({ content }) => content.size,
        run: (puts, execute) =>
          store(
            puts[0],
            puts.map(({ content }) => content),
            execute
          )
      })

      return ConfigWriter.of({
        one: (app, content) =>
          Effect.withFiber((fiber) =>
            Effect.flatMap(share({ app, actor: fiber.getRef(Actor), content }), Effect.fromResult)
          ),
        many: (app, contents) => Actor.use((actor) => store({ app, actor }, contents, (statement) => statement))
      })
    })
  )
}
