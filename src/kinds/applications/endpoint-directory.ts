import { Injectable } from '@nestjs/common';
import { ChildMirror } from '../../core/owners/child-mirror.js';
import type { LiveOwner } from '../../core/tokens/live-owner.js';
import type { Application } from '../../formats/verifiers/application-request.js';
import { Replica } from '../../platform/cluster/replica.js';
import type { ApplicationSettings, EndpointRule } from './applications.dto.js';

export const ENDPOINTS = 'endpoints';

/** Every application's endpoints. */
@Injectable()
export class EndpointDirectory extends ChildMirror<EndpointRule> {
  constructor(replica: Replica) {
    super({
      table: ENDPOINTS,
      key: 'name',
      value: 'rule::text',
      parse: (text) => JSON.parse(text) as EndpointRule,
      keepParsed: true,
    });
    replica.add(this);
  }

  withEndpoints({ id, name, keys, settings }: LiveOwner<ApplicationSettings>): Application {
    return { name, keys, settings, endpoints: this.rowsOf(id) };
  }
}
