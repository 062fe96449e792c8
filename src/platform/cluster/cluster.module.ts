import { Global, Module } from '@nestjs/common';
import { Keysets } from '../sealing/keysets.js';
import { Blockage } from './blockage.js';
import { Confirmations } from './confirmations.js';
import { HealthController } from './health.controller.js';
import { Jobs } from './jobs.js';
import { Membership } from './membership.js';
import { NodesController } from './nodes.controller.js';
import { Replica } from './replica.js';

const shared = [Keysets, Membership, Blockage, Replica, Confirmations, Jobs];

@Global()
@Module({ controllers: [HealthController, NodesController], providers: shared, exports: shared })
export class ClusterModule {}
