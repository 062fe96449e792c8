// Writes test/releases/<version>/ from a built checkout of that release: node scripts/record-release.js <checkout>
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { manifestOf } from './release/checkout.js';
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
if (existsSync(folder)) fail(`${folder} exists, and the record of a release is never rewritten.`);

const offered = await interfaceOf(checkout);
const { backup, ...stored } = await storedBy(checkout);

mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, 'keyloft.backup'), backup);
for (const [name, value] of Object.entries({ 'interface.json': offered, 'stored.json': stored })) {
  const filepath = join(folder, name);
  writeFileSync(
    filepath,
    await format(JSON.stringify(value), { ...(await resolveConfig(filepath)), filepath }),
  );
}
console.error(`Wrote ${folder}`);
