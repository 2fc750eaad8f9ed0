// Each line with a comment must not compile, and its error must say what the comment does.
import type { Kysely } from "kysely"
import type { Pool } from "pg"
import { fromKysely, fromPg } from "../../src/index.ts"
import { client, Jobs, Notify, pinwork, Webhook } from "./everyday.ts"

declare const pool: Pool
declare const db: Kysely<object>
const noop = () => {}

await pinwork.work(Jobs, { Notify: noop }) // 'Reindex' is missing
await pinwork.work(Notify, { Notify: noop, Notfy: noop }) // 'Notfy' does not exist
await pinwork.work(Notify, { Notify: (payload) => payload.txt }) // 'txt' does not exist
await pinwork.work(Notify, { Notify: (_, job) => job.config.url }, { configs: Webhook }) // possibly 'undefined'
await pinwork.work(Notify, { Notify: noop }, { lease: "long" }) // "long"
await pinwork.jobs.enqueue(Notify, { text: 1 }) // 'number' is not assignable to type 'string'
await pinwork.jobs.enqueue(Notify, {}) // 'text' is missing
await pinwork.jobs.enqueue(Notify, { text: "", extra: 1 }) // 'extra' does not exist
await pinwork.jobs.enqueue(Jobs, { text: "" }) // '_tag' is missing
await pinwork.jobs.enqueue(Notify, { text: "" }, { runAt: "tomorrow" }) // to type 'Date'
await pinwork.jobs.enqueue(Notify, { text: "" }, { delay: 1 }) // 'delay' does not exist
await pinwork.jobs.list(Jobs, { state: "done" }) // "done"
await pinwork.refs.rollout(Webhook, "alerts", { uri: "" }) // 'uri' does not exist
await pinwork.within(fromPg(client)).jobs.awaitResult("1") // 'awaitResult' does not exist
await pinwork.consumers.run("audit", noop) // 'run' does not exist
pinwork.within(fromPg(pool)) // totalCount
pinwork.within(fromKysely(db)) // isTransaction
