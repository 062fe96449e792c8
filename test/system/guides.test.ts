import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { KIND_VIEWS } from '../../src/presentation/kinds/index.js';
import { ADMIN_KEY } from '../support/api.js';
import { createDatabase } from '../support/database.js';
import { blocksOf, follow, readersFolder, readGuide } from '../support/guides.js';
import { nodeForFile } from '../support/node.js';
import { freePort, launch, ROOT } from '../support/processes.js';
import { receiver } from '../support/receiver.js';

const node = nodeForFile({ clock: { now: Date.now } });

const KINDS = Object.keys(KIND_VIEWS);

test('no guide is left untested', () => {
  const pages = [...KINDS, 'teams', 'production', 'README'].map((name) => `${name}.md`);
  expect(readdirSync(join(ROOT, 'docs/guides')).sort()).toEqual(pages.sort());
});

test.each([...KINDS, 'teams'])('the guide to %s works as written', (kind) =>
  follow(readGuide(kind), readersFolder(), { KEYLOFT_URL: node.url, KEYLOFT_API_KEY: ADMIN_KEY }),
);

test('the guide to production works as written, but for its hosts and folders', async () => {
  const [folder, port, hook] = [readersFolder(), await freePort(), await receiver()];
  const certificate = join(folder, 'tls.crt');
  const request = `req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout tls.key -out tls.crt`;
  execFileSync('openssl', request.split(' '), { cwd: folder, stdio: 'ignore' });
  const page = readGuide('production')
    .replace(/postgres:\/\/[^']+/, await createDatabase())
    .replace('https://chat.example.com/hooks/keyloft', hook.url)
    .replace('keyloft.example.com:7380', `127.0.0.1:${port}`)
    .replace('0.0.0.0', '127.0.0.1')
    .replace(/\/etc\/keyloft|\/var\/tmp/g, folder);
  const trust = { CURL_CA_BUNDLE: certificate, NODE_EXTRA_CA_CERTS: certificate };
  await follow(page, folder, { KEYLOFT_PORT: String(port), ...trust });
  expect(hook.posts).toHaveLength(1);
});

test("the guides' TypeScript passes a strict check", async () => {
  const cwd = readersFolder();
  const snippets = KINDS.flatMap((kind) => blocksOf(readGuide(kind))).filter(
    ({ language }) => language === 'ts',
  );
  const files = snippets.map((_, index) => `${index}.mts`);
  snippets.forEach(({ text }, index) => writeFileSync(join(cwd, files[index]), text));
  const flags =
    '--strict --noEmit --skipLibCheck --module nodenext --target es2022 --lib es2022 --types node';
  const args = [...flags.split(' '), '--typeRoots', join(ROOT, 'node_modules/@types'), ...files];
  const { status, stdout } = await launch(join(ROOT, 'node_modules/.bin/tsc'), args, { cwd }).ended;
  expect([status, stdout]).toEqual([0, '']);
});

const proseOf = (file) => readFileSync(file, 'utf8').replace(/^```[^]*?^```/gm, '');

/** As GitHub makes them */
const anchorsOf = (file) =>
  [...proseOf(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test('every relative link leads to a file, and to a heading in it', () => {
  const listing = ['ls-files', '--cached', '--others', '--exclude-standard', '*.md'];
  const pages = execFileSync('git', listing, { cwd: ROOT, encoding: 'utf8' }).trim().split('\n');
  const broken = pages.flatMap((page) =>
    [...proseOf(join(ROOT, page)).matchAll(/\]\((?!\w+:)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, path, anchor]) => {
        const file = path ? join(ROOT, dirname(page), path) : join(ROOT, page);
        return !existsSync(file) || (anchor !== '' && !anchorsOf(file).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(pages).toContain('README.md');
  expect(broken).toEqual([]);
});
