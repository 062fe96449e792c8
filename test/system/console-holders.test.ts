import { expect, test } from 'vitest';
import {
  button,
  card,
  consoleForFile,
  expectAccessible,
  expectAllInView,
  field,
  fill,
  shows,
  through,
} from '../support/console.js';
import { holdersOf, program } from '../support/holders.js';
import { nodeForFile } from '../support/node.js';
import { addApplication, addCaller, addComponent, addPortal } from '../support/owners.js';

const node = nodeForFile({ clock: { now: Date.now } });
const openConsole = consoleForFile();

const row = (page, name) => card(page, 'Holders').getByRole('row').filter({ hasText: name });
const step = (page, name) => page.getByRole('listitem').filter({ has: page.getByRole('heading', { name }) });
const closed = (dialog) => dialog.waitFor({ state: 'detached' });
const agentOf = async (owner, fields = {}) =>
  program((await addCaller(node.api, ['hold'], owner.label)).api, owner, fields).level();

async function declared(add, fields = {}) {
  const owner = await add(node.api, fields);
  await node.api.put(`${owner.path}/holders/partner`, {});
  return owner;
}

test('a rotation is one step, and the hand-over ticks itself when a program confirms', async () => {
  const forms = await addApplication(node.api);
  const agent = await agentOf(forms, { signs: true, leaseSeconds: 900 });
  const page = await openConsole(node, `/${forms.label}`);
  await shows(row(page, 'agent'), /Synced by caller-\d+, verifies and signs\s+✓ signs[^]*lease 15m/);
  expect(await row(page, 'agent').getByRole('button').allInnerTexts()).toEqual([
    expect.stringMatching(/^Remove/),
  ]);

  const dialog = await through(page, button(page, 'Start rotation'), 'Start rotation');
  await shows(dialog, 'once these holders have it: agent');
  await button(dialog, 'Done').click();
  await shows(page.locator('[aria-current=step]'), /Hand over[^]*0 of 1. Waiting for agent/);
  await shows(row(page, 'agent'), /behind[^]*✓ signs\s+lacks/);
  await expectAccessible(page);

  await agent.level();
  await shows(step(page, 'Hand over'), /\(done\)[^]*1 of 1/);
  await shows(card(page, 'Keys'), /Key 2\s+primary/);
  await agent.level();
  await shows(row(page, 'agent'), /✓ has\s+✓ signs/);
  await shows(card(page, 'Holders'), '1 holder, none behind');
});

test('a holder is declared, edited, waited for, confirmed and removed', async () => {
  const widget = await addComponent(node.api);
  const page = await openConsole(node, `/${widget.label}`);
  const declare = (values) =>
    through(page, button(page, 'Declare holder'), 'Declare holder', async (dialog) => {
      await fill(dialog, values);
      await field(dialog, 'It signs tokens with the primary').check();
    });
  await closed(await declare({ 'Name (required)': 'partner', Note: '<b>Ask Ada</b>' }));
  await shows(row(page, 'partner'), '<b>Ask Ada</b>');
  const twice = await declare({ 'Name (required)': 'partner', Note: 'another' });
  await shows(twice.getByRole('alert'), 'There is a holder partner already');
  await button(twice, 'Cancel').click();
  await closed(await through(page, button(page, 'Edit partner'), 'Save', (form) => fill(form, { Note: '' })));
  expect(await holdersOf(node.api, widget)).toMatchObject([
    { note: null, verifies: true, has: [1], signsWith: 1 },
  ]);

  await button(await through(page, button(page, 'Only stage a key'), 'Stage key'), 'Done').click();
  const pending = await through(page, button(card(page, 'Rotation'), 'Promote key 2'), 'Promote key 2');
  await shows(pending, 'Keyloft promotes it once these holders have it: partner.');
  await button(pending, 'Done').click();
  expect(await widget.states()).toEqual(['primary', 'staged']);
  const confirmed = await through(page, button(page, 'Confirm partner'), 'Confirm', async (dialog) => {
    await expectAccessible(page);
    await dialog.getByRole('checkbox', { name: 'Key 2' }).check();
  });
  await shows(confirmed, 'Key 2 is promoted');
  await button(confirmed, 'Done').click();

  await closed(
    await through(page, button(card(page, 'Rotation'), 'Disable key 1'), 'Disable key 1', async (dialog) => {
      await shows(dialog, /still sign with key 1.*: partner/);
      await field(dialog, 'Go ahead although holders need it').check();
    }),
  );
  await shows(row(page, 'partner'), 'key 1, disabled, signs');
  await closed(await through(page, button(page, 'Remove partner'), 'Remove holder'));
  await shows(step(page, 'Hand over'), 'knows of no holder');
  expect(await holdersOf(node.api, widget)).toEqual([]);
});

test("an open dialog undoes neither a colleague's confirmation nor a removal", async () => {
  const widget = await declared(addComponent);
  await node.api.post(`${widget.path}/keys`);
  const page = await openConsole(node, `/${widget.label}`);
  const stale = await through(page, button(page, 'Confirm partner'), 'Confirm', () =>
    node.api.post(`${widget.path}/holders/partner/confirm`, { has: [1, 2], signsWith: 2 }),
  );
  await shows(stale.getByRole('alert'), 'partner has keys 1 and 2, and signs with key 2');
  expect(await holdersOf(node.api, widget)).toMatchObject([{ has: [1, 2], signsWith: 2 }]);
  await button(stale, 'Cancel').click();

  const gone = await through(page, button(page, 'Edit partner'), 'Save', () =>
    node.api.delete(`${widget.path}/holders/partner`),
  );
  await shows(gone.getByRole('alert'), 'has been removed meanwhile');
  expect(await holdersOf(node.api, widget)).toEqual([]);
});

test("a promotion takes a time in the person's zone, and force for the true reason", async () => {
  const shop = await declared(addPortal);
  await node.api.post(`${shop.path}/keys`);
  const page = await openConsole(node, `/${shop.label}`, { timezoneId: 'Europe/Berlin' });
  await button(card(page, 'Rotation'), 'Promote key 2').click();
  const dialog = page.getByRole('dialog');
  await shows(dialog, /would refuse its tokens: partner[^]*Europe\/Berlin/);
  await field(dialog, 'Go ahead although holders lack it').check();
  for (const [time, answer] of [
    ['2020-07-01T12:00', 'has passed'],
    ['2080-03-31T02:30', 'skip 2080-03-31 02:30'],
    ['2080-07-01T12:00', 'Keyloft promotes it at 2080-07-01 10:00:00 UTC'],
  ]) {
    await fill(dialog, { 'Promote at': time });
    await button(dialog, 'Promote key 2').click();
    await shows(dialog, answer);
  }
  expect((await node.api.get(`${shop.path}/keys`)).items[1]).toMatchObject({
    promoteAt: '2080-07-01T10:00:00.000Z',
    waitingFor: [],
  });
  await shows(step(page, 'Promote'), '2080-07-01 10:00:00 UTC');
});

test("a leak's answer names who still has the leaked keys", async () => {
  const widget = await declared(addComponent);
  const page = await openConsole(node, `/${widget.label}`);
  const dialog = await through(page, button(page, 'Secret leaked?'), 'Replace and refuse old tokens');
  await shows(dialog, /still have the leaked keys.*: partner/);
  await button(dialog, 'Done').click();
  await shows(row(page, 'partner'), /key 1, leaked\s+lacks/);
});

test('a program that is ahead of Keyloft is accepted', async () => {
  const forms = await addApplication(node.api);
  const agent = await agentOf(forms);
  await node.api.delete(forms.path);
  await addApplication(node.api, { name: forms.name });
  expect(await agent.outcome()).toBe('409 history_lost');
  const page = await openConsole(node, `/${forms.label}`);
  await shows(row(page, 'agent'), /ahead[^]*no longer knows/);
  await closed(await through(page, button(page, 'Accept agent'), "Accept Keyloft's keys"));
  expect(await agent.outcome()).toBe('200');
});

test('of 1,000 holders those that are behind come first, on a phone too', async () => {
  const widget = await declared(addComponent);
  await node.api.post(`${widget.path}/keys`);
  await node.sql(
    `INSERT INTO holders SELECT copy.* FROM holders JOIN owners ON owners.id = owner_id, generate_series(1, 999) AS n,
     jsonb_populate_record(holders, jsonb_build_object('name', lpad(n::text, 63, 'a'), 'has', '{1,2}')) AS copy
     WHERE owners.name = $1`,
    [widget.name],
  );
  const page = await openConsole(node, `/${widget.label}`, { viewport: { width: 390, height: 800 } });
  const grid = card(page, 'Holders');
  await shows(grid, /1,000 holders, 1 behind[^]*Page 1 of 100/);
  await shows(grid.locator('tbody tr').first(), /^partner/);
  await expectAllInView(page);
  await button(grid, 'Next').click();
  await shows(grid, 'Page 2 of 100');
  expect(await row(page, 'partner').count()).toBe(0);
  await fill(grid, { 'Search holders': 'A999' });
  await expect
    .poll(() => grid.locator('tbody tr').allInnerTexts())
    .toEqual([expect.stringContaining('a999')]);
});

test('registering offers to declare the other side, and shows the secret even if that fails', async () => {
  const page = await openConsole(node, '/register/portals');
  const main = page.getByRole('main');
  await fill(page, { 'Name (required)': 'shop', 'Portal ID (required)': '7', 'Secret to import': 'issued' });
  await button(page, 'Register').click();
  await shows(main, 'The holder oxomi is declared');
  expect(await holdersOf(node.api, { path: '/v1/portals/shop' })).toMatchObject([
    { name: 'oxomi', has: [1] },
  ]);

  await page.goto(`${node.url}/console/register/applications`);
  await fill(page, { 'Name (required)': 'mail' });
  await button(page, 'Register').click();
  await shows(field(page, 'Sync command'), 'keyloft sync applications/mail --to');
  expect(await holdersOf(node.api, { path: '/v1/applications/mail' })).toEqual([]);

  await page.goto(`${node.url}/console/register/webhooks`);
  await page.route('**/holders/*', (route) => route.abort());
  await fill(page, { 'Name (required)': 'orders' });
  await field(page, 'Declare the receiver as a holder').check();
  await button(page, 'Register').click();
  await shows(page.getByRole('alert'), 'declaring the holder receiver failed');
  expect(await field(page, 'Secret').innerText()).toBe(
    (await node.api.post('/v1/webhooks/orders/keys/1/reveal')).secret,
  );
  await page.unroute('**/holders/*');
  await button(page, 'Try again').click();
  await shows(main, 'The holder receiver is declared');
});

test('the grant editor gives rotate, and such a caller sees only what it can use', async () => {
  const widget = await declared(addComponent);
  await node.api.post(`${widget.path}/rotate`, { disableOthers: true });
  const shop = await declared(addPortal, { secret: 'the one that OXOMI issued' });
  const admin = await openConsole(node, '/callers');
  const created = await through(admin, button(admin, 'Add caller'), 'Add caller', async (dialog) => {
    await shows(dialog, /hold .*as strong as reveal/);
    await fill(dialog, { 'Name (required)': 'on-call', On: '*' });
    await dialog.getByRole('checkbox', { name: /^rotate/ }).check();
  });
  const apiKey = await field(created, 'API key').innerText();
  const controls = async (page) => {
    await card(page, 'Holders').waitFor();
    const names = await page.locator('main button[aria-haspopup]').allTextContents();
    return names.sort();
  };

  const page = await openConsole(node, `/${shop.label}`, { apiKey });
  expect(await controls(page)).toEqual(['Confirm partner']);
  await shows(step(page, 'Stage'), 'needs the action manage');
  await page.goto(`${node.url}/console/${widget.label}`);
  expect(await controls(page)).toEqual([
    'Confirm partner',
    'Only stage a key',
    'Secret leaked?',
    'Start rotation',
  ]);
  const dialog = await through(page, button(page, 'Start rotation'), 'Start rotation', async (form) => {
    await shows(form, 'Keyloft generates the secret');
    expect(await field(form, 'Secret to import').count()).toBe(0);
  });
  await shows(dialog, 'Key 3 is staged');
  expect(await field(dialog, 'Secret').count()).toBe(0);

  const reader = await addCaller(node.api, ['read']);
  expect(await controls(await openConsole(node, `/${widget.label}`, { apiKey: reader.apiKey }))).toEqual([]);
});

test('a leak can be answered while the holders fail to load, and nothing says that there are none', async () => {
  const widget = await declared(addComponent);
  const page = await openConsole(node);
  await page.route('**/holders?*', (route) => route.abort());
  await page.goto(`${node.url}/console/${widget.label}`);
  await shows(page.getByRole('alert'), 'The holders could not be loaded');
  expect(await card(page, 'Rotation').innerText()).not.toContain('no holder');
  await shows(
    await through(page, button(page, 'Secret leaked?'), 'Replace and refuse old tokens'),
    'partner',
  );
});

test('rotate alone is not offered a generated key that the other side cannot know', async () => {
  const shop = await declared(addPortal, { secret: 'the one that OXOMI issued' });
  await node.api.post(`${shop.path}/rotate`);
  const { apiKey } = await addCaller(node.api, ['rotate']);
  const page = await openConsole(node, `/${shop.label}`, { apiKey });
  await shows(step(page, 'Promote'), 'knows only the imported key 1');
  expect(await button(page, 'Promote key 2').count()).toBe(0);
  await button(page, 'Confirm partner').click();
  expect(await page.getByRole('checkbox', { name: 'Key 2' }).isDisabled()).toBe(true);
});
