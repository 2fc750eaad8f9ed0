/** The player that makes HTTP requests. */
import * as Schema from "effect/Schema"
import { type Answer, Connection } from "./Connection.ts"
import { inParallel, now, perSecond, saturate } from "./load.ts"
import { withSession } from "./Session.ts"
import { Tally } from "./Tally.ts"

/** A server on loopback, and a token for it. */
export interface Endpoint {
  readonly port: number
  readonly token: string
}

/** A config's route, a token that may read it, and the answer that Pinwork gives. */
export interface Resource {
  readonly path: string
  readonly token: string
  readonly head: string
  readonly body: string
}

const reader = <A>(schema: Schema.Codec<A>) => {
  const decode = Schema.decodeUnknownSync(schema)
  return ({ body }: Answer) => decode(JSON.parse(body.toString()))
}
const readToken = reader(Schema.Struct({ token: Schema.String }))
const readAddress = reader(Schema.Struct({ address: Schema.String }))
const NoopJob = Schema.Struct({ payload: Schema.Struct({ data: Schema.Struct({ n: Schema.Int }) }) })
const readLeases = reader(Schema.Struct({ items: Schema.Array(Schema.Struct({ lease: Schema.String, job: NoopJob })) }))

const withConnection = async <A>({ port, token }: Endpoint, use: (connection: Connection) => Promise<A>) => {
  const connection = new Connection(port, token)
  try {
    return await use(connection)
  } finally {
    connection.close()
  }
}

const issueToken = async (admin: Endpoint, role: string) =>
  readToken(await withConnection(admin, (connection) => connection.post("/v1/tokens", { role }))).token

/** Stores a config and issues a token to read it with. */
export const publish = async (admin: Endpoint): Promise<Resource> => {
  const document = {
    kind: "CloudflareWorker",
    data: { workerName: "checkout", accountId: "0123456789abcdef".repeat(2) }
  }
  const stored = await withConnection(admin, (connection) => connection.post("/v1/apps/default/configs", document))
  const path = `/v1/apps/default/configs/${readAddress(stored).address}`
  const token = await issueToken(admin, "read")
  const { head, body } = await withConnection({ port: admin.port, token }, (connection) => connection.get(path))
  return { path, token, head, body: body.toString() }
}

/** Gets a resource over 32 connections, checks every answer, and gives their rate. */
export const get = async (port: number, resource: Resource, durationMs: number): Promise<number> => {
  const expected = Buffer.from(resource.body)
  const connections: Array<Connection> = []
  try {
    const { rate } = await saturate(durationMs, async (_, caller) => {
      const { head, body } = await (connections[caller] ??= new Connection(port, resource.token)).get(resource.path)
      if (head.length !== resource.head.length || !body.equals(expected)) throw new Error(`Wrong answer:\n${head}`)
    })
    return rate
  } finally {
    for (const connection of connections) connection.close()
  }
}

/** Drains the queue with workers that lease up to `max` jobs and then settle them together, and gives their rate and the database's CPU time for a job. */
export const work = (
  admin: Endpoint,
  url: string,
  { jobs, workers, max }: Record<"jobs" | "workers" | "max", number>
): Promise<readonly [rate: number, database: number]> =>
  withSession({ queue: "Pinwork", url, settings: {} }, async (session) => {
    const worker = { port: admin.port, token: await issueToken(admin, "worker") }
    const check = await session.audit()
    const tally = new Tally(jobs)
    const database = await session.witness.cpuMicros()
    const start = now()
    await inParallel(workers, () =>
      withConnection(worker, async (connection) => {
        while (true) {
          const { items } = readLeases(await connection.post("/v1/leases", { max }))
          if (items.length === 0) return
          for (const { job } of items) tally.record(job.payload.data.n)
          await connection.post("/v1/leases/settle", {
            items: items.map(({ lease }) => ({ lease, outcome: "complete" }))
          })
        }
      })
    )
    const end = await session.settled()
    const inDatabase = (await session.witness.cpuMicros()) - database
    tally.verify()
    await check(0, jobs)
    return [perSecond(jobs, end - start), inDatabase / jobs] as const
  })
