import { Notices } from '../../../src/core/notices/notices.service.js';
import { Settings } from '../../../src/platform/config/settings.js';
import { stillClock } from '../../support/node.js';
import { addPortal } from '../../support/owners.js';
import { receiver } from '../../support/receiver.js';
import { steppedNode } from '../../support/schedule.js';

export const SECRET = `whsec_${btoa('a secret for the notices')}`;

/** A node that posts signed notices, a round at a time. */
export async function notifying(options?) {
  const hook = await receiver();
  const node = await steppedNode({
    clock: stillClock(Date.now()),
    env: { KEYLOFT_NOTIFY_URL: hook.url.replace('//', '//me:p%40ss@'), KEYLOFT_NOTIFY_SECRET: SECRET },
    ...options,
  });
  /** The posts that a round makes after this time */
  const after = async (ms) => {
    node.clock.advance(ms);
    await node.app.get(Notices).round(node.app.get(Settings).notify);
    return hook.posts.splice(0);
  };
  const stage = async () => {
    const portal = await addPortal(node.api);
    await node.api.post(`${portal.path}/keys`);
    return portal;
  };
  return { ...node, hook, after, stage };
}
