// Generated from openapi.json by `npm run contract`. Do not edit.

import { ApplicationClient } from './kinds/application.js';
import { ComponentClient } from './kinds/component.js';
import * as shared from './owner.js';
import type { Transport } from './transport.js';

export class KindShortcuts {
  readonly applications: shared.OwnersClient<'applications'>;
  readonly components: shared.OwnersClient<'components'>;
  readonly portals: shared.OwnersClient<'portals'>;

  constructor(protected readonly api: Transport) {
    this.applications = new shared.OwnersClient(api, 'applications');
    this.components = new shared.OwnersClient(api, 'components');
    this.portals = new shared.OwnersClient(api, 'portals');
  }

  application(name: string): ApplicationClient {
    return new ApplicationClient(this.api, 'applications', name);
  }

  component(name: string): ComponentClient {
    return new ComponentClient(this.api, 'components', name);
  }

  portal(name: string): shared.OwnerClient<'portals'> {
    return new shared.OwnerClient<'portals'>(this.api, 'portals', name);
  }
}
