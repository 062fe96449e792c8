import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { browserForFile } from '../support/browser.js';
import { button, card, expectAccessible, expectAllInView, field, link, shows } from '../support/console.js';
import { nodeForTest } from '../support/node.js';
import { addComponent } from '../support/owners.js';
import { peopleProvider, trusting } from '../support/providers.js';

const openPage = browserForFile();

const person = (name, ...groups) => ({ email: `${name}@example.com`, email_verified: true, groups });
const PEOPLE = {
  ada: person('ada', 'shop'),
  bob: person('bob', 'news'),
  cy: person('cy', 'shop', 'news'),
  dee: person('dee', '<b>guests</b>'),
};

async function serving(handler) {
  const server = createServer(handler);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return server.address().port;
}

/** A proxy with a prefix. With two nodes, the second finishes each sign-in that the first has started. */
async function installation(prefix = '', count = 1) {
  const nodes = [];
  const port = await serving((incoming, response) => {
    const { url, method, headers } = incoming;
    if (!url.startsWith(`${prefix}/`)) return response.writeHead(404).end();
    const node = nodes.at(url.endsWith('/finish') ? -1 : 0);
    const passed = request(node.url + url.slice(prefix.length), { method, headers, agent: false }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(passed.on('error', () => response.destroy()));
  });
  const base = `http://127.0.0.1:${port}${prefix}`;
  const staff = await peopleProvider(base, PEOPLE);
  const options = { clock: { now: Date.now }, env: { ...trusting(staff), KEYLOFT_PUBLIC_URL: base } };
  while (nodes.length < count) nodes.push(await nodeForTest({ ...options, database: nodes[0]?.database }));
  const [{ api }] = nodes;
  for (const team of ['shop', 'news']) {
    await addComponent(api, { name: `${team}-map` });
    await api.post('/v1/callers', {
      name: team,
      apiKey: false,
      grants: [{ actions: ['manage', 'audit'], on: `*/${team}-*` }],
      identities: [{ provider: 'staff', claims: { groups: [team] } }],
    });
  }
  return { api, home: `${base}/console` };
}

async function open(url, options?) {
  const page = await openPage(options);
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  onTestFinished(() => void expect(faults).toEqual([]));
  // The provider's pages link to web fonts.
  await page.route(
    ({ hostname }) => hostname !== '127.0.0.1',
    (route) => route.abort(),
  );
  await page.goto(url);
  return page;
}

async function atProvider(page, name) {
  await page.locator('[name=login]').fill(name);
  await page.locator('[name=password]').fill('any');
  await button(page, 'Sign-in').click();
  await button(page, 'Continue').click();
}

const start = (page) => button(page, 'Sign in with staff').click();

async function signIn(url, name, options?) {
  const page = await open(url, options);
  await start(page);
  await atProvider(page, name);
  return page;
}

/** Changes what Keyloft answers to the next start. */
const alterStart = (page, alter) =>
  page.route(
    '**/v1/login/start',
    async (route) => route.fulfill({ json: alter(await (await route.fetch()).json()) }),
    { times: 1 },
  );

const stored = (page) => page.evaluate('Object.keys(sessionStorage)');

test('under a prefix and on two nodes, two people see their own owners, and the audit log names each', async () => {
  const { api, home } = await installation('/keyloft', 2);
  for (const [name, team] of [
    ['ada', 'shop'],
    ['bob', 'news'],
  ]) {
    const asked = `${home}/components/${team}-map?from=mail#keys`;
    const page = await signIn(asked, name);
    await shows(page.locator('header'), `${name}@example.com as ${team}`);
    expect([page.url(), await stored(page)]).toEqual([asked, ['keyloft.apiKey/keyloft']]);
    await button(card(page, 'Rotation'), 'Stage key').click();
    await button(page.getByRole('dialog'), 'Stage key').click();
    await button(page, 'Done').click();
    expect((await api.get(`/v1/audit?caller=${team}&order=desc`)).items[0]).toMatchObject({
      target: `components/${team}-map`,
      subject: `staff:${name}`,
      email: `${name}@example.com`,
    });
    await link(page, 'Overview').click();
    await expect.poll(() => page.locator('tbody td:first-child a').allInnerTexts()).toEqual([`${team}-map`]);
    await link(page, 'Audit log').click();
    await shows(page.locator('tbody tr').first(), new RegExp(`${name}@example.com.*staff:${name}`));
  }
  expect(await api.get('/v1/audit/verify')).toMatchObject({ valid: true });
});

test('someone picks one of several callers, and comes back to the same page after the key has ended', async () => {
  const { api, home } = await installation();
  const page = await signIn(`${home}/audit`, 'cy');
  await button(page, 'Go on as news').click();
  await shows(page.locator('header'), 'cy@example.com as news');
  await api.post('/v1/callers/news/rotate', {});
  // Coming back to the tab makes the page load afresh.
  await page.evaluate("dispatchEvent(new Event('visibilitychange'))");
  await shows(page.getByRole('alert'), /^Your sign-in has ended\./);

  await start(page);
  await button(page, 'Go on as shop').click();
  await shows(page.locator('h1'), 'Audit log');
  await api.post('/v1/callers/shop/rotate', {});
  await page.reload();
  await shows(page.getByRole('alert'), /Your sign-in has ended/);
  expect([page.url(), await stored(page)]).toEqual([`${home}/audit`, []]);
});

test('someone who matches no caller is told what to ask for', async () => {
  const { home } = await installation();
  const page = await signIn(home, 'dee', { viewport: { width: 390, height: 800 } });
  await button(page, 'Back to sign-in').waitFor();
  await shows(
    page.locator('main'),
    /match no caller[^]*Ask an admin[^]*staff:dee[^]*groups\s+\["<b>guests<\/b>"]/,
  );
  expect(await stored(page)).toEqual([]);
  await expectAccessible(page);
  await expectAllInView(page);
});

test("a provider's error is text, and a wrong state or nonce, a replayed code and a foreign return address are refused", async () => {
  const { api, home } = await installation('/keyloft');
  const page = await open(`${home}/audit`);
  const refused = async (words) => {
    await shows(page.getByRole('alert'), words);
    expect([page.url(), await stored(page)]).toEqual([`${home}/audit`, []]);
  };
  const returnWith = async (query) => {
    await alterStart(page, (started) => ({
      ...started,
      url: `${home}/login?${query}&state=${started.state}`,
    }));
    await start(page);
  };
  const withOther = (name) => (started) => ({
    ...started,
    url: started.url.replace(new RegExp(`${name}=[\\w-]+`), `${name}=other`),
  });

  await returnWith('error=access_denied&error_description=<b>No</b>');
  await refused('It said: access_denied: <b>No</b>');

  await alterStart(page, withOther('state'));
  await start(page);
  await atProvider(page, 'ada');
  await refused(/belongs to no sign-in/);

  await alterStart(page, withOther('nonce'));
  await start(page);
  await refused(/The login was refused/);

  const finish = page.waitForRequest('**/v1/login/finish');
  await start(page);
  const { flow, answer } = (await finish).postDataJSON();
  await button(page, 'Sign out').click();
  const state = new URLSearchParams(answer).get('state');
  await alterStart(page, () => ({ flow, state, url: `${home}/login?${answer}` }));
  await start(page);
  await refused(/The login was refused/);
  expect((await api.get('/v1/failures')).items).toMatchObject([{ code: 'sign_in_failed', count: 3 }]);

  for (const foreign of ['//127.0.0.1:1/keyloft/console/audit', `${home}/../docs`]) {
    const { url, ...started } = await api.as(null).post('/v1/login/start', { provider: 'staff' });
    await page.evaluate(
      (pending) => sessionStorage.setItem('keyloft.signOn/keyloft', pending),
      JSON.stringify({ ...started, page: foreign }),
    );
    await page.context().clearCookies();
    await page.goto(url);
    await atProvider(page, 'ada');
    await button(page, 'Sign out').click();
    expect(page.url()).toBe(home);
  }
});

test("a command line's answer goes to its port, or is shown for copying, and is not used up", async () => {
  const { api, home } = await installation('/keyloft');
  const anyone = api.as(null);
  const finished = (flow, answer) => anyone.post('/v1/login/finish', { flow, answer });
  const port = await serving((_, response) => response.end('Back to the terminal'));
  const listening = await anyone.post('/v1/login/start', { provider: 'staff', port });
  const page = await open(listening.url);
  await atProvider(page, 'ada');
  await page.getByRole('button', { name: 'Sign the terminal in' }).click();
  await page.waitForURL(`http://127.0.0.1:${port}/callback?*`);
  expect(await finished(listening.flow, new URL(page.url()).search.slice(1))).toMatchObject({
    subject: 'staff:ada',
  });

  const pasting = await anyone.post('/v1/login/start', { provider: 'staff', port: 0 });
  await page.goto(pasting.url);
  const answer = await field(page, 'Answer for your terminal').innerText();
  await shows(page.locator('main'), /that you started yourself\. Never send it to anyone/);
  expect(page.url()).toBe(home);
  expect(await finished(pasting.flow, answer)).toMatchObject({ subject: 'staff:ada' });

  await page.goto(`${home}/login?state=s.cli.0&code=;id$(id)&;reboot`);
  expect(await field(page, 'Answer for your terminal').innerText()).toBe(
    'state=s.cli.0&code=%3Bid%24%28id%29',
  );

  await page.route(
    ({ pathname }) => pathname === '/callback',
    (route) => route.abort(),
  );
  for (const [end, words] of [
    ['1023', /never uses/],
    ['65536', /never uses/],
    [`${port}x`, /belongs to no sign-in/],
  ]) {
    await page.goto(`${home}/login?code=c&state=s.cli.${end}`);
    await shows(page.getByRole('alert'), words);
  }
});
