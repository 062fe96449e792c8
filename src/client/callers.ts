import type { Page, PageQuery, Schemas } from './contract.js';
import type { Transport } from './transport.js';

export class CallersClient {
  constructor(private readonly api: Transport) {}

  /**
   * The API key is in this answer only.
   *
   * @example
   * const { apiKey } = await keyloft.callers.create({ name: 'shop', grants: [{ actions: ['sign'], on: 'portals/*' }] });
   */
  create(body: Schemas['CallerRegistration']): Promise<Schemas['CallerWithKey']> {
    return this.api.json('callers.create', { body });
  }

  list(query?: PageQuery): Promise<Page<Schemas['Caller']>> {
    return this.api.json('callers.list', { query });
  }

  get(name: string): Promise<Schemas['Caller']> {
    return this.api.json('callers.get', { path: { name } });
  }

  update(name: string, body: Schemas['CallerChange']): Promise<Schemas['Caller']> {
    return this.api.json('callers.update', { path: { name }, body });
  }

  delete(name: string): Promise<void> {
    return this.api.json('callers.delete', { path: { name } });
  }

  /** Gives the caller a new API key. */
  rotate(name: string, body?: Schemas['CallerRotation']): Promise<Schemas['CallerWithKey']> {
    return this.api.json('callers.rotate', { path: { name }, body });
  }
}
