import type { MigrationInterface, QueryRunner } from 'typeorm';

// Audit entries that a node had seen and the database lacks. A cleared row stays, so that no later node adds it again.
const SCHEMA = `
CREATE TABLE lost_changes (
  hash text PRIMARY KEY,
  seq bigint NOT NULL,
  at timestamptz(3) NOT NULL,
  caller text NOT NULL,
  action text NOT NULL,
  target text NOT NULL,
  details text NOT NULL,
  found_at timestamptz(3) NOT NULL,
  cleared boolean NOT NULL
);
`;

export class LostChanges1797984000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('A migration cannot be undone. Restore the backup from before it.'));
  }
}
