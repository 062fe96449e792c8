// Writes what test/releases/<version>/ lacks, from a built checkout of that release: node scripts/record-release.js <checkout>
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { behaviourOf } from './release/behaviour.js';
import { manifestOf, readJson } from './release/checkout.js';
import { interfaceOf } from './release/interface.js';
import { storedBy } from './release/stored.js';

function fail(message) {
  console.error(message);
  process.exit(1);
}

if (process.argv.length !== 3) fail('Usage: node scripts/record-release.js <built checkout>');
const checkout = resolve(process.argv[2]);
if (!existsSync(join(checkout, 'dist')))
  fail(`${checkout} is not a built checkout. Run "npm run build" there.`);
const folder = fileURLToPath(new URL(`../test/releases/${manifestOf(checkout).version}`, import.meta.url));

async function write(name, value) {
  const filepath = join(folder, name);
  writeFileSync(
    filepath,
    await format(JSON.stringify(value), { ...(await resolveConfig(filepath)), filepath }),
  );
}

const PARTS = {
  'interface.json': () => interfaceOf(checkout),
  'behaviour.json': () => behaviourOf(checkout, readJson(folder, 'interface.json').variables),
  'stored.json': async () => {
    const { backup, ...stored } = await storedBy(checkout);
    writeFileSync(join(folder, 'keyloft.backup'), backup);
    return stored;
  },
};

const missing = Object.keys(PARTS).filter((name) => !existsSync(join(folder, name)));
if (missing.length === 0) fail(`${folder} is complete, and the record of a release is never rewritten.`);
mkdirSync(folder, { recursive: true });
for (const name of missing) {
  await write(name, await PARTS[name]());
  console.error(`Wrote ${join(folder, name)}`);
}
