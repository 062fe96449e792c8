import type { Kind } from '../../client/index.js';
import { applications } from './applications.js';
import { components } from './components.js';
import { issuers } from './issuers.js';
import type { KindView } from './kind-view.js';
import { portals } from './portals.js';
import { webhooks } from './webhooks.js';

export const KIND_VIEWS: Record<Kind, KindView> = { components, portals, applications, issuers, webhooks };

/** By either of its names, as in `portals` or `portal`. */
export function findKind(name: string): KindView | undefined {
  return Object.values(KIND_VIEWS).find(({ kind, noun }) => name === kind || name === noun);
}
