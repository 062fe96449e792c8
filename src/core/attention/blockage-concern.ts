import type { Blockage } from '../../platform/cluster/blockage.js';
import { FAULTS } from '../../platform/database/faults.js';
import { findingOf, type Finding } from './inquiry.js';

export function blockageFinding({ current }: Blockage): Finding {
  return findingOf('changes_blocked', current ? [{ ...current, total: 1 }] : [], ({ fault }) => ({
    severity: 'urgent',
    target: null,
    detail: `Changes cannot be written, so nothing can be revoked or rotated. ${FAULTS[fault].cause}`,
    remedy: FAULTS[fault].remedy,
  }));
}
