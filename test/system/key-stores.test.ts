import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ADMIN_KEY, ROOT_KEY } from '../support/api.js';
import { cliFor } from '../support/cli.js';
import { createDatabase } from '../support/database.js';
import { nodeForFile, nodeForTest } from '../support/node.js';
import { addPortal } from '../support/owners.js';
import { launch, MAIN, outside, refusal, ROOT, scratchFolder } from '../support/processes.js';

// The recipes run as the page has them, but for their folder.
const PAGE = readFileSync(join(ROOT, 'docs/root-key.md'), 'utf8');

const node = nodeForFile();

function scriptsUnder(heading) {
  const section = PAGE.split(/^#+ /m).find((text) => text.startsWith(`${heading}\n`));
  return [...section.matchAll(/^```sh\n([^]*?)^```/gm)].map(([, script]) => script);
}

async function shell(folder, script, env = {}) {
  const args = ['-eo', 'pipefail', '-c', script.replaceAll('/etc/keyloft', folder)];
  const { status, stdout, stderr } = await launch('bash', args, { cwd: folder, env }).ended;
  if (status !== 0) throw new Error(`${script}\nended with ${status}:\n${stderr}`);
  return stdout;
}

/** Each store keeps its state in the test's folder, and opens nothing without the file `needs`. */
const STORES = [
  { heading: 'age', needs: 'identity.txt', prepare: () => ({}) },
  {
    heading: 'SoftHSM',
    needs: 'tokens',
    prepare(folder) {
      mkdirSync(join(folder, 'tokens'));
      writeFileSync(join(folder, 'softhsm2.conf'), `directories.tokendir = ${folder}/tokens\n`);
      writeFileSync(join(folder, 'pin'), '123456\n');
      return { SOFTHSM2_CONF: join(folder, 'softhsm2.conf'), SO_PIN: '654321' };
    },
  },
  {
    heading: 'systemd-creds',
    needs: 'host.secret',
    asRoot: true,
    prepare: (folder) => ({ SYSTEMD_CREDENTIAL_SECRET: join(folder, 'host.secret') }),
  },
];

test.for(STORES)(
  'the recipe for $heading opens the database, and stops the start once the store is gone',
  async ({ heading, needs, asRoot, prepare }, { skip }) => {
    skip(Boolean(asRoot) && process.getuid() !== 0, 'It needs root.');
    const folder = scratchFolder();
    const store = { ...prepare(folder), PATH: process.env.PATH };
    const script = `set -C; {\n${scriptsUnder(heading)[0]}} >&2\nprintf %s "$KEYLOFT_ROOT_KEY_COMMAND"`;
    const command = await shell(folder, script, { ...store, KEY: ROOT_KEY });
    const stored = () =>
      readFileSync(
        join(
          folder,
          readdirSync(folder).find((name) => name.startsWith('root-key-1')),
        ),
      );
    const first = stored();
    if (heading !== 'SoftHSM')
      await expect(shell(folder, script, { ...store, KEY: 'another' })).rejects.toThrow('cannot overwrite');
    expect(stored()).toEqual(first);
    for (const file of readdirSync(folder, { recursive: true, withFileTypes: true }))
      if (file.isFile())
        expect(readFileSync(join(file.parentPath, file.name), 'latin1')).not.toContain(ROOT_KEY);

    const env = { ...store, KEYLOFT_ROOT_KEY: '', KEYLOFT_ROOT_KEY_COMMAND: command };
    const { api } = await nodeForTest({ database: node.database, env });
    expect(await api.get('/v1/root-key')).toEqual(await node.api.get('/v1/root-key'));

    rmSync(join(folder, needs), { recursive: true });
    expect(await refusal(outside(node.database, env))).toMatch('KEYLOFT_ROOT_KEY_COMMAND ended with status');
  },
);

test('the recovery copy restores a backup', async () => {
  const folder = scratchFolder();
  const [makeCopy, restore] = scriptsUnder('A key, and its recovery copy');
  const recipient = await shell(folder, 'age-keygen -o recovery.txt; age-keygen -y recovery.txt');
  const key = await shell(folder, `${makeCopy}printf %s "$KEY"`, { RECOVERY_RECIPIENT: recipient.trim() });
  await expect(shell(folder, makeCopy, { RECOVERY_RECIPIENT: recipient.trim() })).rejects.toThrow(
    'cannot overwrite',
  );
  const lost = await nodeForTest({ env: { KEYLOFT_ROOT_KEY: key } });
  const portal = await addPortal(lost.api);
  await cliFor(lost).output(`backup ${folder}/keyloft.backup`);

  const database = await createDatabase();
  await shell(folder, `keyloft() { '${process.execPath}' '${MAIN}' "$@"; }\n${restore}`, {
    KEYLOFT_DATABASE_URL: database,
    KEYLOFT_ADMIN_KEY: ADMIN_KEY,
  });
  const { api } = await nodeForTest({ database, env: { KEYLOFT_ROOT_KEY: key } });
  expect((await api.post(`${portal.path}/keys/1/reveal`)).secret).toBe(portal.secret);
});
