// npm run bench [-- measure… --rounds N --seconds N --against <built checkout>]. It needs Linux, two cores and wrk; docs/performance.md explains it.
import { spawnSync } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { Log } from '../dist/src/platform/config/log.js';
import { prepareDataFolder } from '../dist/src/platform/database/embedded/data-folder.js';
import { EmbeddedPostgres } from '../dist/src/platform/database/embedded/embedded-postgres.js';
import { postgresUser } from '../dist/src/platform/database/embedded/postgres-user.js';
import { MEASURES } from './measures.js';
import { stopServers } from './rig.js';

function fail(message) {
  console.error(message);
  process.exit(2);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '5' },
    seconds: { type: 'string', default: '2' },
    against: { type: 'string' },
  },
});
const chosen = positionals.length > 0 ? positionals : Object.keys(MEASURES);
const [rounds, seconds] = [Number(values.rounds), Number(values.seconds)];
if (!chosen.every((name) => Object.hasOwn(MEASURES, name)))
  fail(`The measures are ${Object.keys(MEASURES).join(', ')}.`);
if (![rounds, seconds].every((value) => Number.isInteger(value) && value >= 1 && value <= 60))
  fail('--rounds and --seconds take 1 to 60.');
if (spawnSync('wrk', ['--version']).error) fail('The benchmark needs wrk. On Debian: apt-get install wrk');
if (spawnSync('taskset', ['-acp', '1', String(process.pid)]).status !== 0)
  fail('The benchmark needs taskset and two cores.');

console.log(`${cpus()[0].model}, Node ${process.version}; medians of ${rounds} rounds of ${seconds} s\n`);
const folder = await mkdtemp('/tmp/keyloft-bench-');
await prepareDataFolder(folder, postgresUser());
const postgres = await EmbeddedPostgres.start(folder, postgresUser(), new Log('warn'));
try {
  for (const name of chosen)
    await MEASURES[name]({
      postgresUrl: postgres.url,
      folder,
      rounds,
      seconds,
      against: values.against,
    }).finally(stopServers);
} finally {
  await postgres.stop();
  await rm(folder, { recursive: true, force: true });
}
