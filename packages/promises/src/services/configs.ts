import type { Config, Page, Sum } from "@pinwork/domain"
import type { RowDecodeError } from "@pinwork/postgres"
import { type ConfigQuery, ConfigStore, type InApp } from "@pinwork/store"
import { anywhere, type Methods, offer, outside } from "../internal/offer.ts"
import type { Plain, Tried } from "../Plain.ts"

/** How `ConfigStore` is offered. */
export const configs = offer(ConfigStore, {
  put: { ...anywhere, value: 1 },
  putDocument: anywhere,
  putDocuments: anywhere,
  get: anywhere,
  getDocument: anywhere,
  list: anywhere,
  listDocuments: anywhere,
  diff: anywhere,
  collect: outside
})

/** A stored config, with its value. */
export interface ConfigOf<Value> extends Plain<Config.StoredConfig> {
  readonly value: Value
}

/** Configs of every kind, each stored once under the hash of its content. */
export interface ConfigMethods extends Methods<typeof configs, "put" | "get" | "list"> {
  /** Stores a value, or finds that it is stored. However many callers race, exactly one is told `created`. */
  put<Configs extends Sum.Any>(
    configs: Configs,
    value: NoInfer<Sum.Input<Configs>>,
    options?: InApp
  ): Promise<Plain<Config.Receipt>>
  /** The value at an address, upgraded. */
  get<Configs extends Sum.Any>(configs: Configs, address: string, options?: InApp): Promise<Sum.Type<Configs>>
  /** A page of configs by address. One that does not decode does not fail the page. */
  list<Configs extends Sum.Any>(
    configs: Configs,
    query?: ConfigQuery
  ): Promise<Page.Page<Tried<ConfigOf<Sum.Type<Configs>>, RowDecodeError>>>
}
