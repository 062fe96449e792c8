import type { MigrationInterface, QueryRunner } from 'typeorm';

// Versions 0.1.0 and 0.2.0 record no capabilities and check none, so the database does both for them. Their sessions
// look alike, and count as those of 0.2.0.
const SCHEMA = `
ALTER TABLE nodes ADD capabilities text[];

CREATE TABLE required_capabilities (name text COLLATE "C" PRIMARY KEY);

CREATE OR REPLACE FUNCTION keyloft_capabilities(recorded text[], version text) RETURNS text[] LANGUAGE sql IMMUTABLE AS $$
  SELECT coalesce(recorded, CASE version WHEN '0.1.0' THEN '{}' ELSE '{issuers,webhooks,key-records}' END::text[]) $$;

CREATE OR REPLACE FUNCTION keyloft_refuse_older_node() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  own text[];
  lacking text;
BEGIN
  IF TG_LEVEL = 'ROW' THEN own := keyloft_capabilities(NEW.capabilities, NEW.version);
  ELSE own := keyloft_capabilities(nullif(current_setting('keyloft.capabilities', true), '')::text[], NULL);
  END IF;
  SELECT string_agg(name, ', ' ORDER BY name) INTO lacking FROM required_capabilities WHERE name <> ALL(own);
  IF lacking IS NULL THEN RETURN NEW; END IF;
  RAISE 'This database holds what this version of Keyloft would misread (%). Upgrade this node.', lacking USING ERRCODE = 'KL001';
END $$;

CREATE TRIGGER older_node BEFORE INSERT ON nodes FOR EACH ROW EXECUTE FUNCTION keyloft_refuse_older_node();
CREATE TRIGGER older_node BEFORE INSERT ON changes EXECUTE FUNCTION keyloft_refuse_older_node();
CREATE TRIGGER older_node BEFORE INSERT ON audit EXECUTE FUNCTION keyloft_refuse_older_node();
CREATE TRIGGER older_node BEFORE UPDATE OF next_step_at ON owners EXECUTE FUNCTION keyloft_refuse_older_node();
`;

export class Capabilities1798329600000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('A migration cannot be undone. Restore the backup from before it.'));
  }
}
