import type { KeyRow } from './key.entity.js';
import type { KeyView } from './keys.dto.js';

export function keyView(key: KeyRow): KeyView {
  const { version, state, createdAt, stateSince, retireAt, origin, byPolicy, leaked, damagedAt, heldBack } =
    key;
  return {
    version,
    state,
    createdAt: createdAt.toISOString(),
    stateSince: stateSince.toISOString(),
    retireAt: retireAt?.toISOString() ?? null,
    origin: origin ?? (byPolicy ? 'generated' : 'imported'),
    leaked,
    damaged: damagedAt !== null,
    heldBack: state === 'staged' ? heldBack : null,
  };
}
