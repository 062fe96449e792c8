import type { Kind, Page, PageQuery, QueryOf, Schemas } from './contract.js';
import type { PathValues } from './request-url.js';
import type { Transport } from './transport.js';

/** An owner's keys, usage and policy, which are the same for every kind. */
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
   * Stages a key and promotes it.
   *
   * @example
   * await widget.rotate({ expectedPrimary: 1 }); // a second call fails rather than rotate again
   */
  rotate(body?: Schemas['Rotation']): Promise<Schemas['AddedKey']> {
    return this.api.json(`${this.kind}.rotate`, { path: this.path, body });
  }

  usage(query?: QueryOf<`${Kind}.usage`>): Promise<Page<Schemas['HourlyUsage']>> {
    return this.api.json(`${this.kind}.usage`, { path: this.path, query });
  }

  getPolicy(): Promise<Schemas['Schedule']> {
    return this.api.json(`${this.kind}.getPolicy`, { path: this.path });
  }

  /** Replaces the whole policy: a step that is left out goes back to a person. */
  setPolicy(body: Schemas['PolicyChange']): Promise<Schemas['Schedule']> {
    return this.api.json(`${this.kind}.setPolicy`, { path: this.path, body });
  }
}
