import { Access, Api } from "@pinwork/api"
import { type Issue, Lease } from "@pinwork/domain"
import { withSuccesses } from "@pinwork/domain/internal"
import { Leases } from "@pinwork/queue"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { identity } from "effect/Function"
import type { HttpServerRequest } from "effect/http/HttpServerRequest"
import * as HttpServerResponse from "effect/http/HttpServerResponse"
import * as HttpApiBuilder from "effect/http-api/HttpApiBuilder"
import * as Result from "effect/Result"
import type * as Schema from "effect/Schema"
import * as SchemaJITCompiler from "effect/schema/SchemaJITCompiler"
import { heldRequest, requireOwnLeases } from "../internal/access/held.ts"
import * as Body from "../internal/body/Body.ts"
import * as Items from "../internal/body/items.ts"
import * as Payload from "../internal/body/Payload.ts"
import { leaseResponse } from "../internal/leaseResponse.ts"
import * as Reads from "../internal/Reads.ts"
import { ofItem } from "../internal/refusal.ts"
import { route, routeWithAddedBody, routeWithBody } from "../internal/route.ts"
import { Served } from "../internal/Served.ts"
import { Waiting } from "../internal/Waiting.ts"

// The queue cleans an error's text. Refusing it for a U+0000 would lose the error, and leave the job to its lease.
const isCleaned = ({ path, message }: Issue.Issue): boolean => path === "/message" && message.startsWith("Contains")

const decodeFailing = <A>(schema: Schema.Decoder<A>, body: Body.Body) =>
  Payload.decode(schema, { ...body, refused: body.refused.filter((issue) => !isCleaned(issue)) })

const readFailure = (request: HttpServerRequest) =>
  Effect.flatMap(Body.read(request, 0), (body) => Effect.fromResult(decodeFailing(Lease.Failure, body)))

// Every job of a remote worker passes through this one.
SchemaJITCompiler.enable(Lease.Settlement.ast)

// A result lies in an item, in `items`.
const resultNesting = 3

/** The handlers of workers. A client that hangs up interrupts its handler, and `acquire` then gives back what it took. */
export const layer = HttpApiBuilder.group(
  Api,
  "leases",
  Effect.fnUntraced(function* (handlers) {
    const leases = yield* Leases
    const waiting = yield* Waiting
    const { catalog } = yield* Served

    const requireOwn = (items: ReadonlyArray<Result.Result<{ readonly lease: string }, unknown>>) =>
      Access.Caller.use((caller) =>
        requireOwnLeases(
          leases,
          caller,
          Arr.getSuccesses(items).map(({ lease }) => lease)
        )
      )

    return handlers
      .handleRaw(
        "acquire",
        routeWithBody(({ payload }) =>
          Access.Caller.use((caller) => heldRequest(caller, payload)).pipe(
            Effect.flatMap((request) =>
              waiting.poll(request.waitMs, leases.acquire(catalog, request), Effect.succeed([]))
            ),
            Effect.map(leaseResponse)
          )
        )
      )
      .handleRaw(
        "heartbeatMany",
        route(
          Effect.fnUntraced(function* ({ request }) {
            const items = yield* Items.read(request, resultNesting, (item) => Payload.decode(Lease.Heartbeat, item))
            yield* requireOwn(items)
            const answers = yield* withSuccesses(items, leases.heartbeatMany)
            return {
              items: answers.map((answer, index) =>
                Result.isSuccess(answer)
                  ? { renewed: true, ...answer.success }
                  : { renewed: false, ...ofItem(answer.failure, `/items/${index}`) }
              )
            }
          })
        )
      )
      .handleRaw(
        "settleMany",
        route(
          Effect.fnUntraced(function* ({ request }) {
            const items = yield* Items.read(request, resultNesting, (item) => decodeFailing(Lease.Settlement, item))
            yield* requireOwn(items)
            const answers = yield* withSuccesses(items, leases.settleMany)
            return HttpServerResponse.jsonUnsafe({
              items: answers.map((answer, index) =>
                Result.isSuccess(answer)
                  ? { settled: true }
                  : { settled: false, ...ofItem(answer.failure, `/items/${index}`) }
              )
            })
          })
        )
      )
      .handleRaw(
        "heartbeat",
        routeWithAddedBody(Lease.Report, ({ params }, report) => leases.heartbeat(params.lease, report))
      )
      .handleRaw(
        "complete",
        routeWithBody(({ params, payload }) => leases.complete(params.lease, payload.result))
      )
      .handleRaw(
        "fail",
        route(({ params, request }) =>
          Effect.flatMap(readFailure(request), (failure) => leases.fail(params.lease, failure))
        )
      )
      .handleRaw(
        "snooze",
        routeWithBody(({ params, payload }) => leases.snooze(params.lease, payload.delayMs))
      )
      .handleRaw(
        "saveStep",
        routeWithBody(({ params, payload }) => leases.saveStep(params.lease, params.name, payload))
      )
      .handleRaw(
        "sleep",
        routeWithBody(({ params, payload }) => leases.sleep(params.lease, payload))
      )
      .handleRaw(
        "wait",
        routeWithBody(({ params, payload }) => leases.wait(params.lease, payload))
      )
      .handle(
        "dependencies",
        route(({ params, query }) => Reads.page(leases.dependencies(params.lease, query), identity))
      )
  })
)
