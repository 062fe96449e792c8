import { expect, test } from 'vitest';
import { ADMIN_KEY } from '../../support/api.js';
import { nodeForFile } from '../../support/node.js';
import { addApplication, addComponent, addPortal, SITE } from '../../support/owners.js';

const node = nodeForFile();

const WITH_EFFECT = /\/(backup|security\.xml|auth)$/;

async function ask(method, path, apiKey) {
  const response = await fetch(node.url + path, {
    method,
    redirect: 'manual',
    headers: apiKey ? { authorization: `Bearer ${apiKey}` } : {},
  });
  await response.arrayBuffer();
  return [path, response.status, response.headers.get('content-type')];
}

test('HEAD answers as GET does, under the same access rule, unless that GET has an effect', async () => {
  for (const add of [addComponent, addPortal, addApplication]) await add(node.api, { name: 'one' });
  const paths = node.routes
    .filter(({ method }) => method === 'GET')
    .map(({ url }) => url.replace(':name', 'one').replace(':siteDomain', SITE).replace(/:\w+/, 'helloworld'));
  expect(paths).toContain('/healthz');
  const audited = await node.api.get('/v1/audit');

  for (const path of paths) {
    if (WITH_EFFECT.test(path)) expect((await ask('HEAD', path, ADMIN_KEY))[1], path).toBe(404);
    else
      for (const apiKey of [ADMIN_KEY, undefined])
        expect(await ask('HEAD', path, apiKey)).toEqual(await ask('GET', path, apiKey));
  }
  expect(await node.api.get('/v1/audit')).toEqual(audited);
});
