import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { identityText, parseIdentity } from '../../src/cli/identities.js';
import { auditSentence } from '../../src/presentation/audit-sentence.js';
import { placeFor } from '../support/agent.js';
import { cliFor } from '../support/cli.js';
import { nodeForTest, SECOND, stillClock } from '../support/node.js';
import { addPortal } from '../support/owners.js';
import { scratchFolder } from '../support/processes.js';
import { programProvider, trusting } from '../support/providers.js';

const failure = (status, message) => ({ status, stdout: '', stderr: expect.stringMatching(message) });

async function trusted() {
  const clock = stillClock();
  const ci = await programProvider(clock);
  const node = await nodeForTest({ clock, env: trusting(ci) });
  await node.api.post('/v1/callers', {
    name: 'web',
    apiKey: false,
    grants: [{ actions: ['manage', 'hold'], on: '*' }],
    identities: [{ provider: 'ci', claims: { sub: ['web', 'job-*'] } }],
  });
  const file = join(scratchFolder(), 'token');
  const issue = async (claims?) => writeFileSync(file, `${await ci.token(claims)}\n`);
  await issue();
  const env = { KEYLOFT_API_KEY: '', KEYLOFT_CALLER: 'web', KEYLOFT_IDENTITY_TOKEN_FILE: file };
  return { node, ci, clock, issue, env, cli: cliFor(node) };
}

test.each([
  ['k:sub=system:serviceaccount:shop:*', { sub: ['system:serviceaccount:shop:*'] }],
  ['k:sub=repo:a/b:ref:main,x:env=prod', { sub: ['repo:a/b:ref:main', 'x'], env: ['prod'] }],
  [
    'k:cognito:groups=a:/kubernetes.io/namespace=b',
    { 'cognito:groups': ['a'], '/kubernetes.io/namespace': ['b'] },
  ],
  ['{"provider":"k","claims":{"groups":["cn=a,ou=b"]}}', { groups: ['cn=a,ou=b'] }],
  ['{"provider":"k","claims":{"groups":["a,b"]}}', { groups: ['a,b'] }],
])('the identity %s is read, and written back', (text, claims) => {
  expect(parseIdentity(text)).toEqual({ provider: 'k', claims });
  expect(identityText({ provider: 'k', claims })).toBe(text);
});

test.each([
  'k',
  'sub=a',
  'k:sub=',
  'k:sub=*',
  'k:aud=a',
  'k:groups=a,email=b',
  'k:sub=a:sub=b',
  '{',
  '{"provider":"k"}',
])('the identity %s is refused', (text) =>
  expect(() => parseIdentity(text)).toThrow(/Write it as|Its claims must/),
);

test('a command logs in with the token, and the audit log and the failures say who and why', async () => {
  const { node, cli, env, issue } = await trusted();
  expect(await cli.output('whoami', { env })).toMatch(/Caller +web\nLogged in as +ci:web\n/);
  await cli.output('portal register shop --portal-id 1', { env });
  expect(await cli.output('audit list --target portals/shop')).toContain(' web (ci:web) ');
  const { items } = await node.api.get('/v1/audit?target=portals/shop');
  expect(auditSentence({ ...items[0], email: 'a@example.com' })).toMatch(
    /^web \(a@example.com, ci:web\) at /,
  );
  await issue({ aud: 'other' });
  expect(await cli.run('whoami', { env })).toEqual(failure(3, /keyloft login --explain/));
  await expect
    .poll(() => cli.output('failures'), { timeout: 20_000 })
    .toMatch(/ - +web +login +wrong_audience +\d+ +The token was made for another audience/);
});

test.each([
  [{ KEYLOFT_CALLER: 'web' }, /KEYLOFT_CALLER needs KEYLOFT_IDENTITY_TOKEN_FILE/],
  [{ KEYLOFT_IDENTITY_TOKEN_FILE: 'token' }, /needs KEYLOFT_CALLER/],
  [{ KEYLOFT_CALLER: 'web', KEYLOFT_API_KEY_FILE: 'key' }, /KEYLOFT_API_KEY_FILE, or .* not both/],
  [{ KEYLOFT_CALLER: 'web', KEYLOFT_IDENTITY_TOKEN_FILE: 'eyJ.a.b' }, /TOKEN_FILE names does not exist/],
])('%j is a usage error', async (env, message) => {
  const cli = cliFor({ url: 'http://127.0.0.1:1' });
  expect(await cli.run('whoami', { env: { KEYLOFT_API_KEY: '', ...env } })).toEqual(failure(2, message));
});

test('sync delivers past the end of its first key, with the token that the file has by then', async () => {
  const { node, clock, env, issue } = await trusted();
  const owner = await addPortal(node.api, { secret: 'first-secret' });
  const { start, read, holder } = placeFor(node, owner);
  start([], env);
  const has = () => expect.poll(async () => (await holder())?.has, { timeout: 20_000 });
  await has().toEqual([1]);
  await issue({ sub: 'job-2', exp: clock.now() / 1000 + 3600 });
  clock.advance(16 * 60 * SECOND);
  await node.api.post(`${owner.path}/keys`, { secret: 'second-secret' });
  await has().toEqual([1, 2]);
  expect(read()).toBe('first-secret\nsecond-secret\n');
  const logins = node.logs.filter((line) => line.includes('Logged in.'));
  expect([...new Set(logins.map((line) => JSON.parse(line).subject))]).toEqual(['ci:web', 'ci:job-2']);
});

test('--explain shows the claims as text, and to an admin who matches', async () => {
  const { cli, ci, env, issue } = await trusted();
  const input = await ci.token({ sub: 'other', '\u001b[2J': '\u009b31m\u202e' });
  const { status, stdout } = await cli.run('login --explain', { input });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/web does not match.*"sub" is "other"/)]);
  expect(stdout).toMatch(/\\u001b\[2J +"\\u009b31m\\u202e"/);
  expect(stdout).not.toContain(input.split('.')[2]);
  const { KEYLOFT_IDENTITY_TOKEN_FILE } = env;
  expect(await cli.json('login --explain', { env: { KEYLOFT_IDENTITY_TOKEN_FILE } })).toMatchObject({
    claims: { sub: 'web' },
    callers: [{ name: 'web', cause: null }],
  });
  const own = { env: { ...env, KEYLOFT_DATA_DIR: scratchFolder() } };
  expect(await cli.output('login --explain', own)).toMatch(/sub +"web"[^]*It logs in as web/);
  await issue({ aud: 'other' });
  expect(await cli.run('login --explain', own)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/aud +"other"[^]*It cannot log in as web/),
    stderr: expect.stringContaining('an admin or an auditor'),
  });
  expect(await cli.run('login --explain', { input: 'klk_secret' })).toEqual(
    failure(2, /^(?!.*klk_).*not a JWT/),
  );
});

test("a caller's identities are set, edited and shown, and no empty API key is printed", async () => {
  const { node, cli } = await trusted();
  expect(await cli.run('caller create job --grant read:* --identity ci:sub=a,b --no-api-key')).toEqual({
    status: 0,
    stdout: '',
    stderr: 'Added the caller job, with no API key.\n',
  });
  expect(await cli.run('caller rotate job --grace 1h')).toEqual(failure(2, /--yes/));
  expect(await cli.json('caller rotate job --yes')).not.toHaveProperty('apiKey');
  await Promise.all(['c', 'd'].map((sub) => cli.output(`caller update job --add-identity ci:sub=${sub}`)));
  expect(await cli.run('caller update job --remove-identity ci:sub=a')).toEqual(
    failure(2, /has no identity ci:sub=a\. It has ci:sub=a,b /),
  );
  expect(
    await cli.output('caller update job --remove-identity ci:sub=b,a --remove-identity ci:sub=c'),
  ).toMatch(/Identities +ci:sub=d\nAPI key +none\n[^]*Open to whoever ci vouches for with sub "d"\./);
  expect(await cli.output('caller list')).toMatch(/\njob .* ci:sub=d \(no API key\)\n/);
  expect((await cli.run('caller update job --identity ci:sub=e --with-api-key')).stderr).toMatch(
    /loses ci:sub=d[^]*Rotate it|Rotate it[^]*loses ci:sub=d/,
  );
  const { items } = await node.api.get('/v1/audit?target=callers/job');
  expect(items.map(auditSentence).join('\n')).toMatch(
    /added callers\/job.* for whoever ci vouches for with sub "a" or "b"[^]*to \(whoever ci vouches for with sub "e"\)/,
  );
  expect(items.map(auditSentence).join()).toContain('ended the logins of callers/job');
  expect(await cli.run('caller update job --no-api-key')).toEqual(failure(2, /for good.*--yes/));
  expect((await node.api.get('/v1/callers/job')).hasApiKey).toBe(true);
});
