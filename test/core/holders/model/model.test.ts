import { open, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CallerRow } from '../../../../src/core/callers/caller.entity.js';
import { OPERATOR } from '../../../../src/core/changes/change.js';
import { decodeBackup } from '../../../../src/core/maintenance/backup-file.js';
import { BackupService } from '../../../../src/core/maintenance/backup.service.js';
import { restoreInto } from '../../../../src/core/maintenance/restore.js';
import { KeyClock } from '../../../../src/platform/cluster/key-clock.js';
import { Settings } from '../../../../src/platform/config/settings.js';
import { Connections } from '../../../../src/platform/database/connections.js';
import { Keysets } from '../../../../src/platform/sealing/keysets.js';
import { existingRootKeys } from '../../../../src/service/storage.js';
import { createDatabase } from '../../../support/database.js';
import { SECOND } from '../../../support/node.js';
import { scratchFolder } from '../../../support/processes.js';
import { steppedNode } from '../../../support/schedule.js';
import { chance, World, WORLDS } from './world.js';

const SEED = Number(process.env.KEYLOFT_TEST_SEED ?? 7380);
const RUNS = Number(process.env.KEYLOFT_TEST_MODEL_RUNS ?? 1);

/** As "keyloft restore" does it, but by the test's clock. */
async function restore({ app, clock, stop }, path) {
  const [database, rootKeys] = [await createDatabase(), await existingRootKeys(app.get(Settings))];
  const [file, dataSource] = [await open(path), await new Connections(database).open([CallerRow])];
  const { header, frames } = await decodeBackup(file);
  await restoreInto(
    { dataSource, keysets: new Keysets(rootKeys), clock: app.get(KeyClock) },
    header,
    frames(rootKeys),
  );
  await Promise.all([file.close(), dataSource.destroy(), stop()]);
  return steppedNode({ database, clock });
}

test.each(Array.from({ length: RUNS }, (_, run) => SEED + run))(
  'without force or a leak, no verifier ever lacks a key that a signer uses (seed %d)',
  { timeout: 300_000 },
  async (seed) => {
    const service = { node: await steppedNode(), outcomes: {} };
    const worlds = WORLDS.map(
      (setting, index) => new World(service, `w${index}`, setting, chance(`${seed} ${index}`)),
    );
    for (const { name, format } of worlds) await service.node.api.post('/v1/webhooks', { name, format });
    // The worlds share only the clock, so their order within a second does not matter.
    const inEach = (work) =>
      Promise.all(
        worlds.map(async (world) => {
          await work(world);
          world.check();
        }),
      );
    const live = async (seconds) => {
      for (let second = 0; second < seconds; second++) {
        await inEach((world) => world.step());
        service.node.clock.advance(SECOND / 2);
        await inEach(() => undefined);
        await service.node.sweep();
        service.node.clock.advance(SECOND / 2);
        await inEach(() => undefined);
      }
    };

    const backup = join(scratchFolder(), 'backup');
    for (let era = 0; era < 2; era++) {
      await live(40);
      await writeFile(backup, await service.node.app.get(BackupService).stream(OPERATOR));
      await inEach((world) => world.backedUp());
      await live(15);
      service.node = await restore(service.node, backup);
      await inEach((world) => world.restored());
      await live(10);
      await inEach((world) => world.recover());
    }
    await live(10);

    // A Keyloft that refused everything would keep the rule too.
    const met = [
      'promote ok',
      'disable ok',
      'enable ok',
      'promote holders_behind',
      'disable holders_behind',
      'sync history_lost',
    ];
    expect(met.filter((outcome) => !(service.outcomes[outcome] >= 5))).toEqual([]);
  },
);
