import "./requireInBundle.ts"
import * as Result from "effect/Result"
import { isAlias, isMap, isScalar, isSeq, parseAllDocuments, type ParsedNode, type Scalar, type YAMLMap } from "yaml"
import { type Entry, leadingZero, type Malformed, type Tree } from "./Tree.ts"

const coreTag = /^!$|^tag:yaml\.org,2002:(?:str|int|float|bool|null|map|seq)$/

const refused = (offset: number, message: string): Tree => ({ _tag: "Refused", offset, message })

const nothing = (offset: number): Tree => ({ _tag: "Scalar", offset, value: null })

const scalar = ({ value, source, tag = "", range: [offset] }: Scalar.Parsed): Tree => {
  // The parser falls back to a string when it cannot honour a tag.
  if (typeof value === "string" && !/^!?$|:str$/.test(tag)) return refused(offset, "The value does not fit its tag")
  const isNumber = typeof value === "bigint" || typeof value === "number"
  // YAML 1.1 reads it as octal, YAML 1.2 drops the zeros, and its author most likely meant neither.
  if (isNumber && /^[-+]?0\d/.test(source)) {
    return refused(offset, leadingZero)
  }
  if (typeof value === "bigint") return { _tag: "Integer", offset, digits: String(value) }
  const isJson = typeof value === "string" || typeof value === "number" || typeof value === "boolean"
  return { _tag: "Scalar", offset, value: isJson ? value : null }
}

// Each merge copies keys, so a chain of them grows quadratically before any size is measured.
const maxMergedKeys = 200_000

/** Converts one document. An alias shares the node of its anchor, so nothing is expanded here. */
const convertDocument = (root: ParsedNode): Tree => {
  const anchors = new Map<string, Tree>()
  let mergedKeys = 0

  const table = ({ items, range: [offset] }: YAMLMap.Parsed): Tree => {
    const entries: Array<Entry> = []
    let merge: Entry | undefined
    for (const { key, value } of items) {
      const at = key.range[0]
      if (!isScalar(key) || key.tag || key.anchor) return refused(at, "A key must be plain or quoted text")
      // A key is its spelling, so `200` and `1.10` stay as written.
      const entry = { key: key.source, offset: at, value: value ? convert(value) : nothing(at) }
      if (key.type !== "PLAIN" || key.source !== "<<") entries.push(entry)
      else if (merge === undefined) merge = entry
      else return refused(at, "Repeated key <<: merge several anchors with <<: [*a, *b]")
    }
    if (merge === undefined) return { _tag: "Table", offset, entries }

    const taken = new Set(entries.map(({ key }) => key))
    for (const source of merge.value._tag === "List" ? merge.value.items : [merge.value]) {
      if (source._tag === "Refused") return source
      if (source._tag !== "Table") return refused(merge.offset, "<< takes a mapping, or a list of mappings")
      if ((mergedKeys += source.entries.length) > maxMergedKeys) return refused(merge.offset, "Too many merged keys")
      const inherited = source.entries.filter(({ key }) => !taken.has(key))
      for (const entry of inherited) entries.push(entry)
      for (const { key } of inherited) taken.add(key)
    }
    return { _tag: "Table", offset, entries }
  }

  const content = (node: ParsedNode): Tree => {
    const [offset] = node.range
    if (isAlias(node)) return anchors.get(node.source) ?? refused(offset, `No anchor &${node.source} comes before this`)
    if (node.tag !== undefined && !coreTag.test(node.tag)) {
      return refused(offset, `The tag ${node.tag.replace("tag:yaml.org,2002:", "!!")} has no meaning in JSON`)
    }
    if (isSeq(node)) return { _tag: "List", offset, items: node.items.map(convert) }
    return isMap(node) ? table(node) : scalar(node)
  }

  const convert = (node: ParsedNode): Tree => {
    if (node.anchor === undefined) return content(node)
    anchors.set(node.anchor, refused(node.range[0], `The anchor &${node.anchor} contains itself`))
    const tree = content(node)
    anchors.set(node.anchor, tree)
    return tree
  }

  return convert(root)
}

const isBlank = (node: ParsedNode | null): boolean =>
  node === null || (isScalar(node) && node.value === null && node.source === "")

/** Reads YAML 1.2 with the core schema and merge keys. Undefined if the text holds no value. */
export const parse = (text: string): Result.Result<Tree | undefined, Malformed> => {
  const documents = parseAllDocuments(text, {
    schema: "core",
    resolveKnownTags: false,
    intAsBigInt: true,
    uniqueKeys: false,
    prettyErrors: false
  })
  const [error] = "empty" in documents ? documents.errors : documents.flatMap(({ errors }) => errors)
  // The library catches the overflow of its own stack, which callers know from the other formats as a RangeError.
  if (error?.code === "RESOURCE_EXHAUSTION") throw new RangeError(error.message)
  if (error !== undefined) return Result.fail({ offset: error.pos[0], message: error.message })

  const [first, second] = documents.filter(({ contents }) => !isBlank(contents))
  if (second !== undefined) {
    return Result.fail({ offset: second.range[0], message: "A second document starts here: give each its own file" })
  }
  if (first?.directives.yaml.version === "1.1") {
    return Result.fail({ offset: 0, message: "Only YAML 1.2 is read, where NO is a string: remove the %YAML line" })
  }
  return Result.succeed(first?.contents ? convertDocument(first.contents) : undefined)
}
