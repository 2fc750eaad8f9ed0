import { Limits } from "@pinwork/domain"
import type { Footprint } from "@pinwork/domain/internal"

const [quote, backslash, comma, colon] = new TextEncoder().encode('"\\,:')
const [openArray, closeArray, openObject, closeObject] = new TextEncoder().encode("[]{}")

// The fields in which a body holds a batch.
const batchFields: ReadonlyArray<string> = ["items", "jobs"]

// The body is level 1 and its batch level 2.
const itemLevel = 3
const longestKey = 8

/** What a stretch of JSON text is made of. */
export class Part implements Footprint.Parts {
  containers = 0
  fields = 0
  /** Counted by their commas. The first of each container fits in what the container is taken to cost. */
  members = 0
  chars = 0
  /** Where it starts in the body. */
  readonly start: number

  constructor(start: number) {
    this.start = start
  }

  /** The fewest bytes that its canonical form can take: brackets, commas, and the quotes and colon of each key. */
  get leastBytes(): number {
    return 2 * this.containers + this.members + 3 * this.fields
  }

  /** Roughly how many values it has. */
  get values(): number {
    return this.containers + this.members
  }
}

/** The size and shape of JSON text, measured as it arrives, so that what it would cost is known before it is parsed. */
export class Outline {
  bytes = 0
  /** The deepest nesting so far. */
  depth = 0
  /** The objects and arrays that are items of a batch, up to one more than it may hold. */
  readonly items: Array<Part> = []
  /** Everything else. */
  readonly rest: Part = new Part(0)
  /** The field that holds the items. A body has one batch at most. */
  batchField = ""
  #part = this.rest
  #level = 0
  #inString = false
  #escaped = false
  #key = ""
  #inBatch = false

  add(chunk: Uint8Array): void {
    for (let index = 0; index < chunk.length; index++) {
      const byte = chunk[index] ?? 0
      this.#part.chars++
      if (this.#escaped) this.#escaped = false
      else if (byte === quote) this.#inString = !this.#inString
      else if (this.#inString) {
        this.#escaped = byte === backslash
        if (this.#level === 1 && this.#key.length < longestKey) this.#key += String.fromCharCode(byte)
      } else if (byte === comma) {
        this.#part.members++
        if (this.#level === 1) this.#key = ""
      } else if (byte === colon) this.#part.fields++
      else if (byte === openArray || byte === openObject) this.#open(byte, this.bytes + index)
      else if ((byte === closeArray || byte === closeObject) && this.#level-- === itemLevel) this.#part = this.rest
    }
    this.bytes += chunk.length
  }

  #open(byte: number, at: number): void {
    this.depth = Math.max(this.depth, ++this.#level)
    if (this.#level === itemLevel - 1) {
      this.#inBatch = byte === openArray && this.batchField === "" && batchFields.includes(this.#key)
    }
    if (this.#level === itemLevel && this.#inBatch && this.items.length <= Limits.batchItems) {
      this.batchField = this.#key
      this.rest.chars--
      this.items.push((this.#part = new Part(at)))
      this.#part.chars++
    }
    this.#part.containers++
  }
}
