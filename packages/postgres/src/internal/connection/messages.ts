/** Postgres's wire format, as far as a login and a plain statement need it. */

/** One message from the server. */
export interface Message {
  readonly type: string
  readonly body: Buffer
}

/** A 16-bit integer. */
export const int16 = (value: number): Buffer => int32(value).subarray(2)

/** A 32-bit integer. */
export const int32 = (value: number): Buffer => {
  const bytes = Buffer.alloc(4)
  bytes.writeInt32BE(value)
  return bytes
}

/** Strings that each end in a zero. */
export const strings = (...values: ReadonlyArray<string>): Buffer => Buffer.from(`${values.join("\0")}\0`)

/** A value after its length. */
export const sized = (value: string): Buffer => Buffer.concat([int32(Buffer.byteLength(value)), Buffer.from(value)])

/** A whole message. The first that a client sends has the empty type. */
export const encode = (type: string, ...parts: ReadonlyArray<Buffer>): Buffer => {
  const body = Buffer.concat(parts)
  return Buffer.concat([Buffer.from(type), int32(body.length + 4), body])
}

/** Reads what `strings` wrote. */
export const readStrings = (body: Buffer): Array<string> => body.toString().split("\0").slice(0, -1)

/** The text and SQLSTATE of an `ErrorResponse`. */
export const readError = (body: Buffer): { readonly message: string; readonly code: string } => {
  const field = (tag: string) =>
    readStrings(body)
      .find((text) => text.startsWith(tag))
      ?.slice(1) ?? ""
  return { message: field("M"), code: field("C") }
}

/** The values of a `DataRow`, as text. */
export const readRow = (body: Buffer): Array<string | null> => {
  let offset = 2
  return Array.from({ length: body.readInt16BE(0) }, () => {
    const length = body.readInt32BE(offset)
    offset += 4 + Math.max(length, 0)
    return length < 0 ? null : body.toString("utf8", offset - length, offset)
  })
}
