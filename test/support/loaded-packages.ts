import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { launch, ROOT, scratchFolder } from './processes.js';

/** The packages whose code ran in a Node process, as V8's coverage lists them. */
export async function packagesLoadedBy(args, env = {}) {
  const folder = scratchFolder();
  const { status, stderr } = await launch(process.execPath, args, {
    cwd: ROOT,
    env: { ...env, NODE_V8_COVERAGE: folder },
  }).ended;
  if (status !== 0) throw new Error(stderr);
  const urls = readdirSync(folder).flatMap((file) =>
    JSON.parse(readFileSync(join(folder, file), 'utf8')).result.map(({ url }) => url),
  );
  return [...new Set(urls.flatMap((url) => /.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(url)?.[1] ?? []))];
}
