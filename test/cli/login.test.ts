import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { browserOf, webAddress } from '../../src/cli/login/browser.js';
import { LoginFile } from '../../src/cli/login/saved-login.js';
import { signIn } from '../../src/cli/login/sign-in.js';
import { Keyloft } from '../../src/client/index.js';
import { ADMIN_KEY } from '../support/api.js';
import { HOUR, nodeForTest } from '../support/node.js';
import { keyloft, launch, MAIN, scratchFolder } from '../support/processes.js';
import { peopleProvider, signInAt, trusting } from '../support/providers.js';

const PUBLIC_URL = 'http://127.0.0.1:1';
const PEOPLE = {
  ada: { email: 'ada@example.com', email_verified: true, groups: ['shop'] },
  bob: { groups: ['shop', 'news'] },
  eve: { groups: ['guests\u001b[2J'] },
};
const PATIENT = { timeout: 20_000 };

async function staffed() {
  const staff = await peopleProvider(PUBLIC_URL, PEOPLE);
  const clock = { ahead: 0, now: () => Date.now() + clock.ahead };
  const node = await nodeForTest({ clock, env: { ...trusting(staff), KEYLOFT_PUBLIC_URL: PUBLIC_URL } });
  for (const name of ['shop', 'news'])
    await node.api.post('/v1/callers', {
      name,
      apiKey: false,
      grants: [{ actions: ['read'], on: '*' }],
      identities: [{ provider: 'staff', claims: { groups: [name] } }],
    });
  const home = scratchFolder();
  const usual = { KEYLOFT_URL: node.url, HOME: home, KEYLOFT_DATA_DIR: home };
  const run = (command, env = {}) => keyloft(command.split(' '), { ...usual, ...env }).ended;
  const begin = async (flags, env = {}) => {
    const started = keyloft(['login', ...flags], { ...usual, ...env }, { input: null });
    await expect.poll(() => started.output.stderr, PATIENT).toMatch(/^http.*\n/m);
    return { ...started, url: /^http.*/m.exec(started.output.stderr)[0] };
  };
  const paste = async (person, flags = [], env = {}) => {
    const { child, url, ended } = await begin(flags, env);
    child.stdin.write(`${await signInAt(url, person)}\n`);
    return ended;
  };
  const folder = join(home, '.config/keyloft/logins');
  const saved = () => (existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : []);
  return { node, clock, home, folder, saved, run, begin, paste };
}

const portOf = (url) => new URL(url).searchParams.get('state').split('.cli.')[1];

test('a login through the browser is saved privately, comes before the admin key, ends, and is removed', async () => {
  const { clock, home, folder, saved, run, begin } = await staffed();
  const BROWSER = join(home, 'a browser');
  writeFileSync(BROWSER, '#!/bin/sh\nprintf %s "$1" > "$HOME/opened"\n', { mode: 0o700 });
  const { url, ended } = await begin([], { BROWSER });
  await expect.poll(() => readFileSync(join(home, 'opened'), 'utf8'), PATIENT).toBe(url);
  const call = async (path) => (await fetch(`http://127.0.0.1:${portOf(url)}${path}`)).status;
  const answer = await signInAt(url, 'ada');
  expect([await call('/callback?code=a&state=b'), await call(`/other?${answer}`)]).toEqual([400, 400]);
  expect(await call(`/callback?${answer}`)).toBe(200);
  const result = await ended;
  expect(result).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('as shop (ada@example.com, staff:ada)'),
  });
  expect(JSON.stringify(result)).not.toContain('klk_');
  expect([folder, ...saved()].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600]);

  const local = { KEYLOFT_ADMIN_KEY: ADMIN_KEY };
  expect((await run('whoami', local)).stdout).toMatch(
    /Caller +shop\n.*staff:ada\nE-mail +ada@.*\nLogin ends/,
  );
  expect((await run('whoami', { KEYLOFT_API_KEY: ADMIN_KEY })).stdout).toMatch(/Caller +admin/);
  clock.ahead = 9 * HOUR;
  expect(await run('whoami', local)).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('has ended. Run "keyloft login"'),
  });
  expect(await run('logout')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('stay valid until'),
  });
  expect(await run('logout')).toMatchObject({ status: 0, stdout: expect.stringContaining('no login') });
  expect(saved()).toEqual([]);
  expect((await run('whoami', local)).stdout).toMatch(/Caller +admin/);
});

test('without a browser the answer is pasted, also as a URL, and a wrong one is asked for again', async () => {
  const { begin } = await staffed();
  const { child, url, ended } = await begin(['--no-browser', '--caller', 'news', '--json'], {
    BROWSER: 'false',
  });
  expect(portOf(url)).toBe('0');
  child.stdin.write(`code=a&state=b\n ${PUBLIC_URL}/console/login?${await signInAt(url, 'bob')}#top \n`);
  const { status, stdout, stderr } = await ended;
  expect([status, stderr]).toEqual([0, expect.stringContaining('not the answer to this sign-in')]);
  expect(JSON.parse(stdout)).toEqual({ caller: 'news', subject: 'staff:bob', expiresAt: expect.any(String) });
});

test('at a terminal, a person pastes the answer and then picks a caller', async () => {
  const { node, home } = await staffed();
  const { child, output, ended } = launch('script', ['-qec', `node '${MAIN}' login`, '/dev/null'], {
    env: { KEYLOFT_URL: node.url, HOME: home, TERM: 'xterm' },
    input: null,
  });
  const shows = (text) => expect.poll(() => output.stdout, PATIENT).toContain(text);
  await shows('Paste');
  // Longer than a line that the terminal itself would take.
  child.stdin.write(
    `more=${'a'.repeat(5000)}&${await signInAt(/^http\S*/m.exec(output.stdout)[0], 'bob')}\r`,
  );
  await shows('Which caller (news, shop)?');
  child.stdin.write('other\r');
  await shows('other\r\nWhich caller');
  child.stdin.write('shop\r');
  expect(await ended).toMatchObject({ status: 0, stdout: expect.stringContaining('as shop (staff:bob)') });
});

test('several callers, none, a refusal by the provider and --explain each say so, and save nothing', async () => {
  const { paste, begin, saved } = await staffed();
  expect(await paste('bob')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--caller with one of: news, shop'),
  });
  expect(await paste('eve')).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(/no caller matches[^]*\["guests\\u001b\[2J"\][^]*--add-identity staff:/),
  });
  const explained = await paste('ada', ['--explain', '--provider', 'staff'], { KEYLOFT_API_KEY: ADMIN_KEY });
  expect(explained.stdout).toMatch(
    /shop matches\.\nnews does not match.*is \["shop"\], and must match \["news"\]/,
  );
  expect(JSON.stringify(explained)).not.toContain('klk_');
  const { child, url, ended } = await begin([]);
  child.stdin.write(`error=access_denied&state=${new URL(url).searchParams.get('state')}\n`);
  expect(await ended).toMatchObject({ status: 3, stderr: expect.stringContaining('(access_denied)') });
  expect(saved()).toEqual([]);
});

test('a sign-in that nobody finishes ends, and closes its port', async () => {
  const { node } = await staffed();
  vi.stubEnv('BROWSER', 'true');
  const said = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => (vi.unstubAllEnvs(), said.mockRestore()));
  await expect(signIn(new Keyloft({ url: node.url }), {}, 20)).rejects.toThrow(/within ten minutes/);
  const [url] = /^http.*/m.exec(said.mock.calls.join('\n'));
  await expect(fetch(`http://127.0.0.1:${portOf(url)}/`)).rejects.toMatchObject({
    cause: { code: 'ECONNREFUSED' },
  });
});

test('a login belongs to the URLs that it was made for', async () => {
  const env = { XDG_CONFIG_HOME: scratchFolder() };
  const login = { apiKey: 'klk_a', caller: 'shop', expiresAt: '2030-01-01T00:00:00Z' };
  const at = (...urls) => new LoginFile(env, urls);
  await at('https://a.example/k').save(login);
  expect(await at('https://A.example:443/k/').read()).toEqual(login);
  for (const urls of [
    ['http://a.example/k'],
    ['https://a.example'],
    ['https://a.example/k', 'https://b.example'],
  ])
    expect(await at(...urls).read()).toBeUndefined();
  writeFileSync(await at('https://a.example/k').prepare(), '{"apiKey": "klk_a');
  await expect(at('https://a.example/k').read()).rejects.toThrow(/^(?!.*klk_).*Run "keyloft login"/);
  await expect(new LoginFile({ XDG_CONFIG_HOME: 'here' }, []).prepare()).rejects.toThrow(/full path/);
});

test('a browser is used only where the person would see it, and only for a web address', () => {
  expect([
    browserOf({}, 'linux'),
    browserOf({ DISPLAY: ':0' }, 'linux'),
    browserOf({}, 'darwin'),
    browserOf({ SSH_CONNECTION: 'a' }, 'darwin'),
    browserOf({ SSH_CONNECTION: 'a', BROWSER: 'b' }, 'linux'),
  ]).toEqual([undefined, ['xdg-open'], ['open'], undefined, ['b']]);
  for (const text of ['file:///a', '--flag', 'javascript:1'])
    expect(() => webAddress(text)).toThrow(/neither/);
});
