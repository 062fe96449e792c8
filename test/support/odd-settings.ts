import { expect } from 'vitest';
import { query } from './database.js';
import { addCaller, addPortal, concernsOf, tokenOf } from './owners.js';

const ODD = {
  datestyle: 'German, DMY',
  timezone: 'Pacific/Chatham',
  intervalstyle: 'sql_standard',
  extra_float_digits: '-15',
  bytea_output: 'escape',
  client_encoding: 'LATIN1',
  array_nulls: 'off',
  transform_null_equals: 'on',
  standard_conforming_strings: 'off',
  default_transaction_isolation: 'serializable',
  statement_timeout: '300ms',
  lock_timeout: '1ms',
  idle_in_transaction_session_timeout: '300ms',
};

export function setOddDefaults(url) {
  const database = new URL(url).pathname.slice(1);
  const steps = Object.entries(ODD).map(
    ([name, value]) => `ALTER DATABASE ${database} SET ${name} = '${value}'`,
  );
  return query(url, steps.join(';'));
}

/** Works through what depends on times, numbers, bytes and text coming back as they were stored. */
export async function expectUsualAnswers(api) {
  const expiresAt = '2099-03-04T05:06:07.000Z';
  const caller = await addCaller(api, ['admin'], '*', { expiresAt });
  expect((await caller.api.get(`/v1/callers/${caller.name}`)).expiresAt).toBe(expiresAt);
  const portals = await Promise.all([1, 2, 3, 4].map(() => addPortal(api)));
  for (const { path, fate, ...portal } of portals) {
    const token = await tokenOf(portal, { user: 'zoë' });
    const { version, createdAt } = await api.post(`${path}/rotate`);
    expect([version, await fate(token)]).toEqual([2, 'valid']);
    expect(new Date(createdAt).getUTCFullYear()).toBeGreaterThan(2000);
  }
  const entries = (await api.get('/v1/audit?order=asc&limit=1000')).items.map(({ seq }) => seq);
  expect(entries).toEqual(entries.map((_seq, index) => index + 1));
  expect(await api.get('/v1/audit/verify')).toMatchObject({ valid: true, entries: entries.length });
  expect((await concernsOf(api)).filter(({ code }) => code !== 'retiring_in_use')).toEqual([]);
  expect(await api.outcome('GET', '/v1/backup')).toBe('200');
}
