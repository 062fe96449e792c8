import type { MigrationInterface, QueryRunner } from 'typeorm';

// Owner 0 and the empty caller stand for unknown ones. Like usage, the tables have no foreign key.
const SCHEMA = `
CREATE TABLE failures (
  owner_id integer NOT NULL,
  caller text COLLATE "C" NOT NULL,
  operation text COLLATE "C" NOT NULL,
  code text COLLATE "C" NOT NULL,
  hour timestamptz NOT NULL,
  count bigint NOT NULL,
  first_at timestamptz(3) NOT NULL,
  last_at timestamptz(3) NOT NULL,
  PRIMARY KEY (owner_id, caller, operation, code, hour)
) WITH (fillfactor = 70);
CREATE INDEX failures_hour ON failures (hour);

CREATE TABLE recent_failures (
  owner_id integer NOT NULL,
  caller text COLLATE "C" NOT NULL,
  period timestamptz NOT NULL,
  count bigint NOT NULL,
  first_at timestamptz(3) NOT NULL,
  last_at timestamptz(3) NOT NULL,
  passed_mark float8 NOT NULL,
  passed_before float8 NOT NULL,
  PRIMARY KEY (owner_id, caller, period)
);
`;

export class Failures1797897600000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('A migration cannot be undone. Restore the backup from before it.'));
  }
}
