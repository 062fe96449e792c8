import { describe, expect, test } from 'vitest';
import { nodeForFile, SECOND } from '../../support/node.js';
import { addComponent, addPortal, codesOf, KINDS } from '../../support/owners.js';

const node = nodeForFile();

describe.each(KINDS)('$kind', ({ add, fields }) => {
  test('a key goes through the five states', async () => {
    const owner = await add(node.api);
    const keys = `${owner.path}/keys`;
    const old = { ...fields, token: (await owner.sign(fields)).token };

    const staged = await node.api.post(keys);
    const elsewhere = await add(node.api, { secret: staged.secret, kid: staged.kid });
    expect(await owner.verify({ ...fields, token: (await elsewhere.sign(fields)).token })).toMatchObject({
      valid: true,
      keyVersion: 2,
    });
    expect((await owner.sign(fields)).keyVersion).toBe(1);

    await node.api.post(`${keys}/2/promote`);
    expect([(await owner.sign(fields)).keyVersion, await owner.fate(old), await owner.states()]).toEqual([
      2,
      'valid',
      ['retiring', 'primary'],
    ]);
    await node.api.post(`${keys}/1/disable`, { force: true });
    expect(await owner.verify(old)).toEqual({ valid: false, code: 'key_disabled' });
    await node.api.post(`${keys}/1/enable`);
    expect(await owner.fate(old)).toBe('valid');
    await node.api.post(`${keys}/1/disable`, { force: true });
    await node.api.delete(`${keys}/1`);
    expect([await owner.fate(old), await owner.states()]).toEqual([
      'bad_signature',
      ['destroyed', 'primary'],
    ]);
  });

  test('the old primary stops verifying the moment its grace ends', async () => {
    const owner = await add(node.api);
    const old = { ...fields, token: (await owner.sign(fields)).token };
    await node.api.post(`${owner.path}/rotate`, { graceSeconds: 30 });
    node.clock.advance(30 * SECOND - 1);
    expect(await owner.fate(old)).toBe('valid');
    node.clock.advance(1);
    expect([await owner.fate(old), await owner.states()]).toEqual(['key_disabled', ['disabled', 'primary']]);
    expect(await node.api.post(`${owner.path}/keys/1/enable`)).toMatchObject({
      state: 'retiring',
      retireAt: null,
    });
  });
});

test('a step from the wrong state is 409, and an unknown version 404', async () => {
  const { path, states } = await addPortal(node.api);
  await node.api.post(`${path}/keys`);
  for (const [method, step] of [
    ['POST', '1/promote'],
    ['POST', '1/disable'],
    ['POST', '1/enable'],
    ['DELETE', '1'],
    ['POST', '2/enable'],
    ['DELETE', '2'],
  ]) {
    expect(await node.api.outcome(method, `${path}/keys/${step}`)).toBe('409 invalid_state');
  }
  expect(await node.api.outcome('POST', `${path}/keys/3/promote`)).toBe('404 not_found');
  expect(await node.api.outcome('POST', `${path}/keys/99999999999/promote`)).toBe('400 invalid_request');
  expect(await states()).toEqual(['primary', 'staged']);
});

test('racing promotions leave exactly one primary, and it is the one that signs', async () => {
  const portal = await addPortal(node.api);
  const staged = await Promise.all(Array.from({ length: 20 }, () => node.api.post(`${portal.path}/keys`)));
  await Promise.all(staged.map(({ version }) => node.api.post(`${portal.path}/keys/${version}/promote`)));
  const states = await portal.states();
  expect(states.toSorted()).toEqual(['primary', ...Array(20).fill('retiring')]);
  expect((await portal.sign({ user: 'u' })).keyVersion).toBe(states.indexOf('primary') + 1);
});

test('racing retries with expectedPrimary rotate once, and leave no key behind', async () => {
  const { path, states } = await addPortal(node.api);
  const outcomes = await Promise.all(
    Array.from({ length: 8 }, () => node.api.outcome('POST', `${path}/rotate`, { expectedPrimary: 1 })),
  );
  expect(outcomes.sort()).toEqual(['200', ...Array(7).fill('409 primary_changed')]);
  expect(await states()).toEqual(['retiring', 'primary']);
});

test('repeating an interrupted rotation promotes the key that it staged', async () => {
  const { path, states } = await addPortal(node.api);
  await node.api.post(`${path}/keys`, { secret: 'the next one' });
  expect(
    (await node.api.post(`${path}/rotate`, { secret: 'the next one', expectedPrimary: 1 })).version,
  ).toBe(2);
  expect(await states()).toEqual(['retiring', 'primary']);
});

test('disableOthers leaves only the new key, even if the others are in use', async () => {
  const portal = await addPortal(node.api);
  await node.api.post(`${portal.path}/keys`);
  const { token } = await portal.sign({ user: 'u' });
  await node.api.post(`${portal.path}/rotate`, { disableOthers: true });
  expect([await portal.states(), await portal.fate({ token, user: 'u' })]).toEqual([
    ['disabled', 'disabled', 'primary'],
    'key_disabled',
  ]);
});

test("a secret is in a keyring once, and a destroyed one's cannot come back", async () => {
  const { path } = await addPortal(node.api, { secret: 'first' });
  expect(
    await node.api.outcome('POST', `${path}/keys`, { secret: '6669727374', secretEncoding: 'hex' }),
  ).toBe('409 duplicate_secret');
  await node.api.post(`${path}/rotate`, { disableOthers: true });
  await node.api.delete(`${path}/keys/1`);
  expect(await node.api.outcome('POST', `${path}/keys`, { secret: 'first' })).toBe('409 destroyed_secret');
  expect(await node.api.outcome('POST', `${path}/keys/1/reveal`)).toBe('409 invalid_state');
});

test('a keyring holds 32 undestroyed keys', async () => {
  const { path } = await addPortal(node.api);
  for (let count = 1; count < 32; count++) await node.api.post(`${path}/keys`);
  expect(await node.api.outcome('POST', `${path}/rotate`)).toBe('409 too_many_keys');
  await node.api.post(`${path}/keys/2/disable`);
  await node.api.delete(`${path}/keys/2`);
  expect((await node.api.post(`${path}/rotate`)).version).toBe(33);
  expect(await node.api.get(`${path}/keys?limit=1&after=31`)).toMatchObject({
    items: [{ version: 32 }],
    next: '32',
  });
});

describe('secrets', () => {
  test.each([
    [
      { secret: ' short\n' },
      ['weak_secret', 'secret_whitespace'],
      { secret: ' short\n', secretEncoding: 'utf8' },
    ],
    [{ secret: 'ü'.repeat(512) }, [], { secret: 'ü'.repeat(512), secretEncoding: 'utf8' }],
    [
      { secret: 'FF'.repeat(18), secretEncoding: 'hex' },
      [],
      { secret: '/'.repeat(24), secretEncoding: 'base64' },
    ],
  ])('an import is kept exactly and not echoed (%#)', async (imported, warnings, revealed) => {
    const portal = await addPortal(node.api, imported);
    expect([portal.secret, codesOf(portal)]).toEqual([undefined, warnings]);
    expect(await node.api.post(`${portal.path}/keys/1/reveal`)).toEqual({ version: 1, ...revealed });
  });

  test.each([
    ['', 'utf8'],
    ['x'.repeat(1025), 'utf8'],
    ['\ud800', 'utf8'],
    ['abc', 'hex'],
    ['abzz', 'hex'],
    ['ab!cd', 'base64'],
    [5, 'utf8'],
  ])('a bad one is refused by name (%#)', async (secret, secretEncoding) => {
    const { status, body } = await node.api.call('POST', '/v1/applications', {
      name: 'bad',
      secret,
      secretEncoding,
    });
    expect([status, body.detail]).toEqual([400, expect.stringMatching(/^secret /)]);
  });

  test('a generated one comes in the encoding asked for', async () => {
    const { path, secret } = await addPortal(node.api, { secretEncoding: 'hex' });
    expect(Buffer.from(secret, 'hex').toString()).toBe((await node.api.post(`${path}/keys/1/reveal`)).secret);
  });

  test('each kind warns of what suits it badly', async () => {
    const [portal, component] = [await addPortal(node.api), await addComponent(node.api)];
    expect([codesOf(portal), codesOf(component)]).toEqual([['secret_not_shared'], []]);
    expect(codesOf(await node.api.post(`${portal.path}/rotate`, { graceSeconds: 60 }))).toEqual([
      'secret_not_shared',
    ]);
    expect(codesOf(await node.api.post(`${component.path}/rotate`, { graceSeconds: 60 }))).toEqual([
      'saved_tokens',
    ]);
    expect(codesOf(await node.api.post(`${component.path}/rotate`))).toEqual([]);
  });
});
