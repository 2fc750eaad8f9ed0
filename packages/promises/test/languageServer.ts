import { spawn } from "node:child_process"
import { once } from "node:events"
import { readFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { pathToFileURL } from "node:url"

/** Asks TypeScript what an editor would: `ask(method, file, params)`. */
export const languageServer = async (files) => {
  const tsc = join(import.meta.dirname, "../../../node_modules/.bin/tsc")
  const server = spawn(tsc, ["--lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] })
  const ended = once(server, "close")
  const send = (message) => {
    const text = JSON.stringify({ jsonrpc: "2.0", ...message })
    server.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`)
  }

  const waiting = []
  let unread = ""
  server.stdout.setEncoding("latin1").on("data", (chunk) => {
    unread += chunk
    for (let head; (head = /^Content-Length: (\d+)\r\n\r\n/.exec(unread));) {
      const end = head[0].length + Number(head[1])
      if (unread.length < end) return
      const { id, method, result, error } = JSON.parse(unread.slice(head[0].length, end))
      unread = unread.slice(end)
      if (method === undefined) waiting[id](error ? Promise.reject(new Error(error.message)) : result)
      else if (id !== undefined) send({ id, result: null })
    }
  })
  const request = (method, params) => new Promise((resolve) => send({ id: waiting.push(resolve) - 1, method, params }))

  const uriOf = (file) => pathToFileURL(file).href
  await request("initialize", { processId: null, rootUri: uriOf(dirname(files[0])), capabilities: {} })
  send({ method: "initialized", params: {} })
  for (const file of files) {
    const textDocument = { uri: uriOf(file), languageId: "typescript", version: 1, text: readFileSync(file, "utf8") }
    send({ method: "textDocument/didOpen", params: { textDocument } })
  }
  return {
    ask: (method, file, params = {}) =>
      request(`textDocument/${method}`, { textDocument: { uri: uriOf(file) }, ...params }),
    stop: () => (server.stdin.end(), ended)
  }
}
