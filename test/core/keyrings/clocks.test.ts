import { expect, test } from 'vitest';
import { UsageWriter } from '../../../src/core/usage/usage-writer.js';
import { KeyClock } from '../../../src/platform/cluster/key-clock.js';
import { DAY, SECOND } from '../../support/node.js';
import { addApplication, addCaller, concernsOf, HELLO } from '../../support/owners.js';
import { days, machine, steppedNode } from '../../support/schedule.js';

const MINUTE = 60 * SECOND;
const YEAR = 365 * DAY;
const MONTHLY = { graceSeconds: days(30), destroyAfterSeconds: days(30) };

const skewedNode = (ms, database?) =>
  steppedNode({ database, clock: { now: () => Date.now() + ms }, keyClock: KeyClock });

test.each([YEAR, -90 * DAY, 30 * SECOND, -30 * SECOND])(
  "a node whose clock is off by %d ms changes no key's life, and is named",
  async (ms) => {
    const right = await skewedNode(0);
    const wrong = await skewedNode(ms, right.database);
    const application = await addApplication(right.api);
    const { path, states } = application;
    const old = { ...HELLO, token: (await application.sign(HELLO)).token };
    await wrong.api.put(`${path}/rotation-policy`, {
      ...MONTHLY,
      promoteAfterSeconds: days(1),
      retireAfterIdleSeconds: days(7),
    });
    await wrong.api.post(`${path}/rotate`);
    await right.api.post(`${path}/keys`);
    const caller = await addCaller(right.api, ['verify']);
    await right.api.post(`/v1/callers/${caller.name}/rotate`, { graceSeconds: 20 });
    for (const { sweep } of [wrong, right]) await sweep();

    expect(await states()).toEqual(['retiring', 'primary', 'staged']);
    expect((await wrong.api.as(caller.apiKey).post(`${path}/verify`, old)).valid).toBe(true);
    await wrong.app.get(UsageWriter).flush();
    const { steps } = await right.api.get(path);
    const inDays = ({ step, at }) => `${step} ${((Date.parse(at) - Date.now()) / DAY).toFixed(2)}`;
    expect(steps.map(inDays)).toEqual(['promote 1.00', 'disable 7.00', 'disable 30.00']);
    expect(steps[1].detail).toContain(caller.name);

    const { id, clockSkewSeconds } = (await right.api.get('/v1/nodes')).items.find(({ self }) => !self);
    expect(Math.abs(clockSkewSeconds - ms / 1000)).toBeLessThan(5);
    expect(await concernsOf(right.api, `nodes/${id}`)).toMatchObject([{ code: 'clock_skew' }]);
    expect((await right.api.get('/v1/attention')).concernCounts.clock_skew).toBe(1);
    expect(wrong.logs.join()).toContain("clock differs from Postgres's");
  },
);

/** Keys in every state, each with a month to go */
async function keyringOn({ api }, policy = {}) {
  const application = await addApplication(api);
  const { path } = application;
  await api.put(`${path}/rotation-policy`, { ...MONTHLY, promoteAfterSeconds: days(30), ...policy });
  await api.post(`${path}/rotate`);
  await api.post(`${path}/keys/1/disable`);
  await api.post(`${path}/rotate`);
  return { ...application, intact: ['disabled', 'retiring', 'primary'] };
}

test.each([YEAR, 30 * DAY - 5 * MINUTE])(
  "ten minutes with Postgres's clock %d ms ahead cost no key, and are reported",
  async (ms) => {
    const node = await machine();
    const { path, states, intact } = await keyringOn(node);
    await node.run(20 * SECOND);
    await node.api.post(`${path}/keys`);
    await node.run(20 * SECOND);
    await node.jump(ms);
    await node.run(10 * MINUTE);
    expect(await concernsOf(node.api)).toContainEqual(
      expect.objectContaining({ code: 'clock_skew', severity: 'urgent', target: null }),
    );
    expect(node.logs.join()).toContain("Postgres's clock has jumped");
    await node.jump(-ms);
    await node.run(20 * MINUTE);
    expect([await states(), await concernsOf(node.api)]).toEqual([[...intact, 'staged'], []]);

    await node.run(30 * DAY);
    expect(await states()).toEqual(['destroyed', 'disabled', 'retiring', 'primary']);
  },
);

test('a start with the clock a year ahead costs no key, and a gap that lasts is believed', async () => {
  const before = await machine();
  const { path } = await keyringOn(before, { destroyAfterSeconds: 60 });
  await before.run(20 * SECOND);
  await before.stop();
  before.time.now += YEAR;
  const node = await machine(before);
  const stored = async () =>
    (await node.sql('SELECT state FROM keys ORDER BY version')).map(({ state }) => state);
  await node.run(30 * SECOND);
  expect(await stored()).toEqual(['disabled', 'retiring', 'primary']);
  expect((await node.api.get(path)).nextStep.detail).toContain('It is put off');
  await node.run(11 * MINUTE);
  expect(await stored()).toEqual(['destroyed', 'disabled', 'primary']);
});

test.each([YEAR, -90 * DAY])(
  'what is done while the clock is off by %d ms keeps its waits, no longer and no shorter',
  async (ms) => {
    const node = await machine();
    await node.jump(ms);
    const application = await keyringOn(node, {
      promoteAfterSeconds: days(1),
      retireAfterIdleSeconds: days(7),
    });
    const { path, states } = application;
    const { secret } = await node.api.post(`${path}/keys/2/reveal`);
    const { token } = await (await addApplication(node.api, { secret })).sign(HELLO);
    await node.run(MINUTE);
    await node.api.post(`${path}/keys`);
    await application.verify({ ...HELLO, token });
    await node.app.get(UsageWriter).flush();
    await node.run(9 * MINUTE);
    await node.jump(-ms);
    await node.run(20 * MINUTE);

    const inDays = ({ step, at }) => `${step} ${Math.round((Date.parse(at) - node.time.now) / DAY)}`;
    expect((await node.api.get(path)).steps.map(inDays)).toEqual([
      'promote 1',
      'disable 7',
      'destroy 30',
      'disable 30',
    ]);
    await node.run(DAY);
    expect(await states()).toEqual(['disabled', 'retiring', 'retiring', 'primary']);
    await node.run(6 * DAY);
    expect((await states())[1]).toBe('disabled');
  },
);

test('a clock that stays far behind for an hour shortens no wait that began before', async () => {
  const node = await machine();
  const { states, intact } = await keyringOn(node);
  await node.run(MINUTE);
  await node.jump(-YEAR);
  await node.run(60 * MINUTE);
  await node.jump(YEAR);
  await node.run(60 * MINUTE);
  expect(await states()).toEqual(intact);
});

test('while the clock is ahead, nobody is told or allowed to drop a key that was in use a moment ago', async () => {
  const node = await machine();
  const { path, sign } = await keyringOn(node);
  await sign(HELLO);
  await node.run(20 * SECOND);
  await node.jump(YEAR);
  expect((await node.api.get(`${path}/keys`)).items[1]).toMatchObject({
    state: 'disabled',
    standing: 'kept',
  });
  expect(await node.api.outcome('DELETE', `${path}/keys/2`)).toBe('409 invalid_state');
  expect(await node.api.outcome('DELETE', path)).toBe('409 key_in_use');
  expect((await node.api.call('GET', `${path}/security.xml`)).text.match(/<secret-key>/g)).toHaveLength(2);
  expect((await concernsOf(node.api)).map(({ code }) => code)).toEqual(['clock_skew']);
});

test("an API key's grace that began while the clock was ahead lasts as long as was asked", async () => {
  const node = await machine();
  const { name, api } = await addCaller(node.api, ['read']);
  await node.jump(YEAR);
  await node.api.post(`/v1/callers/${name}/rotate`, { graceSeconds: 3600 });
  await node.jump(-YEAR);
  await node.run(30 * MINUTE);
  expect(await api.outcome('GET', '/v1/whoami')).toBe('200');
  await node.run(31 * MINUTE);
  await expect.poll(() => api.outcome('GET', '/v1/whoami')).toBe('401 unauthorized');
});
