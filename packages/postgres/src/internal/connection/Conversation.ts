import type { Socket } from "node:net"
import { refusal } from "./failure.ts"
import { encode, int16, type Message, readError, readRow, readStrings, sized, strings } from "./messages.ts"

const maxMessageBytes = 16 * 1024 * 1024

/** Talks to a server over a socket, one request at a time. */
export class Conversation {
  readonly socket: Socket
  /** The settings that the server has reported. */
  readonly reported = new Map<string, string>()
  #unread: Buffer = Buffer.alloc(0)
  #failure: Error | undefined
  #wake: () => void = () => {}

  constructor(socket: Socket) {
    this.socket = socket
    socket.on("data", this.#onData).on("error", this.#onEnd)
    socket.on("close", () => this.#onEnd(new Error("the server closed the connection")))
  }

  readonly #onData = (chunk: Buffer): void => {
    this.#unread = Buffer.concat([this.#unread, chunk])
    this.#wake()
  }

  readonly #onEnd = (error: Error): void => {
    this.#failure ??= error
    this.#wake()
  }

  /** The next bytes from the server. */
  async read(length: number): Promise<Buffer> {
    while (this.#unread.length < length) {
      if (this.#failure !== undefined) throw this.#failure
      await new Promise<void>((resolve) => (this.#wake = resolve))
    }
    const bytes = this.#unread.subarray(0, length)
    this.#unread = this.#unread.subarray(length)
    return bytes
  }

  /** The next message that is not a notice or a report. */
  async next(): Promise<Message> {
    while (true) {
      const header = await this.read(5)
      const length = header.readUInt32BE(1) - 4
      if (length < 0 || length > maxMessageBytes) throw refusal("what answered is not Postgres; check the port")
      const message = { type: header.toString("latin1", 0, 1), body: await this.read(length) }
      if (message.type === "S") {
        const [name = "", value = ""] = readStrings(message.body)
        this.reported.set(name, value)
      } else if (message.type !== "N") return message
    }
  }

  /** Runs one statement with its values as text, and gives the rows as text. An error has its SQLSTATE as `code`. */
  async query(text: string, values: ReadonlyArray<string> = []): Promise<Array<Array<string | null>>> {
    const parse = encode("P", strings("", text), int16(0))
    const bind = encode("B", strings("", ""), int16(0), int16(values.length), ...values.map(sized), int16(0))
    this.socket.write(Buffer.concat([parse, bind, encode("E", strings(""), Buffer.alloc(4)), encode("S")]))

    const rows: Array<Array<string | null>> = []
    let failure: Error | undefined
    while (true) {
      // After a fatal error the connection closes, which says less than the error did.
      const { type, body } = await this.next().catch((closed: unknown) => Promise.reject(failure ?? closed))
      if (type === "D") rows.push(readRow(body))
      if (type === "E") failure = Object.assign(new Error(), readError(body))
      if (type === "Z") return failure === undefined ? rows : Promise.reject(failure)
    }
  }

  /** Stops reading, so that another can take the socket over, and gives what has arrived and not been read. */
  release(): Buffer {
    this.socket.off("data", this.#onData).pause()
    return this.#unread
  }

  /** Says goodbye, without waiting for an answer. */
  close(): void {
    this.socket.end(encode("X"), () => this.socket.destroy())
  }
}
