import type { MigrationInterface, QueryRunner } from 'typeorm';

// With these, no change reads all of a keyring's destroyed keys.
const SCHEMA = `
ALTER TABLE keys ADD digest_bucket integer;
CREATE INDEX keys_undestroyed ON keys (owner_id) WHERE state <> 'destroyed';
CREATE INDEX keys_digest_bucket ON keys (owner_id, digest_bucket) WHERE state = 'destroyed';
CREATE INDEX keys_kid ON keys (owner_id, kid) WHERE kid IS NOT NULL;
`;

export class KeyHistory1798243200000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('A migration cannot be undone. Restore the backup from before it.'));
  }
}
