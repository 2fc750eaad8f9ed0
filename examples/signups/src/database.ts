import { sql } from "drizzle-orm"
import { drizzle } from "drizzle-orm/node-postgres"
import { integer, pgTable, serial, text } from "drizzle-orm/pg-core"

export const users = pgTable("users", {
  id: serial().primaryKey(),
  email: text().notNull().unique(),
  cents: integer().notNull().default(0)
})

/** Connects, and makes the table. A larger application would leave that to drizzle-kit. */
export async function openDatabase(url: string) {
  const db = drizzle(url)
  await db.execute(sql`
    CREATE TABLE IF NOT EXISTS users (id serial PRIMARY KEY, email text NOT NULL UNIQUE, cents integer NOT NULL DEFAULT 0)`)
  return db
}

export type Database = Awaited<ReturnType<typeof openDatabase>>
