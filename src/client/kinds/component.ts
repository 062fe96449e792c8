import { KeyloftError } from '../client-error.js';
import { headersOf, type Conditions } from '../conditions.js';
import type { AnswerOf, Page, PageQuery, Schemas } from '../contract.js';
import type { Judge, Verdict } from '../guards/visit.js';
import { OwnerClient } from '../owner.js';

export class ComponentClient extends OwnerClient<'components'> {
  /** Swaps a valid token for a runtime token under the primary key. */
  reissue(body: Schemas['Reissue']): Promise<AnswerOf<'components.reissue'>> {
    return this.api.json('components.reissue', { path: this.path, body });
  }

  /** Gives a site its instance, or finds the one that it has. */
  provision(
    siteDomain: string,
    body?: Schemas['Provision'],
    conditions?: Conditions,
  ): Promise<Schemas['Instance']> {
    return this.api.json('components.provision', {
      path: { ...this.path, siteDomain },
      body,
      headers: headersOf(conditions),
    });
  }

  getInstance(siteDomain: string): Promise<Schemas['Instance']> {
    return this.api.json('components.getInstance', { path: { ...this.path, siteDomain } });
  }

  listInstances(query?: PageQuery): Promise<Page<Schemas['Instance']>> {
    return this.api.json('components.listInstances', { path: this.path, query });
  }

  /** Revokes the site's instance ID for good. */
  revokeInstance(siteDomain: string, conditions?: Conditions): Promise<Schemas['Instance']> {
    return this.api.json('components.revokeInstance', {
      path: { ...this.path, siteDomain },
      headers: headersOf(conditions),
    });
  }

  /** Revokes an instance ID for good, another issuer's too. */
  revokeId(instanceId: string): Promise<Schemas['Revocation']> {
    return this.api.json('components.revokeId', { path: { ...this.path, instanceId } });
  }

  listRevocations(query?: PageQuery): Promise<Page<Schemas['Revocation']>> {
    return this.api.json('components.listRevocations', { path: this.path, query });
  }

  protected override judge(query: { endpoint?: unknown }): Judge<Verdict<'components'>> {
    // A default could let a visitor's token open the settings page.
    if (query.endpoint !== 'render' && query.endpoint !== 'settings')
      throw new KeyloftError(
        'invalid_request',
        "Say which of the component's routes this guards: { endpoint: 'render' } or { endpoint: 'settings' }.",
      );
    return super.judge(query);
  }
}
