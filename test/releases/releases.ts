import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/processes.js';

const FOLDER = join(ROOT, 'test/releases');

/** What `scripts/record-release.js` wrote for each release. */
export const RELEASES = readdirSync(FOLDER, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => {
    const read = (file) => JSON.parse(readFileSync(join(FOLDER, name, file), 'utf8'));
    return {
      version: name,
      backup: join(FOLDER, name, 'keyloft.backup'),
      stored: read('stored.json'),
      behaviour: read('behaviour.json'),
      offered: read('interface.json'),
    };
  });
