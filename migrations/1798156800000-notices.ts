import type { MigrationInterface, QueryRunner } from 'typeorm';

const SCHEMA = `
CREATE TABLE noticed (
  concern text COLLATE "C" PRIMARY KEY,
  at timestamptz NOT NULL
);

CREATE TABLE outbox (
  single boolean PRIMARY KEY DEFAULT true CHECK (single),
  try_at timestamptz NOT NULL DEFAULT 'epoch',
  id text,
  body text,
  tries integer NOT NULL DEFAULT 0,
  failing_since timestamptz,
  fault text
);
INSERT INTO outbox DEFAULT VALUES;
`;

export class Notices1798156800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('A migration cannot be undone. Restore the backup from before it.'));
  }
}
