import { expect, test } from 'vitest';
import { ADMIN_KEY } from '../support/api.js';
import { createDatabase } from '../support/database.js';
import { nodeForFile } from '../support/node.js';
import { addCaller, addPortal } from '../support/owners.js';
import { launch, MAIN, outside } from '../support/processes.js';
import { portalToken } from '../support/reference.js';

const node = nodeForFile();

/** Runs the command line on a pseudo-terminal, and types `keys` once `prompt` shows. */
async function atTerminal(command, { prompt = '', keys = '', env = {} } = {}) {
  const { child, output, ended } = launch('script', ['-qec', `'${MAIN}' ${command}`, '/dev/null'], {
    env: { KEYLOFT_URL: node.url, KEYLOFT_API_KEY: ADMIN_KEY, TERM: 'xterm', ...env },
    input: null,
  });
  if (prompt) {
    await expect.poll(() => output.stdout).toContain(prompt);
    child.stdin.write(keys);
  }
  const { status, stdout } = await ended;
  return { status, screen: stdout };
}

test('a secret that is typed does not show', async () => {
  const secret = 'typed at the prompt, with an ü';
  const { status, screen } = await atTerminal('portal register typed --portal-id 1 --secret-stdin', {
    prompt: 'Secret: ',
    keys: `${secret}\r`,
  });
  expect(status).toBe(0);
  expect(screen).not.toContain('prompt');
  expect((await node.api.post('/v1/portals/typed/sign', { user: 'ada' })).token).toBe(
    portalToken(secret, '1ada20807'),
  );
});

test('Ctrl-C at the hidden prompt registers nothing', async () => {
  const { status } = await atTerminal('portal register left --portal-id 1 --secret-stdin', {
    prompt: 'Secret: ',
    keys: 'half\u0003',
  });
  expect(status).toBe(2);
  expect(await node.api.outcome('GET', '/v1/portals/left')).toBe('404 not_found');
});

test.each([
  ['\r', 2, '200'],
  ['n\r', 2, '200'],
  ['\u0004', 2, '200'],
  ['y\r', 0, '404 not_found'],
])('a deletion asks first, and %j exits with %i', async (keys, status, outcome) => {
  const { name, path } = await addPortal(node.api);
  expect((await atTerminal(`portal delete ${name}`, { prompt: '[y/N]', keys })).status).toBe(status);
  expect(await node.api.outcome('GET', path)).toBe(outcome);
});

test('a terminal gets progress, and colours unless NO_COLOR is set', async () => {
  const { screen } = await atTerminal('audit verify');
  expect(screen).toContain('Checking the chain…');
  expect(screen).toContain('\u001b[32mThe audit chain holds');
  expect((await atTerminal('audit verify', { env: { NO_COLOR: '1' } })).screen).toMatch(
    /^[^\u001b]*chain holds[^\u001b]*$/,
  );
});

test('the service prints readable lines, not JSON', async () => {
  const env = { ...outside(await createDatabase()), KEYLOFT_PORT: '0' };
  const { screen } = await atTerminal('serve', { prompt: 'Admin key', keys: '\u0003', env });
  expect(screen).toMatch(/info +Keyloft is ready at http[^]*Console +http/);
  expect(screen).not.toContain('{');
});

test('--grant asks before it takes a grant away', async () => {
  const { name, grants } = await addCaller(node.api, ['sign']);
  const { status } = await atTerminal(`caller update ${name} --grant read:portals/a`, {
    prompt: 'loses sign:*',
    keys: 'n\r',
  });
  expect([status, (await node.api.get(`/v1/callers/${name}`)).grants]).toEqual([2, grants]);
});
