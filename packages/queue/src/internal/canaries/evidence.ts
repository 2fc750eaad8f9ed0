/**
 * When failures show that a candidate is worse. Work is drawn at random, so if the candidate is harmless each failure
 * is its own with the probability of its share, whatever else is going wrong. The evidence is what a bettor would have
 * won by staking 1 against that. For a harmless candidate the bet is fair, so by Ville's inequality the winnings ever
 * reach 100 at most once in 100 canaries, however often they are looked at.
 */

/** The failures of the work that was drawn while the candidate had one share of it. */
export interface Failures {
  /** Between 0 and 1. */
  readonly share: number
  readonly stable: number
  readonly candidate: number
}

/** The evidence at which a canary is rolled back. */
export const threshold = 100

/** The stake is spread over these guesses at how many times as often the candidate fails. */
const risks = [1.5, 3, 10, 1000]

/** Keeps the evidence a number that JSON can hold. */
const ceiling = 1e15

const winnings = (risk: number, failures: ReadonlyArray<Failures>): number =>
  Math.exp(
    failures.reduce(
      (sum, { share, stable, candidate }) =>
        sum + candidate * Math.log(risk) - (stable + candidate) * Math.log(risk * share + 1 - share),
      0
    )
  )

/** The evidence against a candidate. It is 1 before the first failure. */
export const evidenceOf = (failures: ReadonlyArray<Failures>): number =>
  Math.min(ceiling, risks.reduce((sum, risk) => sum + winnings(risk, failures), 0) / risks.length)
