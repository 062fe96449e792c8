import type { MigrationInterface, QueryRunner } from 'typeorm';

const SCHEMA = `
ALTER TABLE keys ADD kid text, ADD republished_at timestamptz, ADD publish_seconds float8,
  ADD needed_until timestamptz, ADD promotion jsonb;
`;

export class PublishedKeys1798070400000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('A migration cannot be undone. Restore the backup from before it.'));
  }
}
