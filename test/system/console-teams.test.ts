import { expect, test } from 'vitest';
import {
  button,
  card,
  consoleForFile,
  expectAccessible,
  expectAllInView,
  field,
  fill,
  link,
  shows,
  through,
} from '../support/console.js';
import { nodeForFile } from '../support/node.js';
import { addCaller, addComponent, addIssuer, addPortal, COMPONENT } from '../support/owners.js';

const node = nodeForFile({ clock: { now: Date.now } });
const openConsole = consoleForFile();

const sections = (page) => page.getByRole('navigation', { name: 'Main' }).getByRole('link').allInnerTexts();
const listed = (page, names) =>
  expect
    .poll(async () =>
      (await page.locator('tbody td:first-child').allInnerTexts()).map((text) => text.split('\n')[0]),
    )
    .toEqual(names);

test('a delegate runs its own callers, and gives only what it has', async () => {
  await addIssuer(node.api, { name: 'shop-api' });
  await addCaller(node.api, ['reveal'], '*', { name: 'shop-wide' });
  const { apiKey } = await addCaller(node.api, ['delegate', 'sign', 'read'], '*/shop-*', { name: 'lead' });
  const page = await openConsole(node, '/callers', { apiKey, viewport: { width: 390, height: 800 } });
  expect(await sections(page)).toEqual(['Overview', 'Calculator', 'Callers']);
  const dialog = await through(page, button(page, 'Add caller'), 'Add caller', async (form) => {
    await shows(form, /Your API key covers shop-\*/);
    expect(await form.locator('.checks b').allInnerTexts()).toEqual(['sign', 'read']);
    await fill(form, {
      'Name (required)': 'shop-orders',
      On: 'issuers/shop-*',
      Description: 'Takes orders',
      Labels: 'team=shop',
    });
    await form.getByRole('checkbox', { name: /^sign/ }).check();
    await field(form, 'Limit what it may sign').check();
    await fill(form, { Subjects: 'orders', Audiences: 'billing\nmail-*', 'Longest lifetime': '5m' });
    await expectAccessible(page);
    await expectAllInView(page);
  });
  await button(dialog, 'Done').click();
  expect((await node.api.get('/v1/callers/shop-orders')).grants).toEqual([
    {
      actions: ['sign'],
      on: 'issuers/shop-*',
      where: { subject: ['orders'], audience: ['billing', 'mail-*'], ttlSeconds: 300 },
    },
  ]);
  await listed(page, ['shop-orders']);
  await shows(
    page.locator('tbody'),
    /Takes orders\s+team=shop[^]*starts with "shop-"[^]*subject must be "orders"[^]*at most 5m/,
  );
  await expectAccessible(page);
  await expectAllInView(page);
  await fill(page, { 'Filter by label': 'team=mail' });
  await shows(page.locator('main'), /No callers match/);

  await page.goto(`${node.url}/console/issuers/shop-api/access`);
  await shows(page.getByRole('row', { name: /^shop-orders/ }), /sign, within limits/);
  await shows(page.getByRole('row', { name: /^shop-wide/ }), /see the secret/);

  await link(page, 'Callers').click();
  await through(page, button(page, 'Delete shop-orders'), 'Delete caller');
  await listed(page, []);
});

test("a team's auditor sees its entries, and an auditor of everything also the chain, callers and nodes", async () => {
  await addPortal(node.api, { name: 'mail-de' });
  await addPortal(node.api, { name: 'other' });
  const team = await openConsole(
    node,
    '/portals/mail-de',
    await addCaller(node.api, ['audit'], '*/mail-*').then(({ apiKey }) => ({ apiKey })),
  );
  await link(team, 'History').waitFor();
  expect(await sections(team)).toEqual(['Overview', 'Audit log']);
  await link(team, 'Audit log').click();
  await shows(card(team, 'Entries'), /portals\/mail-de/);
  expect(await team.locator('main').innerText()).not.toMatch(/portals\/other|Chain/);

  const { apiKey, name } = await addCaller(node.api, ['audit']);
  const page = await openConsole(node, '/audit', { apiKey });
  await shows(card(page, 'Chain'), /chain holds/);
  await link(page, 'Callers').click();
  await shows(page.locator('tbody'), name);
  expect(await page.getByRole('button').allInnerTexts()).toEqual(['Sign out']);
  await link(page, 'Service').click();
  await shows(card(page, 'Nodes'), /this node/);
  expect(await page.locator('h2').allInnerTexts()).toEqual(['Nodes']);
});

test('under a prefix, a component is registered with labels and no site, found by a label, and signed for', async () => {
  await addComponent(node.api, { name: 'web-plain' });
  await addComponent(node.api, { name: 'theirs', labels: { team: 'web' } });
  const { apiKey } = await addCaller(node.api, ['manage', 'sign'], '*/web-*');
  const page = await openConsole(node, '/', { apiKey });
  await link(page, 'Register component').click();
  await shows(page.locator('form'), /Your API key covers web-\*/);
  await fill(page, {
    'Name (required)': 'web-map',
    'Render URL (required)': COMPONENT.renderUrl,
    'Settings URL (required)': COMPONENT.settingsUrl,
    Description: 'The <b>map</b>',
    Labels: 'team=web\ntier=a&b',
  });
  await button(page, 'Register').click();
  await link(page, 'Open web-map').click();
  await shows(page.locator('main'), /The <b>map<\/b>/);
  expect(await node.api.get('/v1/components/web-map')).toMatchObject({
    siteDomain: '',
    labels: { team: 'web', tier: 'a&b' },
  });

  await link(page, 'Instances').click();
  await button(page, 'Provision').click();
  expect(await page.locator('dialog label').allInnerTexts()).toEqual([
    'Site domain (required)',
    'Entitlements',
    'Instance ID',
  ]);
  await fill(page, { 'Site domain (required)': 'a.example.com' });
  await button(page.getByRole('dialog'), 'Provision').click();
  await button(page, 'Done').click();

  await link(page, 'tier=a&b').click();
  await card(page, 'Owners').waitFor();
  await listed(page, ['web-map']);
  await fill(page, { 'Filter by label': '' });
  await listed(page, ['web-map', 'web-plain']);

  await node.api.post('/v1/components/web-map/keys', {});
  await page.reload();
  await shows(card(page, 'Needs attention'), /components\/web-map[^]*team=web/);

  await page.goto(`${node.url}/console/calculator?name=web-map`);
  await field(page, 'Site domain').first().fill('a.example.com');
  await button(page, 'Sign').click();
  await shows(page.locator('main'), /widgets\.example\.com\/render\?/);
});
