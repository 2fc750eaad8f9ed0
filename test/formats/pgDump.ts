import { Effect } from "effect"
import { tool } from "../setups/Cluster.ts"

/** Pinwork's schemas as plain SQL, without what differs between builds of Postgres or needs `psql`. */
export const pgDump = (url, ...flags) =>
  Effect.map(
    tool("pg_dump", [
      "--schema=pinwork|pinwork_p[0-9]+",
      "--no-owner",
      "--no-privileges",
      "--no-toast-compression",
      ...flags,
      url
    ]),
    (text) =>
      text
        .replaceAll(
          /^--\n(?:-- .*\n)+--\n|^-- Dumped .*\n|^\\(?:un)?restrict .*|^SET .*;\n|^SELECT .*'search_path'.*\n/gm,
          ""
        )
        .replaceAll(/\n{3,}/g, "\n\n")
        .trim() + "\n"
  )
