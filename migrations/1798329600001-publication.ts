import type { MigrationInterface, QueryRunner } from 'typeorm';

const SCHEMA = `
ALTER TABLE nodes ADD publishes_until timestamptz;
ALTER TABLE clock ADD missed_ms float8 NOT NULL DEFAULT 0;
ALTER TABLE keys ADD missed_ms float8;
`;

export class Publication1798329600001 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('A migration cannot be undone. Restore the backup from before it.'));
  }
}
