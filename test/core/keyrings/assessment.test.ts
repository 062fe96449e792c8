import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cliFor } from '../../support/cli.js';
import { DAY, HOUR, SECOND } from '../../support/node.js';
import { addIssuer, addWebhook, concernsOf, KINDS } from '../../support/owners.js';
import { days, machine } from '../../support/schedule.js';

const MINUTE = 60 * SECOND;
const IMPORTED = `whsec_${'ab'.repeat(16)}`;

const OWNERS = [
  ...KINDS,
  {
    kind: 'key pairs',
    add: (api) => addIssuer(api, { publishAheadSeconds: 600, maxTtlSeconds: 900 }),
    fields: {},
  },
  {
    kind: 'co-signing webhooks',
    add: (api) => addWebhook(api, { secret: IMPORTED }),
    fields: { body: '{}' },
  },
];

const take = (api, path, action, version, force?) =>
  action === 'destroy'
    ? api.call('DELETE', `${path}/keys/${version}`)
    : api.call('POST', `${path}/keys/${version}/${action}`, force && action !== 'enable' ? { force } : {});

const seconds = fc.constantFrom(null, 20, 1800, days(2));
const STEP = fc.oneof(
  {
    weight: 8,
    arbitrary: fc.record({
      action: fc.constantFrom('promote', 'disable', 'disable', 'enable', 'destroy'),
      back: fc.nat(2),
      force: fc.boolean(),
    }),
  },
  { weight: 3, arbitrary: fc.record({ route: fc.constantFrom('keys', 'rotate'), graceSeconds: seconds }) },
  { weight: 2, arbitrary: fc.constant({ sign: true }) },
  { weight: 2, arbitrary: fc.record({ pass: fc.constantFrom(5 * SECOND, 12 * MINUTE, DAY) }) },
  // Downtime and a jump forward look alike.
  { weight: 2, arbitrary: fc.record({ jump: fc.constantFrom(30 * SECOND, HOUR, 3 * DAY, -HOUR) }) },
  { weight: 3, arbitrary: fc.constant({ follow: true }) },
  fc.record({
    policy: fc.record({
      stageEverySeconds: fc.constantFrom(null, days(3)),
      promoteAfterSeconds: seconds,
      graceSeconds: seconds,
      retireAfterIdleSeconds: seconds,
      destroyAfterSeconds: seconds,
    }),
  }),
);

test.each(OWNERS)(
  '$kind: each action answers what the view said, and the policy takes the step that it named',
  async ({ add, fields }) => {
    const node = await machine();
    const { api } = node;
    const seen = new Set();

    async function act(path, { action, back, force }) {
      const { items } = await api.get(`${path}/keys?limit=1000`);
      const { version, actions } = items.at(-1 - (back % items.length));
      const { outcome, code, detail } = actions[action];
      const { status, body } = await take(api, path, action, version, force);
      const passes = outcome === 'allowed' || (force && outcome === 'needs_force');
      expect([status, body.code ?? null]).toEqual(passes ? [200, null] : [409, code]);
      if (!passes) expect(body.detail).toContain(detail);
      seen.add(outcome);
    }

    async function follow(path, label) {
      const { nextStep } = await api.get(path);
      const taken = async () =>
        (await api.get(`/v1/audit?caller=(schedule)&target=${label}&limit=1000`)).items.filter(
          ({ action }) => action !== 'key.redate',
        );
      const before = await taken();
      const wait = Date.parse(nextStep?.at) - node.now();
      // A clock that went back is believed after a while, and all times then move with it.
      if (node.now() !== node.time.now || wait <= 0) return;
      await node.run(nextStep?.at ? wait - 1 : 10 * DAY);
      expect(await taken()).toEqual(before);
      if (!nextStep?.at) return;
      await node.run(2);
      const [{ action, details }] = (await taken()).filter(
        ({ seq }) => !before.some((entry) => entry.seq === seq),
      );
      expect([action, details.version]).toEqual([
        `key.${nextStep.step.replace('stage', 'add')}`,
        nextStep.version ?? expect.any(Number),
      ]);
      seen.add('step');
    }

    const property = fc.asyncProperty(fc.array(STEP, { minLength: 30, maxLength: 30 }), async (steps) => {
      const { path, label, sign } = await add(api);
      const start = [
        { sign: true },
        { pass: SECOND },
        { route: 'rotate', graceSeconds: 1800 },
        { action: 'disable', back: 1 },
      ];
      for (const step of [...start, ...steps]) {
        if (step.action) await act(path, step);
        if (step.route)
          await api.call(
            'POST',
            `${path}/${step.route}`,
            step.route === 'keys' ? {} : { graceSeconds: step.graceSeconds },
          );
        if (step.sign) await sign(fields);
        if (step.policy) await api.put(`${path}/rotation-policy`, step.policy);
        if (step.follow) await follow(path, label);
        await (step.jump ? node.jump(step.jump) : node.run(step.pass ?? 2));
      }
      await api.delete(`${path}?force=true`);
    });
    await fc.assert(property, { numRuns: Number(process.env.KEYLOFT_TEST_RUNS ?? 2), endOnFailure: true });
    expect(seen).toEqual(new Set(['allowed', 'needs_force', 'refused', 'step']));
  },
  600_000,
);

test("after downtime, an issuer's old key is not called safe while disabling it needs force", async () => {
  const node = await machine();
  const { path, label } = await addIssuer(node.api, { maxTtlSeconds: 10 });
  await node.api.post(`${path}/keys`);
  await node.api.post(`${path}/keys/2/promote`, { force: true, graceSeconds: 3600 });
  await node.run(SECOND);
  await node.jump(30 * SECOND);
  expect(await node.api.outcome('POST', `${path}/keys/1/disable`)).toBe('409 key_in_use');
  expect(await cliFor(node).output(`key list ${label}`)).toContain('Key 1: Not safe to retire.');
  await node.run(20 * SECOND);
  expect(await cliFor(node).output(`key list ${label}`)).toContain('Key 1: Safe to retire');
  expect(await node.api.outcome('POST', `${path}/keys/1/disable`)).toBe('200');
});

test('a key whose grace ended during downtime is listed as verify treats it, and can be enabled', async () => {
  const node = await machine();
  const { path, sign, fate, states } = await addWebhook(node.api, { format: 'github' });
  const { headers } = await sign({ body: '{}' });
  await node.api.post(`${path}/rotate`, { graceSeconds: 20 });
  await node.run(SECOND);
  await node.jump(30 * SECOND);
  expect([await states(), await fate({ body: '{}', headers })]).toEqual([
    ['disabled', 'primary'],
    'key_disabled',
  ]);
  expect(await node.api.outcome('DELETE', `${path}/keys/1`)).toBe('409 invalid_state');
  await node.api.post(`${path}/keys/1/enable`);
  expect(await fate({ body: '{}', headers })).toBe('valid');
});

test('a generated key behind an imported one gets the same advice everywhere, even where both would sign', async () => {
  const node = await machine();
  const { label } = await addWebhook(node.api, { secret: IMPORTED });
  const cli = cliFor(node);
  const [{ stderr }, list] = [await cli.run(`key add ${label}`), await cli.output(`key list ${label}`)];
  for (const advice of [stderr, list, (await concernsOf(node.api))[0].remedy]) {
    expect(advice).toContain('If the other side issues the secrets, import its next one');
    expect(advice).not.toMatch(/first/);
  }
});
