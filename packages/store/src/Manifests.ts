import {
  Address,
  ConfigsMissing,
  type Conflict,
  InvalidRequest,
  Issue,
  Limits,
  Manifest,
  type RefMoved
} from "@pinwork/domain"
import { ownSql } from "@pinwork/postgres/internal"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type { SqlClient } from "effect/sql/SqlClient"
import { Idempotency } from "./Idempotency.ts"
import * as App from "./internal/application.ts"
import { buckets } from "./internal/buckets.ts"
import * as Moves from "./internal/moves.ts"

/** Where to commit, and the key that makes it safe to repeat. */
export interface CommitOptions extends App.InApp {
  readonly idempotencyKey?: string | undefined
}

const checkPlan = InvalidRequest.validate(Manifest.PlanRequest)
const checkCommit = InvalidRequest.validate(Manifest.CommitRequest)

const toMoves = ({ refs }: Manifest.PlanRequest): Array<Moves.Move> =>
  Object.entries(refs)
    .map(([ref, address]) => ({ ref, address }))
    .sort((a, b) => (a.ref < b.ref ? -1 : 1))

const changed = (moves: ReadonlyArray<Moves.Move>, positions: Map<string, Moves.Position>): Array<Moves.Move> =>
  moves.filter(({ ref, address }) => positions.get(ref)?.address !== address)

const saying = (message: string | null, { rollouts }: Manifest.Receipt): Manifest.Receipt => ({
  rollouts: rollouts.map((rollout) => ({ ...rollout, message }))
})

/** An address of the other algorithm would be missing for ever, however often its document was uploaded. */
const checkAlgorithm = (app: App.Owner, moves: ReadonlyArray<Moves.Move>): Effect.Effect<void, InvalidRequest> => {
  const issues = moves
    .filter(({ address }) => Address.parts(address).algorithm !== app.hash)
    .map(({ ref }) =>
      Issue.at(["refs", ref], `Expected a ${app.hash} address, as application "${app.name}" hashes with`)
    )
  return issues.length === 0 ? Effect.void : Effect.fail(new InvalidRequest({ issues }))
}

/** Moves many refs at once, uploading only what is missing: plan, upload with `putDocuments`, commit. */
export class Manifests extends Context.Service<
  Manifests,
  {
    /** Tells which configs to upload and which refs would move. It writes nothing. */
    plan(request: Manifest.PlanRequest, options?: App.InApp): Effect.Effect<Manifest.Plan, App.LookupError>
    /** Moves every ref that differs, or none. If a config is not stored, even one that the plan found, it is named. */
    commit(
      request: Manifest.CommitRequest,
      options?: CommitOptions
    ): Effect.Effect<Manifest.Receipt, ConfigsMissing | RefMoved | Conflict | App.LookupError>
  }
>()("pinwork/store/Manifests") {
  static readonly layer: Layer.Layer<Manifests, never, SqlClient> = Layer.effect(
    Manifests,
    Effect.gen(function* () {
      const sql = yield* ownSql
      const idempotency = yield* Idempotency

      const plan = Effect.fn("Manifests.plan")(function* (request: Manifest.PlanRequest, options?: App.InApp) {
        const wanted = toMoves(yield* checkPlan(request))
        const app = yield* App.find(sql, options)
        yield* checkAlgorithm(app, wanted)
        const moves = changed(
          wanted,
          yield* Moves.positions(
            sql,
            app,
            wanted.map(({ ref }) => ref)
          )
        )
        const missing = yield* Moves.missingConfigs(
          sql,
          app,
          moves.map(({ address }) => address),
          { hold: false }
        )
        return {
          buckets: buckets(missing, (address) => Address.parts(address).size),
          changed: moves.map(({ ref }) => ref)
        }
      })

      const moveAll = Effect.fnUntraced(function* (request: Manifest.CommitRequest, options: App.InApp | undefined) {
        const wanted = toMoves(request)
        const app = yield* App.hold(sql, options)
        yield* checkAlgorithm(app, wanted)
        const expect = Object.entries(request.expect ?? {})
        const moves = changed(
          wanted,
          yield* Moves.lock(
            sql,
            app,
            wanted.map(({ ref }) => ref),
            expect
          )
        )
        const missing = yield* Moves.missingConfigs(
          sql,
          app,
          moves.map(({ address }) => address),
          { hold: true }
        )
        if (missing.length > 0) return yield* new ConfigsMissing({ missing })
        return { rollouts: yield* Moves.apply(sql, app, moves, request.message) }
      }, sql.withTransaction)

      const commit = Effect.fn("Manifests.commit")(function* (given: Manifest.CommitRequest, options?: CommitOptions) {
        const request = yield* checkCommit(given)
        const write = { app: options?.app, key: options?.idempotencyKey, request, answer: Manifest.Receipt }
        // A repeat has the same message, so a saved answer need not hold it for each of very many refs.
        const isBulky = (request.message?.length ?? 0) * Object.keys(request.refs).length > Limits.documentBytes
        const saved = Effect.map(moveAll(request, options), (receipt) => (isBulky ? saying(null, receipt) : receipt))
        const receipt = yield* idempotency.once({ ...write, operation: "manifests.commit" }, saved)
        return isBulky ? saying(request.message ?? null, receipt) : receipt
      })

      return Manifests.of({ plan, commit })
    })
  ).pipe(Layer.provide(Idempotency.layer))
}
