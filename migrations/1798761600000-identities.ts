import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Identities1798761600000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE callers ADD logins jsonb, ADD identities_set_by text');
  }

  down(): Promise<void> {
    return Promise.reject(new Error('A migration cannot be undone. Restore the backup from before it.'));
  }
}
