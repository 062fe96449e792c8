import { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { VERSION } from '../../platform/config/version.js';
import { Connections } from '../../platform/database/connections.js';
import { appliedMigrations, refuseNewerSchema } from '../../platform/database/migrate.js';
import type { Sql } from '../../platform/database/sql.js';
import { Keysets } from '../../platform/sealing/keysets.js';
import { Kinds } from '../callers/kinds.js';
import type { Actor } from '../changes/change.js';
import { Changes } from '../changes/changes.js';
import { encodeBackup, type Frame } from './backup-file.js';

/** In an order that satisfies the foreign keys, and before the kinds' own. The other tables describe running nodes and recent faults. */
const TABLES = [
  'required_capabilities',
  'keysets',
  'callers',
  'owners',
  'keys',
  'revisions',
  'holders',
  'usage',
  'audit',
];

const FRAME_ROWS = 1000;

async function* framesOf(sql: Sql, tables: string[]): AsyncGenerator<Frame> {
  for (const table of tables) {
    await sql.query(
      `DECLARE ${table}_rows NO SCROLL CURSOR FOR SELECT row_to_json(stored)::text AS json FROM ${table} AS stored`,
    );
    for (;;) {
      const rows = await sql.query<{ json: string }[]>(`FETCH ${FRAME_ROWS} FROM ${table}_rows`);
      if (rows.length === 0) break;
      yield { table, rows: `[${rows.map(({ json }) => json).join()}]` };
    }
  }
}

@Injectable()
export class BackupService {
  constructor(
    private readonly connections: Connections,
    private readonly changes: Changes,
    private readonly keysets: Keysets,
    private readonly clock: KeyClock,
    private readonly kinds: Kinds,
  ) {}

  /** One snapshot, read on a connection of its own as fast as the client takes it. It holds up no change. */
  async stream(actor: Actor): Promise<Readable> {
    await this.changes.run({ ...actor, confirmed: undefined }, (change) => {
      change.record('backup.create', 'backup');
      return Promise.resolve();
    });
    const client = await this.connections.dedicated();
    try {
      const { sql } = client;
      await sql.query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL bytea_output = 'hex'");
      const migrations = await appliedMigrations(sql);
      // A newer node may have added tables that this one would leave out.
      refuseNewerSchema(migrations, 'The database');
      const sealer = await this.keysets.sealer(sql);
      const header = {
        createdAt: new Date(this.clock.now()).toISOString(),
        keyloftVersion: VERSION,
        migrations,
        rootKeys: sealer.rootFingerprints,
      };
      const frames = framesOf(sql, [...TABLES, ...this.kinds.tables]);
      const stream = Readable.from(encodeBackup(header, sealer.current.root, frames), {
        objectMode: false,
      });
      return stream.once('close', () => void client.end());
    } catch (error) {
      await client.end();
      throw error;
    }
  }
}
