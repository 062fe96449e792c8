import type { MigrationInterface, QueryRunner } from 'typeorm';

// Nodes of the release before go on running, so this only adds.
const SCHEMA = `
ALTER TABLE callers ADD key_used_at timestamptz, ADD previous_key_used_at timestamptz,
  ADD watched_key_hash bytea, ADD rotated_at timestamptz;
UPDATE callers SET key_used_at = last_used_at, watched_key_hash = key_hash
  WHERE previous_key_hash IS NULL OR previous_key_expires_at < last_used_at;

ALTER TABLE owners ADD planned_at timestamptz, ADD planned_version integer, ADD blocked text;
CREATE INDEX owners_blocked ON owners (id) WHERE blocked IS NOT NULL;

ALTER TABLE keys
  ADD origin text CHECK (origin IN ('generated', 'imported')),
  ADD leaked boolean NOT NULL DEFAULT false,
  ADD damaged_at timestamptz,
  ADD held_back text CHECK (held_back IN ('rotation', 'file'));
CREATE INDEX keys_without_origin ON keys (owner_id) WHERE origin IS NULL;
CREATE INDEX keys_damaged ON keys (owner_id) WHERE damaged_at IS NOT NULL;

ALTER TABLE nodes ADD clock_skew_seconds float8;

CREATE TABLE clock (
  single boolean PRIMARY KEY DEFAULT true CHECK (single),
  seen_at float8 NOT NULL,
  believed_until float8 NOT NULL,
  gap_ms float8 NOT NULL DEFAULT 0,
  gap_since float8 NOT NULL DEFAULT 0,
  jumped boolean NOT NULL DEFAULT false
);
INSERT INTO clock (seen_at, believed_until) SELECT ms, ms FROM floor(extract(epoch FROM clock_timestamp()) * 1000) AS ms;
`;

export class KeySafety1797811200000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('A migration cannot be undone. Restore the backup from before it.'));
  }
}
