import pg from 'pg';
import { OWN_CAPABILITIES } from '../config/capabilities.js';
import type { DatabaseUrl } from './database-url.js';

/** What queries and their results are written for, whatever the server, the database or the role prefers. */
const FIXED = {
  DateStyle: 'ISO, MDY',
  TimeZone: 'UTC',
  IntervalStyle: 'postgres',
  extra_float_digits: '1',
  bytea_output: 'hex',
  array_nulls: 'on',
  transform_null_equals: 'off',
  standard_conforming_strings: 'on',
  default_transaction_isolation: 'read committed',
  // By this the database tells a change of this version from that of an older one.
  'keyloft.capabilities': `{${OWN_CAPABILITIES.join()}}`,
};

// Keyloft times its own queries. Closing a socket does not end a wait for a lock, so Postgres gives up just before.
const TIMEOUTS = {
  statement_timeout: '0',
  lock_timeout: '5s',
  idle_in_transaction_session_timeout: '0',
  idle_session_timeout: '0',
};

/** Each setting, as what follows SET. A time-out that the URL gives is meant for Keyloft, and is left alone. */
export function sessionSettings(url: DatabaseUrl, version: number, schema: string | undefined): string[] {
  const timeouts = Object.entries({ ...TIMEOUTS, ...(version >= 17 && { transaction_timeout: '0' }) });
  const settings = [...timeouts.filter(([name]) => !url.sets(name)), ...Object.entries(FIXED)];
  return [
    ...settings.map(([name, value]) => `${name} = '${value}'`),
    ...(schema === undefined ? [] : [`search_path = ${pg.escapeIdentifier(schema)}`]),
  ];
}
