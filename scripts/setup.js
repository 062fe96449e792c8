// Installs and builds whatever is missing or out of date, so that one command works on a fresh clone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const INSTALLED = 'node_modules/.keyloft-installed';
const BUILT = 'dist/.built';
const SOURCES = ['src', 'migrations', 'console', 'tsconfig.json', 'package-lock.json'];

function filesIn(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((entry) => filesIn(join(path, entry)));
}

function digest(paths) {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(filesIn)) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

// Output goes to standard error: standard output belongs to the service's JSON log.
function run(command, ...args) {
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  console.error(`${command} ${args.join(' ')} failed${error ? `: ${error.message}` : ''}`);
  process.exit(1);
}

const recorded = (stamp) => (existsSync(stamp) ? readFileSync(stamp, 'utf8') : undefined);

// The stamp is written last, so an interrupted step runs again.
function refresh(stamp, inputs, step) {
  const wanted = digest(inputs);
  if (recorded(stamp) === wanted) return;
  step();
  writeFileSync(stamp, wanted);
}

refresh(INSTALLED, ['package-lock.json'], () => {
  // npm writes this file at the end of an install that someone ran by hand.
  const byHand = statSync('node_modules/.package-lock.json', { throwIfNoEntry: false });
  const current = byHand && byHand.mtimeMs >= statSync('package-lock.json').mtimeMs;
  if (current && existsSync('node_modules/typescript')) return;
  console.error('Installing dependencies…');
  run('npm', 'ci', '--include=dev', '--include=optional', '--ignore-scripts', '--global=false');
});

if (process.argv.includes('--force')) rmSync(BUILT, { force: true });
refresh(BUILT, SOURCES, () => {
  console.error('Building…');
  rmSync('dist', { recursive: true, force: true });
  run(process.execPath, 'node_modules/typescript/bin/tsc');
  run(process.execPath, 'node_modules/vite/bin/vite.js', 'build', 'console', '--logLevel', 'warn');
  // Copied, so that users need not install the package, whose dependency reports each install.
  for (const file of [
    'swagger-ui-bundle.js',
    'swagger-ui-bundle.js.LICENSE.txt',
    'swagger-ui.css',
    'LICENSE',
    'NOTICE',
  ])
    cpSync(`node_modules/swagger-ui-dist/${file}`, `dist/swagger-ui/${file}`);
  chmodSync('dist/src/cli/main.js', 0o755);
});
