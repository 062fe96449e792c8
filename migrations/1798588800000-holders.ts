import type { MigrationInterface, QueryRunner } from 'typeorm';

const SCHEMA = `
ALTER TABLE keys ADD key_id text, ADD grace_seconds float8, ADD primary_at_revision float8, ADD disabled_at_revision float8;

CREATE TABLE revisions (
  owner_id integer PRIMARY KEY REFERENCES owners ON DELETE CASCADE,
  revision float8 NOT NULL,
  lost_after float8 NOT NULL,
  lost_before float8 NOT NULL
);

CREATE TABLE holders (
  owner_id integer NOT NULL REFERENCES owners ON DELETE CASCADE,
  name text COLLATE "C" NOT NULL,
  synced boolean NOT NULL,
  note text,
  verifies boolean NOT NULL,
  signs boolean NOT NULL,
  has integer[] NOT NULL,
  signs_with integer,
  created_at timestamptz NOT NULL,
  seen_at timestamptz NOT NULL,
  caller text COLLATE "C" REFERENCES callers ON DELETE SET NULL,
  revision float8,
  delivered integer[] NOT NULL,
  error text,
  ahead_at float8,
  accepted boolean NOT NULL,
  once boolean NOT NULL,
  lease_seconds integer,
  lease_end float8,
  process text,
  live_until float8,
  reported float8,
  PRIMARY KEY (owner_id, name)
) WITH (fillfactor = 70);

CREATE INDEX holders_caller ON holders (caller);
`;

export class Holders1798588800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('A migration cannot be undone. Restore the backup from before it.'));
  }
}
