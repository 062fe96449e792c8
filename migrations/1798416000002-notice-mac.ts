import type { MigrationInterface, QueryRunner } from 'typeorm';

const SCHEMA = `
ALTER TABLE outbox ADD COLUMN mac bytea;
`;

export class NoticeMac1798416000002 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('A migration cannot be undone. Restore the backup from before it.'));
  }
}
