import { Result } from "effect"
import { describe, expect, it } from "vitest"
import { DataFile } from "../src/index.ts"

const parse = (file, content, options?) => DataFile.parse(file, Buffer.from(content), options)
const valueOf = (file, content) => Result.getOrThrow(parse(file, content)).value
const errorOf = (file, content, options?) => Result.getOrThrow(Result.flip(parse(file, content, options))).message

const value = { name: "Zoë 🚀", country: "NO", day: "2026-03-04", port: 80, share: 0.5, on: true, text: "a\nb\n" }
const texts = {
  "a.json": JSON.stringify(value, null, 2),
  "a.jsonc": `// Notes\n{ /* more */ ${JSON.stringify(value).slice(1, -1)},\n}`,
  "a.yaml": "name: Zoë 🚀\ncountry: NO\nday: 2026-03-04\nport: 0x50\nshare: .5\non: true\ntext: |\n  a\n  b\n",
  "a.yml": `---\n${JSON.stringify(value)}\n---\n`,
  "a.toml": `name = "Zoë 🚀"\ncountry = 'NO'\nday = 2026-03-04\nport = 8_0\nshare = 5e-1\non = true\ntext = """\na\nb\n"""\n`
}
const savings = {
  "UTF-8": (text) => text,
  "a byte-order mark": (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "UTF-16 as PowerShell writes it": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "UTF-16 with no mark": (text) => Buffer.from(text, "utf16le")
}

describe("DataFile", () => {
  it.each(Object.entries(savings))("every format gives the same value in %s", (_, save) => {
    for (const [file, text] of Object.entries(texts)) {
      expect(valueOf(file, save(text)), file).toEqual(value)
      expect(valueOf(file.toUpperCase(), save(text)), file).toEqual(value)
    }
  })

  it("TOML's tables, arrays of tables and dotted keys nest", () => {
    const text =
      "a.b = 1\n[[r]]\nx = { y.z = [1] }\n[r.s]\nt = 2\n[[r]]\n[[r.u]]\n[a.c]\nat = 1979-05-27T07:32:00-07:00"
    expect(valueOf("a.toml", text)).toEqual({
      a: { b: 1, c: { at: "1979-05-27T07:32:00-07:00" } },
      r: [{ x: { y: { z: [1] } }, s: { t: 2 } }, { u: [{}] }]
    })
  })

  it("YAML's aliases and merges expand, and its keys stay as they are spelt", () => {
    const text = "a: &a { x: 1, y: 1 }\nb: &b { y: 2, z: 2 }\nc:\n  x: 3\n  <<: [*a, *b]\n1.10: *a\n'<<': [k: v]\nn:"
    expect(valueOf("a.yaml", text)).toMatchObject({
      c: { x: 3, y: 1, z: 2 },
      "1.10": { x: 1, y: 1 },
      "<<": [{ k: "v" }],
      n: null
    })
  })

  it.each(["a.json", "a.yaml", "a.toml"])("__proto__ is an ordinary key in %s", (file) => {
    const text = file === "a.toml" ? "[__proto__]\nx = 1" : '{ "__proto__": { "x": 1 } }'
    expect(JSON.stringify(valueOf(file, text))).toBe('{"__proto__":{"x":1}}')
  })

  it("an integer beyond 2^53 is kept if JSON spells it the same way", () => {
    expect(valueOf("a.yaml", "123456789012345670000")).toBe(123456789012345670000)
  })

  it.each([
    ["a.json", Buffer.from('{\n "a": "Zoë"}', "latin1"), "a.json:2:10: Not valid UTF-8. It may be in a legacy code"],
    ["a.json", Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]), "a.json: UTF-32"],
    ["a.json", Buffer.from([0xff, 0xfe, 0x31]), "a.json: Not valid UTF-16"],
    ["a.json", "", "a.json: The file is empty"],
    ["a.json", "\uFEFF// nothing\n", "a.json: The file is empty"],
    ["a.yaml", "---\n# nothing\n", "a.yaml: The file is empty"],
    ["a.toml", "# nothing\n", "a.toml: The file is empty"],
    ["a.json", '{"a": 1,\n "\\u0061": 2}', "a.json:2:2: /a: Repeated key"],
    ["a.yaml", "b:\n  1: x\n  '1': y", "a.yaml:3:3: /b/1: Repeated key"],
    ["a.toml", "a = 1\na = 2", "a.toml:2:1: Invalid TOML: Repeated key"],
    ["a.json", '{"a": [9007199254740993]}', "a.json:1:8: /a/0: The integer is too large to keep"],
    ["a.toml", "a = 9007199254740993", "a.toml:1:1: /a: The integer is too large to keep"],
    [
      "a.yaml",
      "id: 12345678901234567890123456789012",
      "/id: The integer is too large to keep exactly: put it in quotes"
    ],
    ["a.yaml", "id: 012345678901", "a.yaml:1:5: /id: A number cannot start with 0: put it in quotes"],
    ["a.json", '{"id": 0123}', "a.json:1:8: Invalid JSON: A number cannot start with 0: put it in quotes"],
    ["a.toml", "id = 0123", "a.toml:1:6: Invalid TOML: A number cannot start with 0: put it in quotes"],
    ["a.yaml", "id: 1234e5678", "/id: JSON cannot hold this number: put it in quotes"],
    ["a.json", '{"a": NaN}', "a.json:1:7: Invalid JSON: JSON cannot hold NaN"],
    ["a.json", '{"a": -Infinity}', "a.json:1:7: Invalid JSON: JSON cannot hold -Infinity"],
    ["a.toml", "a = nan", "/a: JSON cannot hold this number"],
    ["a.json", '{"a": "\\u0000"}', "a.json:1:2: /a: Contains U+0000"],
    ["a.yaml", 'a: "\\ud800"', "/a: Contains a lone surrogate"],
    ["a.json", "{\u00a0}", "(the line has a no-break space (U+00A0))"],
    ["a.yaml", "```yaml\na: 1\n```", "(the line has a Markdown code fence)"],
    ["a.toml", "a = 1\n<<<<<<< HEAD\nb = 2", "(the line has a merge conflict marker)"],
    ["a.json", '{"a": 1}\n{"a": 2}', "a.json:2:1: Invalid JSON: Expected the end of the file"],
    ["a.yaml", "a: 1\n---\na: 2", "a.yaml:2:1: Invalid YAML: A second document starts here"],
    ["a.yaml", "%YAML 1.1\n---\na: NO", "Only YAML 1.2 is read"],
    ["a.yaml", "a: !Ref b", "/a: The tag !Ref has no meaning in JSON"],
    ["a.yaml", "a: !!binary aGk=", "/a: The tag !!binary has no meaning in JSON"],
    ["a.yaml", "a: !!int b", "/a: The value does not fit its tag"],
    ["a.yaml", "a: {{ template }}", "/a: A key must be plain or quoted text"],
    ["a.yaml", "a: &a [*a]", "/a/0: The anchor &a contains itself"],
    ["a.yaml", "a: *b", "/a: No anchor &b comes before this"],
    ["a.yaml", "a: { <<: 1 }", "/a: << takes a mapping"],
    ["a.json", "[".repeat(300) + "]".repeat(300), "Nested more than 256 levels deep"],
    ["a.json", "[".repeat(100_000), "Nested more than 256 levels deep"],
    ["a.yaml", "[".repeat(10_000) + "]".repeat(10_000), "Nested more than 256 levels deep"],
    ["a.yaml", "{a: ".repeat(10_000) + "}".repeat(10_000), "Nested more than 256 levels deep"],
    ["a.yaml", `${"- ".repeat(10_000)}1`, "Nested more than 256 levels deep"],
    ["a.toml", `a = ${"[".repeat(10_000)}${"]".repeat(10_000)}`, "Nested more than 256 levels deep"],
    ["a.toml", `${"a.".repeat(10_000)}a = 1`, "Nested more than 256 levels deep"]
  ])("%s is refused with its cause and place, case %#", (file, content, message) => {
    expect(errorOf(file, content)).toContain(message)
  })

  it("aliases cannot expand past the size limit", () => {
    const levels = Array.from({ length: 30 }, (_, n) => `l${n + 1}: &l${n + 1} [${Array(9).fill(`*l${n}`)}]`)
    expect(errorOf("a.yaml", ["l0: &l0 ha", ...levels].join("\n"), { maxBytes: 100_000 })).toContain(
      "Too large: as JSON it is over the limit of 100000 bytes"
    )
  })

  it("an issue found later is given its place, and a missing field that of its parent", () => {
    const { refuse } = Result.getOrThrow(parse("a.yaml", "kind: K\ndata:\n  id: 123"))
    const issues = [
      { path: "/data/id", message: "Expected string" },
      { path: "/data/\u001b", message: "Missing key" }
    ]
    expect(refuse(issues).message.split("\n")).toEqual([
      "a.yaml:3:3: /data/id: Expected string: put the value in quotes",
      "a.yaml:2:1: /data/\\u001b: Missing key"
    ])
  })
})
