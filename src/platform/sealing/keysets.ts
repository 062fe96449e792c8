import { Injectable } from '@nestjs/common';
import { tableExists, type Sql } from '../database/sql.js';
import { SetupError } from '../errors/setup-error.js';
import { Keyset } from './keyset.js';
import { RootKeys } from './root-keys.js';
import { Sealer } from './sealer.js';

interface Row {
  generation: number;
  fingerprint: string;
  sealed: Buffer;
}

/** The keysets in the database: one, or two while the root key is being rotated. */
@Injectable()
export class Keysets {
  private cached: { stored: Buffer; sealer: Sealer } | undefined;

  constructor(private readonly rootKeys: RootKeys) {}

  /** Read in the same transaction as the rows it is for, so that it always fits them. */
  async sealer(sql: Sql): Promise<Sealer> {
    const rows = await sql.query<Row[]>(
      'SELECT generation, root_fingerprint AS fingerprint, sealed FROM keysets ORDER BY generation DESC',
    );
    const stored = Buffer.concat(rows.map(({ sealed }) => sealed));
    if (this.cached?.stored.equals(stored)) return this.cached.sealer;
    const [current, ...earlier] = rows.map(({ generation, fingerprint, sealed }) =>
      Keyset.open(generation, this.rootKeys.require(fingerprint, 'the database'), sealed),
    );
    if (!current)
      throw new SetupError(
        'The database has lost its data keys (the table keysets is empty). Restore a backup.',
      );
    this.cached = { stored, sealer: new Sealer(current, earlier) };
    return this.cached.sealer;
  }

  /** Whether Keyloft has been set up in this database. Throws if it has, under another root key. */
  async exist(sql: Sql): Promise<boolean> {
    if (!(await tableExists(sql, 'keysets'))) return false;
    await this.sealer(sql);
    return true;
  }

  async add(sql: Sql, keyset: Keyset): Promise<void> {
    await sql.query('INSERT INTO keysets (generation, root_fingerprint, sealed) VALUES ($1, $2, $3)', [
      keyset.generation,
      keyset.root.fingerprint,
      keyset.seal(),
    ]);
  }

  async dropBefore(sql: Sql, generation: number): Promise<void> {
    await sql.query('DELETE FROM keysets WHERE generation < $1', [generation]);
  }

  addFirst(sql: Sql): Promise<void> {
    return this.add(sql, Keyset.first(this.rootKeys.newest));
  }
}
