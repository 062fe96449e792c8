import { ApplicationsModule } from '../kinds/applications/applications.module.js';
import { ComponentsModule } from '../kinds/components/components.module.js';
import { IssuersModule } from '../kinds/issuers/issuers.module.js';
import { PortalsModule } from '../kinds/portals/portals.module.js';
import { WebhooksModule } from '../kinds/webhooks/webhooks.module.js';

/** Every kind that the service offers, in the order of its docs. */
export const KIND_MODULES = [
  ComponentsModule,
  PortalsModule,
  ApplicationsModule,
  IssuersModule,
  WebhooksModule,
];
