import { Injectable } from '@nestjs/common';
import { ChildMirror } from '../../core/owners/child-mirror.js';
import { Replica } from '../../platform/cluster/replica.js';
import type { EndpointRule } from './applications.dto.js';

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
}
