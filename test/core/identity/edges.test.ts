import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { differsBySlash } from '../../../src/core/identity/provider-documents.js';
import { ask, readProviderFile } from '../../../src/core/identity/provider-http.js';
import { readIdentitySettings } from '../../../src/platform/config/identity-providers.js';
import { Log } from '../../../src/platform/config/log.js';
import { readSettings } from '../../../src/platform/config/settings.js';
import { restoreBackup } from '../../../src/service/offline.js';
import { ADMIN_KEY } from '../../support/api.js';
import { createDatabase } from '../../support/database.js';
import { nodeForTest, SECOND, stillClock } from '../../support/node.js';
import { addPortal, codesOf, concernsOf } from '../../support/owners.js';
import { outside, scratchFolder } from '../../support/processes.js';
import { peopleProvider, programProvider, signInAt, trusting } from '../../support/providers.js';

const MINUTE = 60 * SECOND;
const bound = (claims, provider = 'ci') => ({ identities: [{ provider, claims }] });
const WEB = { name: 'web', apiKey: false, grants: [{ actions: ['hold'], on: '*' }] };
const lastRefusal = (logs) => JSON.parse(logs.findLast((line) => line.includes('A login was refused')));

async function trusted() {
  const clock = stillClock();
  const ci = await programProvider(clock);
  const node = await nodeForTest({ clock, env: trusting(ci) });
  await node.api.post('/v1/callers', { ...WEB, ...bound({ sub: ['web'] }) });
  const attempt = async (token = ci.token(), caller = 'web') =>
    node.api.as(null).call('POST', '/v1/login', { caller, token: await token });
  return { ...node, ci, attempt };
}

test('an issuer or audience of any shape is refused with its cause, in a short line', async () => {
  const { ci, attempt, logs } = await trusted();
  const nested = '['.repeat(5900) + ']'.repeat(5900);
  const wide = JSON.stringify(Array(10).fill(Array(10).fill('x'.repeat(80))));
  for (const value of ['{"toString":1}', nested, `{"a":${nested}}`, wide])
    for (const [code, claims] of [
      ['wrong_issuer', `{"iss":${value}}`],
      ['wrong_audience', `{"iss":"${ci.issuer}","aud":${value}}`],
    ]) {
      const { status } = await attempt(`e30.${Buffer.from(claims).toString('base64url')}.e30`);
      expect(status).toBe(401);
      expect(lastRefusal(logs)).toMatchObject({ code, detail: expect.stringMatching(/^.{1,300}$/) });
    }
});

test('only one slash at the end of a text counts as a trailing slash', () => {
  const others = ['https://a/', 'https://a', `https://a${'/'.repeat(12_000)}`, ['https://a/'], undefined];
  expect(others.map((other) => differsBySlash(other, 'https://a'))).toEqual([
    true,
    false,
    false,
    false,
    false,
  ]);
  expect(differsBySlash('https://a', 'https://a/')).toBe(true);
});

test('a provider on HTTPS cannot send Keyloft to plain HTTP on its own host', async () => {
  const local = await programProvider(stillClock());
  const [url, remote] = [`${local.issuer}/keys`, { name: 'ci', issuer: 'https://ci.example.com' }];
  const fetchFor = (settings) => ask(settings, url, { headers: {} }, new AbortController().signal);
  await expect(fetchFor(remote)).rejects.toThrow('plain HTTP');
  expect(local.requests).toEqual([]);
  expect((await fetchFor({ ...remote, jwksUrl: url })).status).toBe(200);
});

test('a file that the start accepts is read the same way later', async () => {
  const clientSecretFile = join(scratchFolder(), 'secret');
  writeFileSync(clientSecretFile, '\uFEFFthe-secret\r\n', 'utf16le');
  expect(await readProviderFile({ clientSecretFile }, 'clientSecretFile')).toBe('the-secret');
});

test('keyloftIssuer as the text "false" does not switch the check off', async () => {
  const settings = { name: 'ci', issuer: 'https://ci.example.com', audience: 'a', keyloftIssuer: 'false' };
  await expect(readIdentitySettings(trusting({ settings }))).rejects.toThrow('true or false');
});

test('an expired caller that still tries to log in is a concern, and a stranger cannot make it one', async () => {
  const { api, clock, attempt } = await trusted();
  await api.patch('/v1/callers/web', { expiresAt: new Date(clock.now() + MINUTE).toISOString() });
  clock.advance(MINUTE);
  await attempt('not a token');
  expect(await concernsOf(api, 'callers/web')).toEqual([]);
  await attempt();
  expect(await concernsOf(api, 'callers/web')).toMatchObject([
    { code: 'caller_expired', severity: 'urgent' },
  ]);
});

test("a token under a new key is told to try again while the provider's keys cannot be fetched", async () => {
  const { ci, clock, attempt, logs } = await trusted();
  await attempt();
  await ci.addKey();
  ci.answer = (_request, response) => response.writeHead(502).end();
  clock.advance(10 * SECOND);
  expect([(await attempt()).status, lastRefusal(logs).detail]).toEqual([503, expect.stringContaining('502')]);
});

test('a refusal names its subject once the provider has vouched for it', async () => {
  const { ci, attempt, logs } = await trusted();
  await attempt(ci.token({ sub: 'other' }));
  expect(lastRefusal(logs).subject).toBe('ci:other');
  await attempt(ci.token({ sub: 'other', aud: 'vault' }));
  expect(lastRefusal(logs).subject).toBeUndefined();
});

test('a sign-in asks for the scopes as they are written, and its refusal names the person', async () => {
  const KEYLOFT_PUBLIC_URL = 'http://127.0.0.1:1';
  const staff = await peopleProvider(KEYLOFT_PUBLIC_URL, {});
  staff.settings.scope = 'api/openid.read openid email';
  const { api, logs } = await nodeForTest({
    clock: { now: Date.now },
    env: { ...trusting(staff), KEYLOFT_PUBLIC_URL },
  });
  const { url, flow } = await api.post('/v1/login/start', { provider: 'staff' });
  expect(new URL(url).searchParams.get('scope')).toBe('openid api/openid.read email');
  await api.post('/v1/login/finish', { flow, answer: await signInAt(url, 'bob') });
  expect(lastRefusal(logs).subject).toBe('staff:bob');
});

test('the audit chain says that a caller was made without a key, and rotating it says why there is none', async () => {
  const { api } = await trusted();
  expect((await api.get('/v1/audit?target=callers/web')).items[0].details.hasApiKey).toBe(false);
  expect(codesOf(await api.post('/v1/callers/web/rotate', { graceSeconds: 3600 }))).toEqual(['logins_ended']);
});

test('a claim with the name of a built-in property is neither dropped nor found', async () => {
  const { api, attempt } = await trusted();
  for (const name of ['__proto__', 'constructor', 'toString']) {
    const claims = JSON.parse(`{"sub": ["web"], "${name}": ["x"]}`);
    await api.patch('/v1/callers/web', bound({ sub: ['nobody'] }));
    expect(await api.outcome('PATCH', '/v1/callers/web', bound(claims))).toMatch(/^(200|400)/);
    expect((await attempt()).status, name).toBe(401);
    expect(await api.outcome('PATCH', '/v1/callers/web', { ratePerSecond: 100 }), name).toBe('200');
  }
});

test("a sync that waits beyond its login's end gets no secret", async () => {
  const { api, clock, attempt, sql } = await trusted();
  const { label, path } = await addPortal(api);
  const own = api.as((await attempt()).body.apiKey);
  const call = (word) => ({
    process: 'p'.repeat(22),
    owners: [{ owner: label, holder: 'web-1', ...word }],
  });
  const [{ revision, keys }] = (await own.post('/v1/sync', call({}))).owners;
  const waiting = own.outcome('POST', '/v1/sync', call({ revision, has: [keys[0].id] }));
  await expect.poll(() => sql('SELECT has FROM holders')).toEqual([{ has: [1] }]);
  clock.advance(15 * MINUTE);
  await api.post(`${path}/keys`, {});
  expect(await waiting).toBe('401 unauthorized');
});

test('a caller logs in after a root key rotation and a restore, and still has no lasting key', async () => {
  const { api, ci, clock, url } = await trusted();
  await api.post('/v1/root-key/rotate');
  const backup = await fetch(`${url}/v1/backup`, { headers: { authorization: `Bearer ${ADMIN_KEY}` } });
  const [file, database] = [join(scratchFolder(), 'backup'), await createDatabase()];
  writeFileSync(file, Buffer.from(await backup.arrayBuffer()));
  await restoreBackup(await readSettings(outside(database)), new Log('silent'), file);
  const { api: restored, sql } = await nodeForTest({ database, clock, env: trusting(ci) });
  const { apiKey } = await restored.post('/v1/login', { caller: 'web', token: await ci.token() });
  expect((await restored.as(apiKey).get('/v1/whoami')).subject).toBe('ci:web');
  expect((await restored.post('/v1/callers/web/rotate')).apiKey).toBe('');
  expect(await sql('SELECT name FROM required_capabilities')).toContainEqual({ name: 'identities' });
});
