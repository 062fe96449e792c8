import { headersOf, type Conditions } from './conditions.js';
import type { Kind, Page, PageQuery, QueryOf, Schemas } from './contract.js';
import type { PathValues } from './request-url.js';
import type { Transport } from './transport.js';

/** An owner's keys, holders, usage and policy, which are the same for every kind. */
export class KeyringClient {
  protected readonly path: PathValues;

  constructor(
    protected readonly api: Transport,
    readonly kind: Kind,
    readonly name: string,
  ) {
    this.path = { name };
  }

  listKeys(query?: PageQuery): Promise<Page<Schemas['KeyWithUsage']>> {
    return this.api.json(`${this.kind}.listKeys`, { path: this.path, query });
  }

  /** Stages a key: it verifies, but does not sign yet. Without `secret`, one is generated and returned. */
  addKey(body?: Schemas['NewKey']): Promise<Schemas['AddedKey']> {
    return this.api.json(`${this.kind}.addKey`, { path: this.path, body });
  }

  promoteKey(version: number, body?: Schemas['Promotion']): Promise<Schemas['ChangedKey']> {
    return this.api.json(`${this.kind}.promoteKey`, { path: { ...this.path, version }, body });
  }

  /** Fails with `key_in_use` within 24 hours of the key's last use, unless `force`. */
  disableKey(version: number, body?: Schemas['Force']): Promise<Schemas['ChangedKey']> {
    return this.api.json(`${this.kind}.disableKey`, { path: { ...this.path, version }, body });
  }

  enableKey(version: number): Promise<Schemas['ChangedKey']> {
    return this.api.json(`${this.kind}.enableKey`, { path: { ...this.path, version } });
  }

  /** Erases a disabled key's secret for good. */
  destroyKey(version: number): Promise<Schemas['ChangedKey']> {
    return this.api.json(`${this.kind}.destroyKey`, { path: { ...this.path, version } });
  }

  revealKey(version: number, body?: Schemas['Reveal']): Promise<Schemas['RevealedKey']> {
    return this.api.json(`${this.kind}.revealKey`, { path: { ...this.path, version }, body });
  }

  /**
   * Stages a key and promotes it. If a holder lacks it, it stays staged until none does, and `waitingFor` says so.
   *
   * @example
   * await widget.rotate({ expectedPrimary: 1 }); // a second call fails rather than rotate again
   */
  rotate(body?: Schemas['Rotation']): Promise<Schemas['AddedKey']> {
    return this.api.json(`${this.kind}.rotate`, { path: this.path, body });
  }

  listHolders(query?: PageQuery): Promise<Page<Schemas['Holder']>> {
    return this.api.json(`${this.kind}.listHolders`, { path: this.path, query });
  }

  /** Records a place with its own copy of the keys, for which a person speaks. */
  declareHolder(holder: string, body?: Schemas['HolderDeclaration']): Promise<Schemas['ChangedHolder']> {
    return this.api.json(`${this.kind}.declareHolder`, { path: { ...this.path, holder }, body });
  }

  /**
   * Says which keys a declared holder has now.
   *
   * @example
   * const { promoted } = await keyloft.portal('shop').confirmHolder('oxomi', { has: [2] });
   */
  confirmHolder(holder: string, body: Schemas['Confirmation']): Promise<Schemas['ChangedHolder']> {
    return this.api.json(`${this.kind}.confirmHolder`, { path: { ...this.path, holder }, body });
  }

  /** Lets a program that is ahead of a restored Keyloft go back to the keys that Keyloft has. */
  acceptHolder(holder: string): Promise<Schemas['ChangedHolder']> {
    return this.api.json(`${this.kind}.acceptHolder`, { path: { ...this.path, holder } });
  }

  removeHolder(holder: string): Promise<void> {
    return this.api.json(`${this.kind}.removeHolder`, { path: { ...this.path, holder } });
  }

  usage(query?: QueryOf<`${Kind}.usage`>): Promise<Page<Schemas['HourlyUsage']>> {
    return this.api.json(`${this.kind}.usage`, { path: this.path, query });
  }

  getPolicy(): Promise<Schemas['Schedule']> {
    return this.api.json(`${this.kind}.getPolicy`, { path: this.path });
  }

  /** Replaces the whole policy: a step that is left out goes back to a person. */
  setPolicy(body: Schemas['PolicyChange'], conditions?: Conditions): Promise<Schemas['Schedule']> {
    return this.api.json(`${this.kind}.setPolicy`, { path: this.path, body, headers: headersOf(conditions) });
  }
}
