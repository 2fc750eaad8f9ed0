import type { Socket } from "node:net"
import { Duplex } from "node:stream"
import { fromNetwork } from "./failure.ts"
import { encode, int32, readStrings, strings } from "./messages.ts"
import type { Session } from "./session.ts"
import { SessionState } from "./SessionState.ts"

/** What a wire does for the driver's first message. */
export interface Opener {
  open(parameters: Record<string, string>, signal: AbortSignal): Promise<Session>
  /** Sends a request to cancel to the server that holds the session with that key. */
  cancel(key: Buffer, request: Buffer, signal: AbortSignal): Promise<void>
}

const cancelRequest = 80_877_102

const readParameters = (startup: Buffer): Record<string, string> => {
  const items = readStrings(startup.subarray(8, -1))
  return Object.fromEntries(items.flatMap((name, index) => (index % 2 === 0 ? [[name, items[index + 1] ?? ""]] : [])))
}

/**
 * The stream that the driver takes for a server that needs neither TLS nor a password. The driver knows one host and
 * few of libpq's settings, so its first message opens a session the proper way, and all later ones go to that session.
 */
export class Wire extends Duplex {
  /** Set from a request until the next bytes arrive. The watchdog keeps its counts here, so any answer clears them. */
  silence: { beats: number; strikes: number } | undefined
  /** Set once it has logged in, when it emits `open`. It emits `read-only` when it ends over a refused write. */
  opened: { readonly session: Session; readonly state: SessionState } | undefined
  readonly #opener: Opener
  readonly #closed = new AbortController()
  #socket: Socket | undefined

  constructor(opener: Opener) {
    super({ allowHalfOpen: false })
    this.#opener = opener
    // A write that met the closed socket is never done, and would keep the wire from closing.
    this.once("end", () => this.destroy())
  }

  async #start(first: Buffer): Promise<void> {
    const { signal } = this.#closed
    if (first.readInt32BE(4) === cancelRequest) {
      await this.#opener.cancel(first.subarray(8), first, signal)
      return void this.destroy()
    }
    const session = await this.#opener.open(readParameters(first), signal)
    const { server, key } = session
    if (signal.aborted) return server.close()

    const state = new SessionState(server.reported)
    this.opened = { session, state }
    this.#socket = server.socket
    this.emit("open")
    const greeting = [encode("R", int32(0)), encode("K", key), encode("Z", Buffer.from("I"))]
    this.#receive(Buffer.concat([...greeting, server.release()]), state)
    server.socket
      .on("data", (chunk: Buffer) => this.#receive(chunk, state))
      .on("error", (error) => this.destroy(error))
      .on("close", () => this.push(null))
      .resume()
  }

  #receive(chunk: Buffer, state: SessionState): void {
    this.silence = undefined
    state.follow(chunk)
    if (!state.refusedWrite) return void (this.push(chunk) || this.#socket?.pause())
    // The driver gets the error, but never the end of "ready", so that nothing else is sent on this connection.
    this.push(chunk.subarray(0, -1))
    this.#socket?.destroy()
    this.emit("read-only")
  }

  /** The driver sorts errors by their SQLSTATE, so one that has a code reaches it as the server's. */
  #fail(error: unknown): void {
    const failure = fromNetwork(error)
    if (failure.kind !== "refused" || failure.code === undefined) return void this.destroy(failure)
    this.push(encode("E", strings("SFATAL", `C${failure.code}`, `M${failure.message}`, "")))
  }

  override _read(): void {
    this.#socket?.resume()
  }

  override _write(chunk: Buffer, _encoding: string, done: (error?: Error | null) => void): void {
    if (this.opened === undefined) {
      this.#start(chunk).catch((error: unknown) => this.#fail(error))
      return done()
    }
    this.silence ??= { beats: 0, strikes: 0 }
    this.opened.state.idle = false
    // A failed write is reported by the socket's own error, which names the cause.
    this.#socket?.write(chunk, (error) => error || done())
  }

  override _final(done: () => void): void {
    if (this.#socket?.writable) this.#socket.end(done)
    else done()
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#closed.abort()
    this.#socket?.destroy()
    done(error)
  }
}
