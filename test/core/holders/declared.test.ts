import { expect, test } from 'vitest';
import { holdersOf } from '../../support/holders.js';
import { DAY, HOUR, START } from '../../support/node.js';
import {
  addCaller,
  addIssuer,
  addPortal,
  addWebhook,
  codesOf,
  concernsOf,
  KINDS,
} from '../../support/owners.js';
import { days, steppedNode } from '../../support/schedule.js';

const at = (ms) => new Date(START + ms).toISOString();

async function held(add = addPortal, fields = {}, declaration = {}) {
  const node = await steppedNode();
  const owner = await add(node.api, fields);
  const { api } = node;
  const holder = await api.put(`${owner.path}/holders/partner`, declaration);
  node.clock.advance(1);
  return {
    ...node,
    ...owner,
    owner,
    holder,
    post: (route, body?) => api.outcome('POST', `${owner.path}/${route}`, body),
    confirm: (body, name = 'partner') => api.post(`${owner.path}/holders/${name}/confirm`, body),
    keys: async () => (await api.get(`${owner.path}/keys`)).items,
    runTo: (ms) => node.runAt(0, ms),
  };
}

test.each(KINDS)(
  '$kind: a rotation waits for a holder, and its confirmation promotes the key',
  async ({ add }) => {
    const { api, path, holder, states, post, confirm, runTo } = await held(add);
    expect(holder).toMatchObject({ has: [1], signsWith: null, verifies: true, behind: false, synced: false });
    const [first, repeat] = [
      await api.call('POST', `${path}/rotate`),
      await api.call('POST', `${path}/rotate`),
    ];
    expect([first.status, first.body]).toMatchObject([
      202,
      { version: 2, waitingFor: ['partner'], secret: expect.any(String) },
    ]);
    expect([repeat.status, repeat.body.version, repeat.body.secret]).toEqual([202, 2, undefined]);
    expect((await api.call('POST', `${path}/keys/2/promote`)).body).toMatchObject({
      code: 'holders_behind',
      holders: ['partner'],
    });
    await runTo(HOUR - 1);
    expect([await states(), (await api.get(path)).nextStep.blockedBy, await concernsOf(api)]).toEqual([
      ['primary', 'staged'],
      'holders_behind',
      [],
    ]);
    expect(await confirm({ has: [1, 2] })).toMatchObject({ promoted: 2, behind: false });
    expect([await states(), await post('keys/1/disable')]).toEqual([['retiring', 'primary'], '200']);
  },
);

test('a key that a holder signs with is not disabled, by a call, a grace or idleness, and keeps its whole grace', async () => {
  const { api, path, states, post, confirm, keys, runTo, sign } = await held(
    addPortal,
    {},
    { verifies: false },
  );
  await api.put(`${path}/rotation-policy`, { retireAfterIdleSeconds: days(2) });
  await confirm({ signsWith: 1 });
  await sign({ user: 'ada' });
  expect(await post('rotate', { graceSeconds: days(1) })).toBe('200');
  expect(await post('keys/1/disable')).toBe('409 holders_behind');
  await runTo(9 * DAY);
  expect((await keys())[0]).toMatchObject({ state: 'retiring', retireAt: null });

  await api.put(`${path}/rotation-policy`, {});
  expect(await confirm({ signsWith: 2 })).toMatchObject({ has: [1, 2] });
  expect((await keys())[0].retireAt).toBe(at(10 * DAY));
  await runTo(9 * DAY + HOUR);
  await confirm({ signsWith: 1 });
  await runTo(20 * DAY);
  await api.delete(`${path}/holders/partner`);
  expect((await keys())[0].retireAt).toBe(at(21 * DAY - HOUR));
  await runTo(21 * DAY);
  expect(await states()).toEqual(['disabled', 'primary']);
});

test('a grace outlasts a node that is cut off, and still signs with the old key', async () => {
  const { sql, states, post, confirm, runTo } = await held();
  await post('rotate', { graceSeconds: 5 });
  await sql(
    `INSERT INTO nodes VALUES (gen_random_uuid(), 'a', 'http://a', '0.3.0', '{}', now(), now() - interval '9 s', now() + interval '10 min', 1e9, 0, '{holders}')`,
  );
  await confirm({ has: [1, 2] });
  await runTo(9 * 60_000);
  expect(await states()).toEqual(['retiring', 'primary']);
  await runTo(11 * 60_000);
  expect(await states()).toEqual(['disabled', 'primary']);
});

test('where the old key signs too, a promotion need not wait, but the last key that a receiver has stays', async () => {
  const { states, post, confirm, runTo } = await held(addWebhook);
  expect(await post('rotate', { graceSeconds: 60 })).toBe('200');
  await confirm({ has: [1, 2] });
  expect(await post('rotate', { graceSeconds: 0 })).toBe('200');
  await runTo(DAY);
  expect([await states(), await post('keys/2/disable')]).toEqual([
    ['disabled', 'retiring', 'primary'],
    '409 holders_behind',
  ]);
  await confirm({ signsWith: 2 });
  expect(await post('rotate')).toBe('202');
});

test('a promotion with a time waits for it and for the holders, unless it is forced, and can be moved or called off', async () => {
  const { api, path, states, post, runTo } = await held();
  await post('keys', { secret: 'the next secret from them' });
  await post('keys');
  const first = await api.call('POST', `${path}/keys/2/promote`, { at: at(HOUR), graceSeconds: 60 });
  expect([first.status, first.body]).toMatchObject([202, { promoteAt: at(HOUR), waitingFor: ['partner'] }]);
  expect([
    await post('keys/3/promote', { at: at(HOUR) }),
    await post('keys/1/promote', { at: at(HOUR) }),
  ]).toEqual(['409 invalid_state', '409 invalid_state']);
  await runTo(2 * HOUR);
  expect(await api.post(`${path}/keys/2/promote`, { at: at(3 * HOUR), force: true })).toMatchObject({
    promoteAt: at(3 * HOUR),
    waitingFor: [],
  });
  await runTo(3 * HOUR - 1);
  expect(await states()).toEqual(['primary', 'staged', 'staged']);
  await runTo(3 * HOUR);
  expect((await api.get(`${path}/keys`)).items[0]).toMatchObject({
    state: 'retiring',
    retireAt: at(3 * HOUR + 60_000),
  });

  expect([await post('keys/3/promote', { at: at(DAY), force: true }), await post('keys/3/disable')]).toEqual([
    '202',
    '200',
  ]);
  await runTo(2 * DAY);
  expect((await states())[1]).toBe('primary');
});

test('a partner with one secret switches with one confirmation, before the agreed time too', async () => {
  const { api, path, post, confirm } = await held();
  await post('keys', { secret: 'the next secret from them' });
  await api.put(`${path}/holders/other`, {});
  await post('keys/2/promote', { at: at(DAY) });
  const early = await confirm({ has: [2] });
  expect([early.promoted, codesOf(early)]).toEqual([undefined, ['holders_behind']]);
  expect((await confirm({ has: [1, 2] }, 'other')).promoted).toBeUndefined();
  expect((await confirm({ has: [2] })).promoted).toBe(2);
});

test("an issuer's promotion waits for its timetable, whatever its holders say", async () => {
  const { states, post, confirm, runTo } = await held(addIssuer);
  await post('rotate');
  expect((await confirm({ has: [2] })).promoted).toBeUndefined();
  await runTo(HOUR + 1);
  expect(await states()).toEqual(['retiring', 'primary']);
});

test("a person's confirmation lifts needs_import", async () => {
  const { api, path, states, confirm, runTo } = await held(addPortal, { secret: 'issued by the other side' });
  await api.put(`${path}/rotation-policy`, { stageEverySeconds: days(1), promoteAfterSeconds: 0 });
  for (const time of [DAY, DAY + 1]) await runTo(time);
  expect((await api.get(path)).nextStep.blockedBy).toBe('needs_import');
  await confirm({ has: [1, 2] });
  await runTo(DAY + 2);
  expect(await states()).toEqual(['retiring', 'primary']);
});

test('force and a leak never wait, a leak names who still has the old keys, and an enabled key counts as lacking', async () => {
  const { api, path, owner, post } = await held();
  expect(await post('rotate', { force: true })).toBe('200');
  const leak = await api.post(`${path}/rotate`, { disableOthers: true });
  expect(leak.warnings.find(({ code }) => code === 'holders_behind').detail).toContain('partner');
  await post('keys/1/enable');
  expect([(await holdersOf(api, owner))[0].has, await post('keys/1/promote')]).toEqual([
    [],
    '409 holders_behind',
  ]);
});

test('a repeated declaration keeps what the holder has, and bad confirmations change nothing', async () => {
  const { api, path, owner, post, confirm } = await held(addPortal, {}, { note: 'Ask support' });
  await post('keys');
  await confirm({ has: [1, 2] });
  await api.put(`${path}/holders/partner`, {});
  expect([
    await post('holders/partner/confirm', { has: [9] }),
    await post('holders/partner/confirm', { has: [1], signsWith: 2 }),
    await post('holders/nobody/confirm', {}),
    await post('holders/partner/accept'),
  ]).toEqual(['404 not_found', '400 invalid_request', '404 not_found', '409 invalid_state']);
  expect(await holdersOf(api, owner)).toMatchObject([{ has: [1, 2], note: 'Ask support' }]);
});

test('the action rotate moves keys, but sees, imports, destroys and revives no secret', async () => {
  const { api, path, label } = await held(addWebhook, { format: 'github' });
  const onCall = (await addCaller(api, ['rotate'], label)).api;
  const post = (route, body?) => onCall.outcome('POST', `${path}/${route}`, body);
  expect((await onCall.post(`${path}/keys`)).secret).toBeUndefined();
  expect((await onCall.post(`${path}/holders/partner/confirm`, { has: [1, 2] })).has).toEqual([1, 2]);
  expect([
    await post('keys/2/promote'),
    await post('keys/1/disable', { force: true }),
    await post('keys/1/enable'),
  ]).toEqual(['200', '200', '200']);
  expect((await onCall.post(`${path}/rotate`, { disableOthers: true })).secret).toBeUndefined();
  expect((await onCall.get(`${path}/keys`)).items[0].actions).toMatchObject({
    enable: { code: 'forbidden' },
    destroy: { code: 'forbidden' },
  });
  const refused = [
    await post('keys/1/enable'),
    await post('keys', { secret: 'a secret of my own choice' }),
    await post('rotate', { secret: 'a secret of my own choice' }),
    await post('keys/3/reveal'),
    await onCall.outcome('DELETE', `${path}/keys/1`),
    await onCall.outcome('PUT', `${path}/rotation-policy`, {}),
    await onCall.outcome('PUT', `${path}/holders/mine`, {}),
    await onCall.outcome('DELETE', `${path}/holders/partner`),
  ];
  expect(new Set(refused)).toEqual(new Set(['403 forbidden']));
});

test('the action rotate never gets past needs_import', async () => {
  const { api, path, label, states } = await held(addPortal, { secret: 'issued by the other side' });
  const onCall = (await addCaller(api, ['rotate'], label)).api;
  await onCall.post(`${path}/keys`);
  for (const [route, body] of [
    ['keys/2/promote', { force: true }],
    ['keys/2/promote', { at: at(HOUR), force: true }],
    ['holders/partner/confirm', { has: [1, 2] }],
    ['rotate', {}],
    ['rotate', { disableOthers: true }],
  ])
    expect(await onCall.outcome('POST', `${path}/${route}`, body)).toBe('409 needs_import');
  expect(await states()).toEqual(['primary', 'staged']);
});

test('a partner that signs may have moved to a key that was the primary since its last confirmation', async () => {
  const { clock, post, confirm } = await held();
  await post('keys');
  await confirm({ has: [1, 2], signsWith: 1 });
  clock.advance(1);
  await post('keys/2/promote');
  await post('keys/1/promote');
  expect(await post('keys/2/disable')).toBe('409 holders_behind');
  await confirm({ signsWith: 1 });
  expect(await post('keys/2/disable')).toBe('200');
});
