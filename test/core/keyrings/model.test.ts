import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PolicyRunner } from '../../../src/core/keyrings/policy/policy-runner.js';
import { Jobs } from '../../../src/platform/cluster/jobs.js';
import { DAY, HOUR, nodeForTest } from '../../support/node.js';
import { addApplication, freshName } from '../../support/owners.js';
import { endpointHash } from '../../support/reference.js';

/** The state table, written out on its own. Each step returns the outcome that the API must give. */
class Model {
  keys = [];

  constructor(clock) {
    this.clock = clock;
    this.add('primary');
  }

  add(state = 'staged') {
    this.keys.push({ state, secret: freshName('secret'), retireAt: Infinity, usedAt: -Infinity });
    return this.keys.at(-1);
  }

  stateOf(key) {
    return key.state === 'retiring' && key.retireAt <= this.clock.now() ? 'disabled' : key.state;
  }

  move(key, from, to, { force = true, graceSeconds = Infinity } = {}) {
    if (!key) return '404 not_found';
    if (!from.includes(this.stateOf(key))) return '409 invalid_state';
    if (!force && key.usedAt > this.clock.now() - DAY) return '409 key_in_use';
    if (to === 'primary') {
      Object.assign(
        this.keys.find(({ state }) => state === 'primary'),
        { state: 'retiring', retireAt: this.clock.now() + graceSeconds * 1000 },
      );
    }
    Object.assign(key, { state: to, retireAt: Infinity });
    return '200';
  }
}

const LIVE = ['staged', 'retiring'];

const STEPS = {
  stage: (model) => ['201', 'POST', 'keys', { secret: model.add().secret }],
  promote: (model, { key, version, graceSeconds }) => [
    model.move(key, LIVE, 'primary', { graceSeconds }),
    'POST',
    `keys/${version}/promote`,
    { graceSeconds },
  ],
  disable: (model, { key, version, flag }) => [
    model.move(key, LIVE, 'disabled', { force: flag }),
    'POST',
    `keys/${version}/disable`,
    { force: flag },
  ],
  enable: (model, { key, version }) => [
    model.move(key, ['disabled'], 'retiring'),
    'POST',
    `keys/${version}/enable`,
  ],
  destroy: (model, { key, version }) => [
    model.move(key, ['disabled'], 'destroyed'),
    'DELETE',
    `keys/${version}`,
  ],
  rotate(model, { graceSeconds, flag }) {
    const key = model.add();
    model.move(key, LIVE, 'primary', { graceSeconds });
    if (flag) for (const other of model.keys) model.move(other, LIVE, 'disabled');
    return ['200', 'POST', 'rotate', { secret: key.secret, graceSeconds, disableOthers: flag }];
  },
};

const step = fc.record({
  name: fc.constantFrom(...Object.keys(STEPS)),
  pick: fc.nat(50),
  flag: fc.boolean(),
  graceSeconds: fc.constantFrom(undefined, 0, 3600, 86_400),
  wait: fc.constantFrom(0, 0, HOUR - 1, HOUR, DAY),
  sweep: fc.boolean(),
});

test("after any key operations and clock steps there is one primary, and each token's fate is the table's", async () => {
  const { api, app, clock } = await nodeForTest();
  await app.get(Jobs).stop();
  const seen = new Set();
  const property = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 25 }), async (steps) => {
    const model = new Model(clock);
    const owner = await addApplication(api, { secret: model.keys[0].secret }, { e: { includeInHash: [] } });
    for (const { name, pick, wait, sweep, ...options } of steps) {
      const version = (pick % (model.keys.length + 1)) + 1;
      const [outcome, method, path, body] = STEPS[name](model, {
        ...options,
        version,
        key: model.keys[version - 1],
      });
      expect(await api.outcome(method, `${owner.path}/${path}`, body)).toBe(outcome);
      seen.add(outcome);
      clock.advance(wait);
      if (sweep) await app.get(PolicyRunner).sweep();

      const states = model.keys.map((key) => model.stateOf(key));
      expect(await owner.states()).toEqual(states);
      expect(states.filter((state) => state === 'primary')).toHaveLength(1);
      const items = model.keys.map(({ secret }) => ({ endpoint: 'e', token: endpointHash(secret, 'elive') }));
      expect((await owner.sign({ endpoint: 'e' })).token).toBe(items[states.indexOf('primary')].token);
      const { results } = await api.post(`${owner.path}/verify/batch`, { items });
      const fates = states.map(
        (state, index) => ({ disabled: 'key_disabled', destroyed: 'bad_signature' })[state] ?? index + 1,
      );
      expect(results.map(({ code, keyVersion }) => code ?? keyVersion)).toEqual(fates);
      for (const [index, fate] of fates.entries()) {
        if (fate === index + 1) model.keys[index].usedAt = clock.now();
        else seen.add(fate);
      }
    }
  });
  await fc.assert(property, { numRuns: 25 });
  expect([...seen]).toEqual(
    expect.arrayContaining(['409 invalid_state', '409 key_in_use', 'key_disabled', 'bad_signature']),
  );
});
