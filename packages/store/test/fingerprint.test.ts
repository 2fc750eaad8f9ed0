import { DateTime, Effect } from "effect"
import { createHash } from "node:crypto"
import { expect, it } from "vitest"
import { fingerprintOf } from "../src/internal/fingerprint.ts"

it.each([
  [undefined, "[null]"],
  [["ref", undefined, []], '[["ref",null,[]]]'],
  [
    { b: undefined, c: {}, 10: 1, 9: 2, a: DateTime.makeUnsafe(0) },
    '[{"9":2,"10":1,"a":"1970-01-01T00:00:00.000Z","c":{}}]'
  ],
  [
    ["r", { jobs: [{ z: 1, payload: { y: [{ b: 1, a: 2 }] } }, 2] }],
    '[["r",{"jobs":[{"payload":{"y":[{"a":2,"b":1}]},"z":1},2]}]]'
  ]
])("a fingerprint is the hash of the text that stored keys were made from, case %#", async (request, text) => {
  expect(await Effect.runPromise(fingerprintOf(request))).toBe(createHash("sha256").update(text).digest("base64url"))
})
