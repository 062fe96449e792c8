import { expect, test } from 'vitest';
import { createDatabase, query } from '../../support/database.js';
import { nodeForTest } from '../../support/node.js';
import { addCaller, addPortal } from '../../support/owners.js';
import { outside } from '../../support/processes.js';
import { released } from '../../support/released-nodes.js';

/** A 0.2.0 node and one of today, with a portal and a caller that 0.2.0 has made. */
async function mixedCluster(context, env = {}) {
  const database = await createDatabase();
  const release = await released('0.2.0', context);
  const old = await release.serve(outside(database, env));
  const { path, label } = await addPortal(old.api);
  const caller = await addCaller(old.api, ['sign'], label);
  const node = await nodeForTest({ database, clock: { now: Date.now } });
  const sign = ({ api }, user, apiKey = caller.apiKey) =>
    api.as(apiKey).outcome('POST', `${path}/sign`, { user });
  const limited = { grants: [{ actions: ['sign'], on: label, where: { user: ['ada'] } }] };
  return {
    database,
    release,
    old,
    node,
    label,
    sign,
    limited,
    name: caller.name,
    at: `/v1/callers/${caller.name}`,
  };
}

test('beside a live 0.2.0 node no limit is stored, and a caller works on both whichever edits it', async (context) => {
  const { old, node, label, sign, limited, at } = await mixedCluster(context);
  const onBoth = async (apiKey?) => [await sign(old, 'root', apiKey), await sign(node, 'root', apiKey)];
  for (const grant of [
    limited.grants[0],
    { actions: ['sign'], on: 'portals/name-*' },
    { actions: ['audit'], on: '*' },
    { actions: ['delegate'], on: '*/name-*' },
  ]) {
    expect(await node.api.outcome('PATCH', at, { grants: [grant] })).toBe('409 upgrade_in_progress');
    // Nor does 0.2.0 store the grant without the part that it does not know.
    expect(await old.api.outcome('PATCH', at, { grants: [grant] })).toBe('400 invalid_request');
  }
  expect(await node.api.outcome('PATCH', at, { apiKey: false })).toBe('409 upgrade_in_progress');
  expect(await old.api.outcome('PATCH', at, { apiKey: false })).toBe('400 invalid_request');
  expect(await onBoth()).toEqual(['200', '200']);

  const described = { description: 'The storefront', labels: { team: 'shop' } };
  await node.api.patch(at, described);
  expect(await onBoth()).toEqual(['200', '200']);
  await old.api.patch(at, { grants: [{ actions: ['sign', 'verify'], on: label }], ratePerSecond: 500 });
  expect(await onBoth()).toEqual(['200', '200']);
  const rotated = await old.api.post(`${at}/rotate`, { graceSeconds: 3600 });
  expect([...(await onBoth()), ...(await onBoth(rotated.apiKey))]).toEqual(Array(4).fill('200'));
  expect(await node.api.get(at)).toMatchObject({ ...described, ratePerSecond: 500 });
  expect(await onBoth((await node.api.post(`${at}/rotate`, {})).apiKey)).toEqual(['200', '200']);
  expect(await onBoth((await addCaller(node.api, ['sign'], label, described)).apiKey)).toEqual([
    '200',
    '200',
  ]);
}, 400_000);

test('a caller that is limited while a 0.2.0 node is frozen gets no more from it afterwards', async (context) => {
  const { database, release, old, node, label, sign, limited, name, at } = await mixedCluster(context, {
    KEYLOFT_MAX_STALENESS_SECONDS: '5',
  });
  const plain = await addCaller(old.api, ['sign'], label);
  await expect.poll(() => sign(old, 'root')).toBe('200');
  old.child.kill('SIGSTOP');
  await expect
    .poll(() => query(database, 'SELECT stale_at > now() AS live FROM nodes WHERE url = $1', [old.url]))
    .toEqual([{ live: false }]);
  await node.api.patch(at, limited);
  await node.api.post('/v1/callers', { name: 'keyless', grants: plain.grants, apiKey: false });
  const waiting = [sign(old, 'root'), old.api.outcome('PATCH', at, { grants: plain.grants })];
  old.child.kill('SIGCONT');
  const outcomes = await Promise.all(waiting);
  await expect.poll(() => old.output.stdout).toContain('Upgrade this node');
  outcomes.push(await sign(old, 'root'));
  expect(outcomes.filter((outcome) => !outcome.startsWith('503'))).toEqual([]);

  // The command line of 0.2.0 would write the grants back without their limits.
  const env = { KEYLOFT_URL: node.url, KEYLOFT_API_KEY: outside(database).KEYLOFT_ADMIN_KEY };
  const edit = release.keyloft(['caller', 'update', name, '--add-grant', `verify:${label}`], env);
  await edit.ended;
  expect(edit.output.stderr).toContain('has a grant with limits');
  expect([await sign(node, 'ada'), await sign(node, 'root')]).toEqual(['200', '403 forbidden']);

  // Without the database's guard, the caller's MAC is the last one.
  await query(database, 'DELETE FROM required_capabilities');
  await expect.poll(() => sign(old, 'root', plain.apiKey)).toBe('200');
  expect(await sign(old, 'root')).toBe('401 unauthorized');
  for (const path of [at, '/v1/callers/keyless'])
    expect(await old.api.outcome('POST', `${path}/rotate`, {})).toBe('409 invalid_state');
}, 400_000);
