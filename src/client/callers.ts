import { headersOf, type Conditions } from './conditions.js';
import type { Page, QueryOf, Schemas } from './contract.js';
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

  list(query?: QueryOf<'callers.list'>): Promise<Page<Schemas['Caller']>> {
    return this.api.json('callers.list', { query });
  }

  get(name: string): Promise<Schemas['Caller']> {
    return this.api.json('callers.get', { path: { name } });
  }

  update(name: string, body: Schemas['CallerChange'], conditions?: Conditions): Promise<Schemas['Caller']> {
    return this.api.json('callers.update', { path: { name }, body, headers: headersOf(conditions) });
  }

  delete(name: string, conditions?: Conditions): Promise<void> {
    return this.api.json('callers.delete', { path: { name }, headers: headersOf(conditions) });
  }

  /** Gives the caller a new API key. */
  rotate(name: string, body?: Schemas['CallerRotation']): Promise<Schemas['CallerWithKey']> {
    return this.api.json('callers.rotate', { path: { name }, body });
  }
}
