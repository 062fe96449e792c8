// Generated from openapi.json by `npm run contract`. Do not edit.

import type { Kind } from './contract.js';
import { ApplicationClient } from './kinds/application.js';
import { ComponentClient } from './kinds/component.js';
import { IssuerClient } from './kinds/issuer.js';
import { WebhookClient } from './kinds/webhook.js';
import * as shared from './owner.js';
import type { Transport } from './transport.js';

export class KindShortcuts {
  readonly applications: shared.OwnersClient<'applications'>;
  readonly components: shared.OwnersClient<'components'>;
  readonly issuers: shared.OwnersClient<'issuers'>;
  readonly portals: shared.OwnersClient<'portals'>;
  readonly webhooks: shared.OwnersClient<'webhooks'>;

  constructor(protected readonly api: Transport) {
    this.applications = new shared.OwnersClient(api, 'applications');
    this.components = new shared.OwnersClient(api, 'components');
    this.issuers = new shared.OwnersClient(api, 'issuers');
    this.portals = new shared.OwnersClient(api, 'portals');
    this.webhooks = new shared.OwnersClient(api, 'webhooks');
  }

  application(name: string): ApplicationClient {
    return new ApplicationClient(this.api, 'applications', name);
  }

  component(name: string): ComponentClient {
    return new ComponentClient(this.api, 'components', name);
  }

  issuer(name: string): IssuerClient {
    return new IssuerClient(this.api, 'issuers', name);
  }

  portal(name: string): shared.OwnerClient<'portals'> {
    return new shared.OwnerClient<'portals'>(this.api, 'portals', name);
  }

  webhook(name: string): WebhookClient {
    return new WebhookClient(this.api, 'webhooks', name);
  }

  /** For code that works on any kind. */
  owner<K extends Kind>(kind: K, name: string): shared.OwnerClient<K> {
    const clients: Partial<Record<string, unknown>> = { applications: ApplicationClient, components: ComponentClient, issuers: IssuerClient, webhooks: WebhookClient };
    return new ((clients[kind] ?? shared.OwnerClient) as typeof shared.OwnerClient<K>)(this.api, kind, name);
  }
}
