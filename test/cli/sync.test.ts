import {
  chmodSync,
  chownSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { expect, test } from 'vitest';
import { holderNameOf } from '../../src/cli/commands/sync.js';
import { Copy } from '../../src/cli/sync/copy.js';
import { placeFor } from '../support/agent.js';
import { nodeForFile } from '../support/node.js';
import { addApplication, addIssuer, addPortal } from '../support/owners.js';

const node = nodeForFile();
const COUNT = ['--reload', 'echo >> reloads'];
const modeOf = (path) => statSync(path).mode & 0o777;

async function portal(secret = 'first-secret') {
  const owner = await addPortal(node.api, { secret });
  const add = (body) => node.api.post(`${owner.path}/keys`, body);
  return { owner, add, ...placeFor(node, owner) };
}

test('security.xml is the export, and what is right is neither written nor reloaded', async () => {
  const owner = await addApplication(node.api, { secret: 'a<b&c\n' });
  for (const step of ['keys', 'rotate', 'keys']) await node.api.post(`${owner.path}/${step}`);
  const { once, read, path, holder } = placeFor(node, owner);
  expect(await once(...COUNT)).toMatchObject({ status: 0, stderr: '' });
  expect(read()).toBe((await node.api.call('GET', `${owner.path}/security.xml`)).text);
  expect(modeOf(path())).toBe(0o600);
  expect(await holder()).toMatchObject({ has: [1, 2, 3, 4], signsWith: 3, behind: false });
  const { ino } = statSync(path());
  expect((await once(...COUNT)).status).toBe(0);
  expect([statSync(path()).ino, read('reloads')]).toEqual([ino, '\n']);
});

test('each format holds what it says, and tells Keyloft what its reader does', async () => {
  const { add, once, read, holder, owner } = await portal();
  await add({ secret: ' sécond ' });
  await once();
  expect(read()).toBe('first-secret\n sécond \n');
  expect(await holder()).toMatchObject({ verifies: true, signsWith: null, has: [1, 2] });
  await once('--format', 'json', '--signs');
  expect(JSON.parse(read())).toEqual({
    owner: owner.label,
    keys: [
      { version: 1, state: 'primary', retireAt: null, secret: 'first-secret', secretEncoding: 'utf8' },
      { version: 2, state: 'staged', retireAt: null, secret: ' sécond ', secretEncoding: 'utf8' },
    ],
  });
  expect(await holder()).toMatchObject({ verifies: true, signsWith: 1 });
  await once('--format', 'primary');
  expect(read()).toBe('first-secret');
  expect(await holder()).toMatchObject({ verifies: false, signsWith: 1, has: [1] });
});

test.each([{ secret: 'two\nlines' }, { secret: 'fffe00', secretEncoding: 'hex' }])(
  'a secret that fits on no line leaves the file as it is: %j',
  async (body) => {
    const { add, once, read, holder } = await portal();
    await once();
    await add(body);
    const says = /Key 2 .* Use --format json/;
    expect(await once()).toMatchObject({ status: 3, stderr: expect.stringMatching(says) });
    expect(read()).toBe('first-secret\n');
    expect(await holder()).toMatchObject({ has: [1], error: expect.stringMatching(says) });
  },
);

test('a key pair comes as its public half in JSON, and another format leaves no holder behind', async () => {
  const owner = await addIssuer(node.api);
  const { start, once, read, holder } = placeFor(node, owner);
  expect(await start().ended).toMatchObject({ status: 2, stderr: expect.stringContaining('--format json') });
  expect([read(), await holder()]).toEqual([undefined, undefined]);
  await once('--format', 'json');
  const [{ kid, x, y }] = (await node.api.get(`${owner.path}/jwks.json`)).keys;
  expect(JSON.parse(read()).keys).toMatchObject([{ kid, publicKey: { x, y } }]);
  expect(read()).not.toMatch(/"d"|secret/);
});

test("it follows a link, keeps a file's owner and mode, and saves what was there before", async () => {
  const { once, read, path, folder } = await portal();
  mkdirSync(path('real'));
  symlinkSync('real/file', path());
  writeFileSync(path('real/file'), 'the only copy');
  writeFileSync(path('real/file.0123abcd.partial'), 'left by a kill');
  chmodSync(path('real/file'), 0o640);
  if (process.getuid() === 0) chownSync(path('real/file'), 1234, 4321);
  const { uid, gid, mode } = statSync(path());
  expect((await once()).stderr).toContain('.keys.before-keyloft');
  expect([read('real/file'), read('.keys.before-keyloft')]).toEqual(['first-secret\n', 'the only copy']);
  expect(statSync(path())).toMatchObject({ uid, gid, mode });
  expect(readdirSync(`${folder}/real`)).toEqual(['file']);

  rmSync(path('real/file'));
  await once();
  expect([lstatSync(path()).isSymbolicLink(), read('real/file')]).toEqual([true, 'first-secret\n']);
});

test('it confirms only after a reload has succeeded, and shows no secret and none of its output', async () => {
  const { add, start, read, path, holder } = await portal();
  const agent = start(['--reload', 'cat keys; cat keys >&2; env > env; test ! -e broken || exit 7']);
  await expect.poll(holder).toMatchObject({ has: [1] });
  writeFileSync(path('broken'), '');
  await add({ secret: 'second-secret' });
  await expect.poll(holder).toMatchObject({ has: [1], error: 'The reload command exited with status 7.' });
  await expect.poll(() => agent.output.stderr).toMatch(/again in 1 s[^]*again in 2 s/);
  rmSync(path('broken'));
  await expect.poll(holder).toMatchObject({ has: [1, 2], error: null });
  const { status, stdout, stderr } = await agent.stop();
  expect(status).toBe(0);
  expect(stdout + stderr + read('.keys.keyloft-state')).not.toContain('-secret');
  expect(read('env')).not.toContain('KEYLOFT_');
});

test('a reload that hangs is stopped, with all that it started', async () => {
  const { once, read, holder } = await portal();
  const reload = 'trap "" TERM; sleep 100 & echo $! > pid; wait';
  expect((await once('--reload', reload, '--reload-timeout', '2s')).status).toBe(3);
  expect(await holder()).toMatchObject({ has: [], error: expect.stringContaining('did not end within 2s') });
  const runs = () => {
    try {
      return !/\) Z /.test(readFileSync(`/proc/${parseInt(read('pid'))}/stat`, 'utf8'));
    } catch {
      return false;
    }
  };
  await expect.poll(runs).toBe(false);
});

test('a crash between the write and the reload still reloads, and so does a file that a person updated', async () => {
  const { add, once, read, path, holder } = await portal();
  await once();
  writeFileSync(path(), 'changed');
  expect((await once('--reload', 'kill -9 $PPID')).status).toBeNull();
  expect(read()).toBe('first-secret\n');
  await once(...COUNT);
  expect(read('reloads')).toBe('\n');

  await add({ secret: 'second' });
  writeFileSync(path(), 'first-secret\nsecond\n');
  await once(...COUNT);
  expect([read('reloads'), (await holder()).has]).toEqual(['\n\n', [1, 2]]);
});

test('without its caller the file stays and is mended, and a new API key is read from its file', async () => {
  const { owner, add, start, read, path, holder } = await portal();
  const makeCaller = async () => {
    const grants = [{ actions: ['hold'], on: owner.label }];
    writeFileSync(path('api-key'), (await node.api.post('/v1/callers', { name: 'agent', grants })).apiKey);
  };
  await makeCaller();
  const agent = start(COUNT, { KEYLOFT_API_KEY: undefined, KEYLOFT_API_KEY_FILE: path('api-key') });
  await expect.poll(holder).toMatchObject({ has: [1] });
  await node.api.delete('/v1/callers/agent');
  await expect.poll(() => agent.output.stderr).toContain('The file stays');
  await add({ secret: 'second' });
  writeFileSync(path(), 'first-secreT\n');
  await expect.poll(() => [read(), read('reloads')]).toEqual(['first-secret\n', '\n\n']);
  await makeCaller();
  await expect.poll(read).toBe('first-secret\nsecond\n');
});

test('keys from another history are taken only once a person accepts, even after a restart', async () => {
  const { owner, start, once, read, holder } = await portal();
  await once();
  await node.api.delete(owner.path);
  expect((await once()).stderr).toContain('not registered');
  await addPortal(node.api, { name: owner.name, secret: 'other' });
  const agent = start();
  await expect.poll(() => agent.output.stderr).toContain('keyloft holder accept');
  expect(read()).toBe('first-secret\n');
  await node.api.post(`${owner.path}/holders/agent/accept`);
  await expect.poll(holder).toMatchObject({ ahead: false, has: [1] });
  expect(read()).toBe('other\n');
});

test('an answer older than its own is never applied, unless a person has accepted it', async () => {
  const { owner, path, read } = await portal();
  const copy = await Copy.open({ owner: owner.label, to: path(), format: 'lines', signs: false });
  const delivery = (revision) => ({
    revision,
    keys: [{ id: `key-of-revision-${revision}`, version: 1, secret: `s${revision}` }],
  });
  copy.take(delivery(5));
  expect(() => copy.take(delivery(4))).toThrow('older keys');
  await copy.level();
  expect(read()).toBe('s5\n');
  copy.take({ ...delivery(4), goBack: true });
  expect(copy.word).toMatchObject({ revision: null, has: [], received: 4 });
  await copy.level();
  expect([read(), copy.word.revision]).toEqual(['s4\n', 4]);
});

test('a holder whose lease has ended starts afresh', async () => {
  const { owner, start, holder } = await portal();
  const agent = start(['--lease', '2m']);
  await expect.poll(holder).toMatchObject({ has: [1], leaseSeconds: 120 });
  await node.api.delete(`${owner.path}/holders/agent`);
  await expect.poll(() => agent.output.stderr).toContain('has ended');
  await expect.poll(holder).toMatchObject({ has: [1] });
});

test.each([
  [['--to', 'missing/keys'], /its folder does not exist/],
  [['--to', '.'], /not a regular file/],
  [['--state', './keys'], /different files/],
  [['--state', 'damaged'], /damaged is not a state file/],
  [['--state', 'halved'], /halved is not a state file/],
  [['--state', 'foreign'], /holds the keys of portals\/other/],
  [['--reload', ''], /It is empty/],
  [['--format', 'security-xml'], /for applications/],
  [['--holder', 'a.b'], /holder must be/],
])('%j is refused, and makes no holder', async (flags, says) => {
  const { start, path, read, holder } = await portal();
  writeFileSync(path('halved'), '{"owner":"portals/other","revision":1,"has":[],"received":null}');
  writeFileSync(path('damaged'), '{"owner":');
  writeFileSync(
    path('foreign'),
    '\ufeff{"owner":"portals/other","revision":null,"has":[],"received":null}\r\n',
  );
  expect(await start(flags).ended).toMatchObject({ status: 2, stderr: expect.stringMatching(says) });
  expect([read(), await holder()]).toEqual([undefined, undefined]);
});

test("a host's name is made valid, and long ones stay apart", () => {
  expect(['forms-1.example.com', '_x', ''].map(holderNameOf)).toEqual(['forms-1-example-com', 'x', 'host']);
  const [one, two] = ['1', '2'].map((end) => holderNameOf('a'.repeat(70) + end));
  expect([one.length, one === two]).toEqual([64, false]);
});
