import { expect, test } from 'vitest';
import { nodeForFile } from '../../support/node.js';
import { addApplication, addComponent, addPortal, HELLO, SITE } from '../../support/owners.js';

const node = nodeForFile();

async function explained({ path }, input) {
  const { valid, causes } = await node.api.post(`${path}/explain`, input);
  return [valid, ...causes.map(({ code }) => code)];
}

test.each(['&amp;', '&#38;', '&#x26;', '&amp;amp;'])(
  'explain names %s in a link of any kind, which stays refused',
  async (escape) => {
    const component = await addComponent(node.api, { renderUrl: 'https://w.example/render?theme=dark' });
    const portal = await addPortal(node.api);
    const application = await addApplication(node.api, { baseUrl: 'https://e.example' });
    for (const [owner, link, others] of [
      [component, (await component.sign({ siteDomain: SITE })).renderUrl, { endpoint: 'render' }],
      [portal, (await portal.sign({ user: 'a&amp;b', roles: 'x' })).url],
      [application, (await application.sign(HELLO)).url],
    ]) {
      const url = link.replaceAll('&', escape);
      expect(await explained(owner, { url, ...others })).toEqual([false, 'html_escaped']);
    }
  },
);

test('explain names the escapes that a template leaves in a token', async () => {
  const component = await addComponent(node.api);
  const { token } = await component.sign({ siteDomain: SITE });
  expect(await explained(component, { token: token.replaceAll('=', '&#x3D;') })).toEqual([
    false,
    'html_escaped',
  ]);
});

test('a second mistake behind the escapes is named too, and escapes that do no harm are not', async () => {
  const application = await addApplication(node.api, { baseUrl: 'https://e.example' });
  const url = `${(await application.sign(HELLO)).url}&environment=preview`;
  expect(await explained(application, { url: url.replaceAll('&', '&amp;') })).toEqual([
    false,
    'html_escaped',
    'other_environment',
  ]);
  expect(await explained(application, { url: `${url}&amp;x=1` })).toEqual([false, 'other_environment']);
});
