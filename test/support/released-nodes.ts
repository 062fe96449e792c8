import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, symlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { apiAt } from './api.js';
import { launch, ready, ROOT } from './processes.js';
import { USER_ENV } from './user-env.js';

const COMMITS = {
  '0.1.0': '571edba4b45a07ef6d7b9029bb57d868e5d9701a',
  '0.2.0': '53e2e4e880b226d3799427416e127999d7cb8c20',
};

export const VERSIONS = Object.keys(COMMITS);

const SOURCES = ['src', 'migrations', 'openapi.json', 'tsconfig.json', 'package.json', 'package-lock.json'];

const run = (cwd, command, ...args) => promisify(execFile)(command, args, { cwd, env: USER_ENV });
const manifestIn = (...folder) => JSON.parse(readFileSync(join(...folder, 'package.json'), 'utf8'));

/** What git prints, or undefined if it fails. */
const git = (...args) =>
  run(ROOT, 'git', ...args).then(
    ({ stdout }) => stdout.trim(),
    () => undefined,
  );

/** Builds outlast the run. Each borrows this checkout's packages, and so is kept only for this lock file here. */
async function cacheFolder() {
  const key = createHash('sha256')
    .update(ROOT)
    .update(readFileSync(join(ROOT, 'package-lock.json')));
  const folder = join(tmpdir(), `keyloft-releases-${key.digest('hex').slice(0, 16)}`);
  await mkdir(folder, { recursive: true, mode: 0o700 });
  if (lstatSync(folder).uid !== process.getuid()) throw new Error(`${folder} belongs to another user.`);
  return folder;
}

const isInstalled = ([name, version]) =>
  existsSync(join(ROOT, 'node_modules', name)) && manifestIn(ROOT, 'node_modules', name).version === version;

/** The service and the command line, without the console. */
async function build(commit, folder) {
  const draft = await mkdtemp(`${folder}-draft-`);
  try {
    await run(ROOT, 'git', 'archive', '--output', join(draft, 'sources.tar'), commit, ...SOURCES);
    await run(draft, 'tar', '-xf', 'sources.tar');
    if (Object.entries(manifestIn(draft).dependencies).every(isInstalled))
      await symlink(join(ROOT, 'node_modules'), join(draft, 'node_modules'));
    else await run(draft, 'npm', 'ci', '--include=dev', '--ignore-scripts');
    await run(draft, process.execPath, 'node_modules/typescript/bin/tsc', '--noCheck', '-d', 'false');
    await rename(draft, folder).catch((error) => {
      // Another worker may have finished first.
      if (!existsSync(folder)) throw error;
    });
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

/**
 * A release, built from this repository's history. `context` is the test's own. A shallow clone or a source archive
 * lacks that history, so there the test counts as skipped, and says why.
 */
export async function released(version, context) {
  const commit = COMMITS[version];
  const folder = join(await cacheFolder(), commit);
  if (!existsSync(folder)) {
    if ((await git('cat-file', '-e', `${commit}^{commit}`)) === undefined) {
      const missing = `This test builds ${version} from commit ${commit.slice(0, 7)}, which this checkout lacks.`;
      if (existsSync(join(ROOT, '.git')) && (await git('rev-parse', '--is-shallow-repository')) !== 'true')
        throw new Error(missing);
      const note = `${missing} Use a full clone, or run "git fetch --unshallow".`;
      // The default reporter prints no note.
      process.stderr.write(`Not run: ${context.task.name}. ${note}\n`);
      context.skip(note);
    }
    await build(commit, folder);
  }
  const main = join(folder, manifestIn(folder).bin.keyloft);
  const keyloft = (args, env, options?) => launch(process.execPath, [main, ...args], { env, ...options });
  return {
    folder,
    /** Runs the release's command, as `keyloft` in processes.ts runs today's. */
    keyloft,
    /** Starts a node of the release, and waits until it serves. `env` is usually `outside(database)`. */
    async serve(env) {
      const node = keyloft(['serve'], { KEYLOFT_PORT: '0', ...env });
      const url = await ready(node);
      return { ...node, url, api: apiAt(url, env.KEYLOFT_ADMIN_KEY) };
    },
  };
}
