import { DAY, HOUR, nodeForTest } from './node.js';
import {
  addApplication,
  addCaller,
  addComponent,
  addIssuer,
  addPortal,
  addWebhook,
  HELLO,
  SITE,
} from './owners.js';

/** The row of another node, last seen some seconds ago. It is stale after a minute. */
export const addSilentNode = (node, hostname, seconds) =>
  node.sql(
    `INSERT INTO nodes (id, hostname, url, version, root_fingerprints, started_at, seen_at, stale_at, applied_seq)
    SELECT gen_random_uuid(), $1, 'http://127.0.0.1:1', '0.2.0', '{3f9c2a71d05be648}', seen - interval '3 days', seen, seen + interval '60 s', 1e9
    FROM (SELECT now() - $2 * interval '1 s' AS seen) AS times`,
    [hostname, seconds],
  );

/** A node with half a day of traffic and something wrong on every page, whose clock has then reached the browser's. */
export async function busyService() {
  let ago = 400 * DAY;
  const node = await nodeForTest({ clock: { now: () => Date.now() - ago } });
  const { api } = node;
  const forms = await addApplication(api, { name: 'forms', baseUrl: 'https://endpoints.example.com' });
  ago = 40 * DAY;
  const shop = await addPortal(api, { name: 'shop', secret: 'the one that OXOMI issued' });
  const open = await addPortal(api, { name: 'catalogue', public: true });
  const widget = await addComponent(api, { name: 'widget' });
  const long = await addComponent(api, { name: 'w'.repeat(63) });
  const issuer = await addIssuer(api, { name: 'api', issuer: 'https://keyloft.example.com/v1/issuers/api' });
  const webhook = await addWebhook(api, { name: 'orders' });
  await api.put(`${widget.path}/rotation-policy`, { stageEverySeconds: 90 * 86_400 });
  await api.patch(forms.path, { baseUrl: 'https://forms.example.com' });
  const expiresAt = new Date(Date.now() - 2 * HOUR).toISOString();
  const storefront = await addCaller(api, ['sign', 'verify'], '*', { name: 'storefront' });
  const nightly = await addCaller(api, ['sign'], 'applications/*', { name: 'nightly-export', expiresAt });
  const gateway = await addCaller(api, ['sign'], long.label, { name: 'g'.repeat(63), ratePerSecond: 500 });

  const refuse = () => storefront.api.post(`${shop.path}/verify`, { user: 'ada', token: '0'.repeat(32) });
  for (let hours = 12; hours >= 0; hours--) {
    ago = hours * HOUR;
    if (hours === 4) await api.post(`${widget.path}/rotate`);
    const { token } = await storefront.api.post(`${widget.path}/sign`, { siteDomain: SITE });
    for (let count = 0; count < 2 + (hours % 5); count++)
      await storefront.api.post(`${widget.path}/verify`, { token });
    if (hours % 5 === 0) await refuse();
  }
  for (let count = 0; count < 12; count++) await refuse();
  await gateway.api.post(`${long.path}/sign`, { siteDomain: SITE });
  await gateway.api.call('POST', `${long.path}/verify`, { token: 'x' });
  await gateway.api.call('POST', `${shop.path}/rotate`);
  for (const change of ['rotate', 'rotate', 'keys', 'keys/2/disable'])
    await api.post(`${long.path}/${change}`);
  await nightly.api.call('POST', `${forms.path}/sign`, HELLO);
  await api.as('unknown').call('POST', '/v1/portals/nowhere/sign', {});
  await api.post('/v1/callers/storefront/rotate', { graceSeconds: 86_400 });
  await refuse();
  await issuer.sign({});
  await webhook.sign({ body: '{}' });
  for (const { path } of [issuer, webhook]) await api.post(`${path}/rotate`);
  await addSilentNode(node, 'keyloft-2', 120);
  return { node, shop, open, widget, long, forms, issuer, webhook, storefront };
}
