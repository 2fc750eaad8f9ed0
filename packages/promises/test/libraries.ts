/** Each library as its users set it up, with name mappers and type parsers that would mangle an ordinary query. */
import { PrismaPg } from "@prisma/adapter-pg"
import { sql } from "drizzle-orm"
import { drizzle } from "drizzle-orm/node-postgres"
import { pgTable, text } from "drizzle-orm/pg-core"
import { drizzle as drizzleOnPostgresJs } from "drizzle-orm/postgres-js"
import knex from "knex"
import { CamelCasePlugin, Kysely, ParseJSONResultsPlugin, PostgresDialect, sql as kyselySql } from "kysely"
import { AsyncLocalStorage } from "node:async_hooks"
import pg from "pg"
import postgres from "postgres"
import {
  fromDrizzle,
  fromKnex,
  fromKysely,
  fromPg,
  fromPostgresJs,
  fromPrisma,
  type Transaction
} from "../src/index.ts"

/** What a test does in a transaction. A savepoint is rolled back when its callback throws. */
interface Open {
  readonly tx: Transaction
  addUser(name: string): PromiseLike<unknown>
  savepoint(use: (tx: Transaction) => Promise<unknown>): PromiseLike<unknown>
}

interface Library {
  transaction<A>(use: (open: Open) => Promise<A>): PromiseLike<unknown>
  /** The mistake, as a program without types can make it. */
  readonly pool: Transaction
  end(): PromiseLike<unknown>
}

const hostile = { getTypeParser: () => (value: string) => value.toUpperCase() }
const poolOf = (url: string) => new pg.Pool({ connectionString: url, max: 3, types: hostile })
const camelJs = (url: string) =>
  postgres(url, { max: 3, transform: postgres.camel, types: { bigint: postgres.BigInt } })
const users = pgTable("users", { fullName: text() })

const between = async <A>(run: (text: string) => PromiseLike<unknown>, words: Array<string>, use: () => Promise<A>) => {
  const [begin = "", commit = "", rollback = ""] = words
  await run(begin)
  try {
    const value = await use()
    await run(commit)
    return value
  } catch (error) {
    await run(rollback)
    throw error
  }
}
const savepoint = ["SAVEPOINT mine", "RELEASE mine", "ROLLBACK TO mine"]

const onPg = async <A>(
  pool: pg.Pool,
  adapt: (client: pg.PoolClient) => Transaction,
  use: (open: Open) => Promise<A>
) => {
  const client = await pool.connect()
  const run = (text: string) => client.query(text)
  const tx = adapt(client)
  return between(run, ["BEGIN", "COMMIT", "ROLLBACK"], () =>
    use({
      tx,
      addUser: (name) => client.query("INSERT INTO users VALUES ($1)", [name]),
      savepoint: (use) => between(run, savepoint, () => use(tx))
    })
  ).finally(() => client.release())
}

export const libraries: Record<string, (url: string) => Library | Promise<Library>> = {
  pg: (url) => {
    const pool = poolOf(url)
    return { transaction: (use) => onPg(pool, fromPg, use), pool: fromPg(pool as never), end: () => pool.end() }
  },

  "an object of one's own, which finds its connection in the async context": (url) => {
    const pool = poolOf(url)
    const current = new AsyncLocalStorage<pg.PoolClient>()
    const own: Transaction = {
      query: async (text, values) => (await (current.getStore() ?? pool).query({ text, values, rowMode: "array" })).rows
    }
    const transaction: Library["transaction"] = (use) => {
      let client: pg.PoolClient
      return onPg(
        pool,
        (given) => ((client = given), own),
        (open) => current.run(client, () => use(open))
      )
    }
    return { transaction, pool: own, end: () => pool.end() }
  },

  "postgres.js": (url) => {
    const db = camelJs(url)
    return {
      transaction: (use) =>
        db.begin((tx) =>
          use({
            tx: fromPostgresJs(tx),
            addUser: (fullName) => tx`INSERT INTO users ${tx({ fullName })}`,
            savepoint: (use) => tx.savepoint((inner) => use(fromPostgresJs(inner)))
          })
        ),
      pool: fromPostgresJs(db as never),
      end: () => db.end()
    }
  },

  Kysely: (url) => {
    const db = new Kysely<{ users: { fullName: string } }>({
      dialect: new PostgresDialect({ pool: poolOf(url) }),
      plugins: [new CamelCasePlugin(), new ParseJSONResultsPlugin()]
    })
    return {
      transaction: (use) =>
        db.transaction().execute((tx) =>
          use({
            tx: fromKysely(tx),
            addUser: (fullName) => tx.insertInto("users").values({ fullName }).execute(),
            savepoint: (use) =>
              between(
                (text) => kyselySql.raw(text).execute(tx),
                savepoint,
                () => use(fromKysely(tx))
              )
          })
        ),
      pool: fromKysely(db as never),
      end: () => db.destroy()
    }
  },

  Knex: (url) => {
    const shout = (row: object) => Object.fromEntries(Object.entries(row).map(([key, at]) => [key.toUpperCase(), at]))
    const db = knex({
      client: "pg",
      connection: { connectionString: url },
      pool: { min: 0, max: 3 },
      wrapIdentifier: (name, wrap) => wrap(name.replaceAll(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)),
      postProcessResponse: (result) => (Array.isArray(result?.rows) ? result.rows.map(shout) : result)
    })
    return {
      transaction: (use) =>
        db.transaction((tx) =>
          use({
            tx: fromKnex(tx),
            addUser: (fullName) => tx("users").insert({ fullName }),
            savepoint: (use) => tx.transaction((inner) => use(fromKnex(inner)))
          })
        ),
      pool: fromKnex(db as never),
      end: () => db.destroy()
    }
  },

  "Drizzle on pg": (url) => {
    const db = drizzle({ client: poolOf(url), casing: "snake_case" })
    return {
      transaction: (use) =>
        db.transaction((tx) =>
          use({
            tx: fromDrizzle(tx, sql),
            addUser: (fullName) => tx.insert(users).values({ fullName }),
            savepoint: (use) => tx.transaction((inner) => use(fromDrizzle(inner, sql)))
          })
        ),
      pool: fromDrizzle(db as never, sql),
      end: () => db.$client.end()
    }
  },

  "Drizzle on postgres.js": (url) => {
    const db = drizzleOnPostgresJs({ client: camelJs(url), casing: "snake_case" })
    return {
      transaction: (use) =>
        db.transaction((tx) =>
          use({
            tx: fromDrizzle(tx, sql),
            addUser: (fullName) => tx.insert(users).values({ fullName }),
            savepoint: (use) => tx.transaction((inner) => use(fromDrizzle(inner, sql)))
          })
        ),
      pool: fromDrizzle(db as never, sql),
      end: () => db.$client.end()
    }
  },

  Prisma: async (url) => {
    const { PrismaClient } = await import("./prisma/generated/client.ts")
    const db = new PrismaClient({ adapter: new PrismaPg({ connectionString: url, max: 3 }) })
    return {
      transaction: (use) =>
        db.$transaction(
          (tx) =>
            use({
              tx: fromPrisma(tx),
              addUser: (fullName) => tx.user.create({ data: { fullName } }),
              savepoint: (use) => tx.$transaction((inner) => use(fromPrisma(inner)))
            }),
          { maxWait: 30_000, timeout: 30_000 }
        ),
      pool: fromPrisma(db as never),
      end: () => db.$disconnect()
    }
  }
}
