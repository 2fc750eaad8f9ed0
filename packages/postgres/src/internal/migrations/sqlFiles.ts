/** Reads the workspace's SQL. The build puts the result in this module's place, so that bundlers carry it. */
import { globSync, readFileSync } from "node:fs"

const root = new URL("../../../../../", import.meta.url)

/** The text of each SQL file, by its path from the root. */
export const sqlFiles: Readonly<Record<string, string>> = Object.fromEntries(
  globSync(["migrations/*.sql", "{packages,apps}/*/src/**/*.sql"], { cwd: root })
    .map((path) => path.replaceAll("\\", "/"))
    .toSorted()
    // Git may have checked the file out with CRLF, which must not change its checksum.
    .map((path) => [path, readFileSync(new URL(path, root), "utf8").replaceAll("\r\n", "\n")])
)
