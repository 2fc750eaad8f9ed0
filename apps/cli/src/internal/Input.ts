/** Flags and arguments, declared in one line each. */
import * as Argument from "effect/cli/Argument"
import * as CliError from "effect/cli/CliError"
import * as Flag from "effect/cli/Flag"
import * as Config from "effect/Config"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import type { Value } from "./Value.ts"

/** A value, with the flag or variable that it came from. */
export interface Sourced<A> {
  readonly source: string
  readonly value: A
}

const read = <A>(kind: Value<A>, { source, value }: Sourced<string>): Effect.Effect<A, CliError.UserError> =>
  Effect.mapError(
    Effect.fromResult(kind.read(value)),
    (expected) => new CliError.UserError({ cause: `${source}: ${expected}` })
  )

const variableOf = (name: string): string => `PINWORK_${name.toUpperCase().replaceAll("-", "_")}`

/** Kubernetes sets `NAME_PORT=tcp://…` in every pod for each Service, and one may well be named `pinwork`. */
const isServiceLink = ({ source, value }: Sourced<string>): boolean =>
  source.endsWith("_PORT") && /^(?:tcp|udp|sctp):\/\//.test(value)

/** A flag that falls back to its `PINWORK_*` variable, and says which of the two it was. */
export const sourced = <A>(name: string, kind: Value<A>, description: string): Flag.Flag<Sourced<A> | undefined> => {
  const from = (source: string) => (value: string) => ({ source, value })
  const variable = variableOf(name)
  return Flag.String(name).pipe(
    Flag.withMetavar(kind.label),
    Flag.withDescription(description),
    Flag.map(from(`--${name}`)),
    Flag.withFallbackConfig(Config.map(Config.String(variable), from(variable))),
    Flag.mapEffect((given) =>
      isServiceLink(given)
        ? Effect.as(Console.error(`Ignoring ${variable}: it is the address of a Kubernetes Service`), undefined)
        : Effect.map(read(kind, given), (value) => ({ source: given.source, value }))
    ),
    Flag.withDefault(undefined)
  )
}

/** A flag that falls back to its `PINWORK_*` variable, and then to `fallback`, which is written as a user would. */
export function flag<A>(name: string, kind: Value<A>, description: string): Flag.Flag<A | undefined>
export function flag<A>(name: string, kind: Value<A>, description: string, fallback: string): Flag.Flag<A>
export function flag<A>(
  name: string,
  kind: Value<A>,
  description: string,
  fallback?: string
): Flag.Flag<A | undefined> {
  if (fallback === undefined) return Flag.map(sourced(name, kind, description), (given) => given?.value)
  return Flag.mapEffect(sourced(name, kind, `${description} (default: ${fallback})`), (given) =>
    given === undefined ? read(kind, { source: `--${name}`, value: fallback }) : Effect.succeed(given.value)
  )
}

/** A flag that is on or off, and falls back to its `PINWORK_*` variable. `--no-NAME` turns it off. */
export const toggle = (name: string, description: string, fallback: boolean = false): Flag.Flag<boolean> =>
  Flag.map(optionalToggle(name, description), (on) => on ?? fallback)

/** A `toggle` that can also be left unset. */
export const optionalToggle = (name: string, description: string): Flag.Flag<boolean | undefined> =>
  Flag.Boolean(name).pipe(
    Flag.withDescription(description),
    Flag.withFallbackConfig(Config.Boolean(variableOf(name))),
    Flag.withDefault(undefined)
  )

/** A flag with no variable to fall back to, since one that was set for another command would change this one unseen. */
export const explicitFlag = <A>(name: string, kind: Value<A>, description: string): Flag.Flag<A | undefined> =>
  Flag.String(name).pipe(
    Flag.withMetavar(kind.label),
    Flag.withDescription(description),
    Flag.mapEffect((value) => read(kind, { source: `--${name}`, value })),
    Flag.withDefault(undefined)
  )

/** A `toggle` with no variable to fall back to, since one left in a shell or a CI job would do harm unseen. */
export const explicitToggle = (name: string, description: string): Flag.Flag<boolean> =>
  Flag.Boolean(name).pipe(Flag.withDescription(description), Flag.withDefault(false))

/** A required positional argument. */
export const argument = <A>(name: string, kind: Value<A>, description: string): Argument.Argument<A> =>
  Argument.String(name).pipe(
    Argument.withMetavar(kind.label),
    Argument.withDescription(description),
    Argument.mapEffect((value) => read(kind, { source: `<${name}>`, value }))
  )

/** A positional argument that may be left out. */
export const optionalArgument = <A>(
  name: string,
  kind: Value<A>,
  description: string
): Argument.Argument<A | undefined> => Argument.withDefault(argument(name, kind, description), undefined)

/** `--json`, which every command that prints a result takes. */
export const json: Flag.Flag<boolean> = toggle("json", "Print JSON, for scripts")
