import { expect, test } from 'vitest';
import { cliFor } from '../../support/cli.js';
import { addCaller, addPortal, concernsOf, tokenOf } from '../../support/owners.js';
import { postgresServer } from '../../support/postgres-server.js';
import { outside, refusal, serve } from '../../support/processes.js';

async function primaryAndStandby() {
  const primary = await postgresServer();
  const standby = await primary.standby();
  await primary.start();
  await standby.start();
  return {
    primary,
    standby,
    url: `postgres://keyloft@127.0.0.1:${standby.port},127.0.0.1:${primary.port}/postgres?target_session_attrs=read-write`,
    async caughtUp() {
      const last = (server) => server.sql('SELECT max(seq) FROM audit').catch(() => undefined);
      await expect.poll(() => last(standby)).toEqual(await last(primary));
    },
  };
}

const lostIn = async (api) => (await concernsOf(api)).filter(({ code }) => code === 'history_lost');

test('nodes follow a failover to the promoted standby, which is no concern if it has every change', async () => {
  const { primary, standby, url, caughtUp } = await primaryAndStandby();
  expect(await refusal(outside(standby.url))).toMatch(/is a standby.*primary/);
  const { api } = await serve(outside(url));
  const portal = await addPortal(api);
  await caughtUp();
  await primary.stop();
  await standby.sql('SELECT pg_promote()');
  await expect.poll(() => api.outcome('POST', `${portal.path}/keys`)).toBe('201');
  expect([await portal.states(), await lostIn(api)]).toEqual([['primary', 'staged'], []]);
});

test('a failover that loses changes names each of them, until an admin clears the concern', async () => {
  const { primary, standby, url, caughtUp } = await primaryAndStandby();
  const [one, other] = await Promise.all([serve(outside(url)), serve(outside(url))]);
  const portal = await addPortal(one.api);
  const token = await tokenOf(portal, { user: 'u' });
  await one.api.post(`${portal.path}/rotate`);
  const [caller, reader] = [await addCaller(one.api, ['verify']), await addCaller(one.api, ['read'])];
  await caughtUp();
  await standby.stop();
  await one.api.post(`${portal.path}/keys/1/disable`, { force: true });
  await one.api.delete(`/v1/callers/${caller.name}`);
  await primary.stop();
  await standby.start();

  // A standby that is behind must not undo anything in a node's memory.
  await expect
    .poll(async () => (await one.api.call('POST', `${portal.path}/keys`)).body.detail)
    .toMatch('standby');
  expect(await portal.fate(token)).toBe('key_disabled');

  await standby.sql('SELECT pg_promote()');
  for (const { output } of [one, other])
    await expect.poll(() => output.stdout).toMatch(/"error".*key\.disable.*lost a change/);
  expect(await portal.fate(token)).toBe('valid');
  const lost = [
    {
      severity: 'urgent',
      target: portal.label,
      detail: expect.stringMatching(/key\.disable.*"version": ?1/),
    },
    { target: `callers/${caller.name}`, remedy: expect.stringMatching('keyloft clear-history-lost') },
  ];
  expect(await lostIn(other.api)).toMatchObject(lost);

  await Promise.all([one.stop(), other.stop()]);
  const later = await serve(outside(url));
  expect(await lostIn(later.api)).toMatchObject(lost);
  const asReader = later.api.as(reader.apiKey);
  expect(await lostIn(asReader)).toEqual([]);
  expect(await asReader.outcome('DELETE', '/v1/attention/history-lost')).toBe('403 forbidden');
  await cliFor(later).output('clear-history-lost --yes');
  expect(await lostIn(later.api)).toEqual([]);
  expect((await later.api.get('/v1/audit?q=history-lost.clear')).items.at(-1)).toMatchObject({
    outcome: 'done',
    details: { changes: 2 },
  });
});
