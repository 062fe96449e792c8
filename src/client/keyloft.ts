import { ApplicationClient } from './kinds/application.js';
import { CallersClient } from './callers.js';
import { ComponentClient } from './kinds/component.js';
import type { Kind, Page, PageQuery, QueryOf, Schemas } from './contract.js';
import { OwnerClient, OwnersClient } from './owner.js';
import { Transport, type KeyloftOptions } from './transport.js';

/**
 * A client for the whole API.
 *
 * @example
 * const keyloft = new Keyloft({ url: process.env.KEYLOFT_URL, apiKey: process.env.KEYLOFT_API_KEY });
 * const { url } = await keyloft.portal('shop').sign({ user: 'ada' });
 */
export class Keyloft {
  readonly url: string;
  readonly components: OwnersClient<'components'>;
  readonly portals: OwnersClient<'portals'>;
  readonly applications: OwnersClient<'applications'>;
  readonly callers: CallersClient;
  private readonly api: Transport;

  readonly audit = {
    list: (query?: QueryOf<'audit.list'>): Promise<Page<Schemas['AuditEntry']>> =>
      this.api.json('audit.list', { query }),
    verify: (query?: QueryOf<'audit.verify'>): Promise<Schemas['ChainState']> =>
      this.api.json('audit.verify', { query }),
  };

  readonly nodes = {
    list: (query?: PageQuery): Promise<Page<Schemas['Node']>> => this.api.json('nodes.list', { query }),
  };

  readonly rootKey = {
    get: (): Promise<Schemas['RootKeyState']> => this.api.json('rootKey.get'),
    rotate: (): Promise<Schemas['RootKeyRotated']> => this.api.json('rootKey.rotate'),
  };

  constructor(options: KeyloftOptions = {}) {
    this.api = new Transport(options);
    this.url = this.api.url;
    this.components = this.owners('components');
    this.portals = this.owners('portals');
    this.applications = this.owners('applications');
    this.callers = new CallersClient(this.api);
  }

  component(name: string): ComponentClient {
    return new ComponentClient(this.api, 'components', name);
  }

  portal(name: string): OwnerClient<'portals'> {
    return this.owner('portals', name);
  }

  application(name: string): ApplicationClient {
    return new ApplicationClient(this.api, 'applications', name);
  }

  /** For code that works on any kind. */
  owners<K extends Kind>(kind: K): OwnersClient<K> {
    return new OwnersClient(this.api, kind);
  }

  /** For code that works on any kind. */
  owner<K extends Kind>(kind: K, name: string): OwnerClient<K> {
    return new OwnerClient<K>(this.api, kind, name);
  }

  /** The keys that someone should look at. */
  attention(query?: QueryOf<'attention'>): Promise<Schemas['Attention']> {
    return this.api.json('attention', { query });
  }

  whoami(): Promise<Schemas['Identity']> {
    return this.api.json('whoami');
  }

  health(): Promise<Schemas['Health']> {
    return this.api.json('health');
  }

  readiness(): Promise<Schemas['Readiness']> {
    return this.api.json('readiness');
  }

  /** In Prometheus' text format */
  metrics(): Promise<string> {
    return this.api.text('metrics');
  }

  /** The bytes of a backup, as they arrive. */
  backup(): AsyncGenerator<Uint8Array> {
    return this.api.stream('backup');
  }
}
