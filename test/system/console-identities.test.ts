import { expect, test } from 'vitest';
import {
  button,
  consoleForFile,
  expectAccessible,
  expectAllInView,
  field,
  fill,
  shows,
  through,
} from '../support/console.js';
import { nodeForTest } from '../support/node.js';
import { programProvider, trusting } from '../support/providers.js';

const openConsole = consoleForFile();

test("a caller's identities are edited, and neither another edit nor a colleague's drops one", async () => {
  const clock = { now: Date.now };
  const ci = await programProvider(clock);
  const node = await nodeForTest({ clock, env: trusting(ci) });
  const page = await openConsole(node, '/callers', { viewport: { width: 390, height: 800 } });
  const stored = async () => {
    const { identities, hasApiKey } = await node.api.get('/v1/callers/web');
    return { identities, hasApiKey };
  };
  const dialog = await through(page, button(page, 'Add caller'), 'Add caller', async (form) => {
    await form.getByRole('checkbox', { name: /^verify/ }).check();
    await button(form, 'Add an identity').click();
    await button(form, 'Add a claim').click();
    await fill(form, {
      'Name (required)': 'web',
      On: '*',
      Provider: 'ci',
      'Claim 1': 'sub',
      'Patterns of claim 1': 'web\n shop-* \n',
      'Claim 2': 'sub',
      'Patterns of claim 2': 'main',
    });
    await field(form, 'No lasting key').check();
    await expectAccessible(page);
    await expectAllInView(page);
  });
  await shows(dialog.getByRole('alert'), /names sub twice/);
  await fill(dialog, { 'Claim 2': 'ref' });
  await button(dialog, 'Add caller').click();
  await dialog.waitFor({ state: 'detached' });
  const own = { provider: 'ci', claims: { sub: ['web', 'shop-*'], ref: ['main'] } };
  expect(await stored()).toEqual({ identities: [own], hasApiKey: false });
  await shows(
    page.locator('tbody'),
    /whoever ci vouches for with .*sub "web" or "shop-\*"[^]*No lasting key/,
  );

  const { apiKey } = await node.api.post('/v1/login', {
    caller: 'web',
    token: await ci.token({ ref: 'main' }),
  });
  const whoami = () => node.api.as(apiKey).outcome('GET', '/v1/whoami');
  await through(page, button(page, 'Edit web'), 'Save', (form) => fill(form, { Description: 'The shop' }));
  await dialog.waitFor({ state: 'detached' });
  expect([await stored(), await whoami()]).toEqual([{ identities: [own], hasApiKey: false }, '200']);
  await through(page, button(page, 'End logins web'), 'End logins');
  await shows(dialog, /Its logins have ended/);
  expect(await field(dialog, 'API key').count()).toBe(0);
  await button(dialog, 'Done').click();
  expect(await whoami()).toBe('401 unauthorized');

  const theirs = { provider: 'ci', claims: { sub: ['batch'] } };
  await through(page, button(page, 'Edit web'), 'Save', async (form) => {
    await form.locator('textarea', { hasText: 'main' }).fill('release');
    await node.api.patch('/v1/callers/web', { identities: [own, theirs] });
  });
  await shows(dialog.getByRole('alert'), /Identities was[^]*"batch"/);
  await button(dialog, 'Save').click();
  await dialog.waitFor({ state: 'detached' });
  expect(await stored()).toEqual({
    identities: [theirs, { provider: 'ci', claims: { ...own.claims, ref: ['release'] } }],
    hasApiKey: false,
  });
});
