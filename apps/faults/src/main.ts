/** `pnpm faults` */
import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as NodeServices from "@effect/platform-node/NodeServices"
import { Address } from "@pinwork/domain"
import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Console from "effect/Console"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { FileSystem } from "effect/FileSystem"
import { check } from "./check.ts"
import { report } from "./report.ts"
import { faultNames, onOwnDatabase } from "./rig/faults.ts"
import { run } from "./run.ts"
import * as Safeguards from "./safeguards.ts"

const sizes = {
  full: { jobs: 100_000, rollouts: 10_000, rounds: 6 },
  short: { jobs: 4000, rollouts: 400, rounds: 1 }
}

const toggle = (name: string, description: string) =>
  Flag.Boolean(name).pipe(Flag.withDefault(false), Flag.withDescription(description))

const takingOut = (name: string, safeguard: Safeguards.Safeguard) =>
  toggle(name, `Takes out ${safeguard.name}, and succeeds only if the checker notices`).pipe(
    Flag.map((out) => (out ? [safeguard] : []))
  )

const faults = Command.make(
  "faults",
  {
    seed: Flag.Int("seed").pipe(
      Flag.withDefault(1),
      Flag.withDescription("Decides the load, the faults and their victims")
    ),
    short: toggle("short", "A small load, and each fault once"),
    only: Flag.Literals("fault", faultNames).pipe(
      Flag.atLeast(0),
      Flag.withDescription("Only this fault. It can be repeated")
    ),
    partitions: Flag.Int("partitions").pipe(Flag.withDefault(0), Flag.withDescription("Adds this many partitions")),
    url: Flag.String("database-url").pipe(
      Flag.withDefault(undefined),
      Flag.withDescription("An empty database on loopback, such as a Citus. Faults of the server itself are left out")
    ),
    takenOut: [
      takingOut("without-fence", Safeguards.fence),
      takingOut("without-lease-thread", Safeguards.leaseThread),
      takingOut("without-suspects", Safeguards.suspects),
      takingOut("without-waiting", Safeguards.waiting)
    ]
  },
  Effect.fnUntraced(function* ({ seed, short, only, partitions, url, takenOut }) {
    const without = takenOut.flat()
    const possible = faultNames.filter((fault) => url === undefined || !onOwnDatabase.includes(fault))
    const fs = yield* FileSystem
    const folder = yield* fs.makeTempDirectory({ prefix: "pinwork-faults-" })
    yield* Console.error(`Seed ${seed}. If the run fails, its logs and its database stay in ${folder}`)

    const [took, done] = yield* Effect.timed(
      run({
        ...sizes[short ? "short" : "full"],
        faults: only.length > 0 ? only : possible,
        partitions,
        url,
        seed,
        without,
        folder
      })
    )
    const verdict = check(done.evidence, yield* Address.hasher)
    yield* Console.log(report(done, verdict, Duration.toSeconds(took)))

    const unnoticed = without.filter(({ keeps }) => verdict[keeps].length === 0)
    for (const safeguard of without)
      yield* Console.log(
        `\nThe checker ${unnoticed.includes(safeguard) ? "DID NOT NOTICE" : "noticed"} that ${safeguard.name} was out.`
      )
    const passed = (without.length > 0 ? unnoticed : Object.values(verdict).flat()).length === 0
    if (passed) yield* fs.remove(folder, { recursive: true })
    else process.exitCode = 1
  })
).pipe(Command.withDescription("Runs Pinwork under injected faults, and checks that it kept its promises"))

Command.run(faults, { version: "0" }).pipe(Effect.provide(NodeServices.layer), NodeRuntime.runMain)
