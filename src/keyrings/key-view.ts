import type { KeyRow } from './key.entity.js';
import type { KeyView } from './keys.dto.js';

export function keyView({ version, state, createdAt, stateSince, retireAt }: KeyRow): KeyView {
  return {
    version,
    state,
    createdAt: createdAt.toISOString(),
    stateSince: stateSince.toISOString(),
    retireAt: retireAt?.toISOString() ?? null,
  };
}
