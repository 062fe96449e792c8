import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nodeForFile, START } from '../../support/node.js';
import { addApplication, addComponent, addPortal, KINDS, SITE } from '../../support/owners.js';
import { base64, claimsJson, componentToken, endpointHash, portalToken } from '../../support/reference.js';

const node = nodeForFile();
const secret = 'a secret of some length';

const text = fc.string({
  unit: fc.oneof(
    fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
    fc.constantFrom(...'ab &+#%=/?\0'),
  ),
  maxLength: 12,
});
const role = fc.stringMatching(/^[A-Za-zä][a-z &+#%]{0,8}$/);
const hostile = fc.oneof(
  text,
  fc.constantFrom(
    '\0',
    '\ud800',
    'a\udfffb',
    '%',
    '%ff',
    '.',
    '..',
    '=.=',
    '__proto__',
    'x'.repeat(9000),
    '?%00=%',
  ),
);

describe('what is signed matches an independent calculation, verifies, and fails once changed', () => {
  test('any secret, in each kind', async () => {
    const property = fc.asyncProperty(fc.uint8Array({ minLength: 1, maxLength: 100 }), async (bytes) => {
      const imported = { secret: base64(bytes), secretEncoding: 'base64' };
      const component = await addComponent(node.api, imported);
      const json = claimsJson(START, { instanceid: component.instance.instanceId, sitedomain: SITE });
      expect((await component.sign({ siteDomain: SITE })).token).toBe(componentToken(bytes, json));
      expect((await (await addPortal(node.api, imported)).sign({ user: 'ü' })).token).toBe(
        portalToken(bytes, '12345ü20807'),
      );
      const application = await addApplication(node.api, imported, { e: { includeInHash: [] } });
      expect((await application.sign({ endpoint: 'e' })).token).toBe(endpointHash(bytes, 'elive'));
    });
    await fc.assert(property, { numRuns: 15, examples: [[Buffer.from('\ufeffbom\0')]] });
  });

  test('components', async () => {
    const component = await addComponent(node.api, { secret });
    const entitlement = text.filter((value) => /^[^,\p{Cc}]+$/u.test(value));
    const property = fc.asyncProperty(
      fc.array(entitlement, { maxLength: 4 }),
      fc.boolean(),
      fc.nat(),
      fc.integer({ min: 1, max: 255 }),
      async (entitlements, edit, position, mask) => {
        const { instanceId } = await node.api.put(`${component.path}/instances/${SITE}`, { entitlements });
        const { token } = await component.sign({ siteDomain: SITE, mode: edit ? 'edit' : 'runtime' });
        const json = claimsJson(START, {
          instanceid: instanceId,
          sitedomain: SITE,
          permissions: edit ? 'SITE_OWNER' : '',
          entitlements: entitlements.join(),
        });
        expect(token).toBe(componentToken(secret, json));
        expect((await component.verify({ token })).claims).toEqual(JSON.parse(json));
        for (const half of [0, 1]) {
          const parts = token.split('.').map((part) => Buffer.from(part, 'base64'));
          parts[half][position % parts[half].length] ^= mask;
          expect(await component.fate({ token: parts.map(base64).join('.') })).toBe('bad_signature');
        }
      },
    );
    await fc.assert(property, { numRuns: 60 });
  });

  test('portals', async () => {
    const portal = await addPortal(node.api, { secret, filters: true });
    const code = fc.constantFrom('', 'de', 'fr|it');
    const fields = fc.record({
      user: text.filter(Boolean),
      roles: fc.array(role, { maxLength: 3 }),
      filterLang: code,
      filterCountry: code,
      uri: fc.constantFrom('/a', '/b/c'),
      expires: fc.integer({ min: 20806, max: 20808 }),
    });
    await fc.assert(
      fc.asyncProperty(fields, async (input) => {
        const { user, roles, filterLang, filterCountry, uri, expires } = input;
        const { token } = await portal.sign(input);
        expect(token).toBe(
          portalToken(secret, `12345${filterLang}${filterCountry}${user}${expires}${roles.join()}${uri}`),
        );
        const changes = [
          {},
          { user: `${user}x` },
          { roles: [...roles, 'boss'] },
          { filterLang: 'en' },
          { filterCountry: 'ch' },
          { uri: '/z' },
          { expires: expires + 1 },
        ];
        const { results } = await node.api.post(`${portal.path}/verify/batch`, {
          items: changes.map((change) => ({ ...input, token, ...change })),
        });
        expect(results).toMatchObject([
          { valid: true, user, roles, expires },
          ...Array(6).fill({ code: 'bad_signature' }),
        ]);
      }),
    );
  });

  test('applications', async () => {
    const rule = { includeInHash: ['a', 'b'] };
    const application = await addApplication(node.api, { secret }, { e: rule, f: rule });
    await fc.assert(
      fc.asyncProperty(text, fc.array(text, { minLength: 1, maxLength: 3 }), async (a, b) => {
        const input = { endpoint: 'e', parameters: { a, b } };
        const { token } = await application.sign(input);
        expect(token).toBe(endpointHash(secret, `e${a}${b.join('||')}live`));
        const changes = [
          {},
          { endpoint: 'f' },
          { environment: 'preview' },
          { parameters: { a: `${a}x`, b } },
          { parameters: { a, b: [...b, ''] } },
        ];
        const { results } = await node.api.post(`${application.path}/verify/batch`, {
          items: changes.map((change) => ({ ...input, token, ...change })),
        });
        expect(results).toMatchObject([{ valid: true }, ...Array(4).fill({ code: 'bad_signature' })]);
      }),
    );
  });
});

describe.each(KINDS)('$kind', ({ add, fields }) => {
  test('changing any one character of a token fails it', async () => {
    const owner = await add(node.api);
    const { token } = await owner.sign(fields);
    const items = [...token].flatMap((old, index) =>
      [...'01']
        .filter((other) => other !== old)
        .map((other) => ({ ...fields, token: token.slice(0, index) + other + token.slice(index + 1) })),
    );
    const { results } = await node.api.post(`${owner.path}/verify/batch`, { items });
    expect(results.map(({ valid }) => valid)).toEqual(items.map(() => false));
  });

  test('no input makes a token route fail', async () => {
    const owner = await add(node.api);
    const { token } = await owner.sign(fields);
    const value = fc.oneof(
      { weight: 4, arbitrary: hostile },
      fc.jsonValue({ maxDepth: 2 }),
      fc.array(hostile),
      fc.record({ foo: hostile, long: fc.array(hostile) }),
    );
    const name = fc.constantFrom(
      'token',
      'url',
      'user',
      'roles',
      'uri',
      'path',
      'expires',
      'filterLang',
      'siteDomain',
      'endpoint',
      'parameters',
      'environment',
    );
    const property = fc.asyncProperty(
      fc.array(fc.tuple(name, value), { minLength: 25, maxLength: 25 }),
      async (changes) => {
        for (const [route, base] of [
          ['verify', { ...fields, token }],
          ['verify', {}],
          ['sign', fields],
        ]) {
          const items = changes.map(([field, changed]) => ({ ...base, [field]: changed }));
          expect(await node.api.outcome('POST', `${owner.path}/${route}/batch`, { items })).toBe('200');
          expect(await node.api.outcome('POST', `${owner.path}/${route}`, items[0])).toMatch(
            /^(200|400|404)/,
          );
        }
        const [field, changed] = changes[0];
        expect(
          await node.api.outcome('POST', `${owner.path}/explain`, { ...fields, token, [field]: changed }),
        ).toMatch(/^(200|400)/);
      },
    );
    await fc.assert(property, { numRuns: 40 });
  });
});

test('half a surrogate pair does not pass for U+FFFD, which has the same UTF-8', async () => {
  const portal = await addPortal(node.api);
  expect(await portal.fate({ token: (await portal.sign({ user: '\ufffd' })).token, user: '\ud800' })).toBe(
    'malformed',
  );
  const application = await addApplication(node.api, {}, { e: { includeInHash: ['a'] } });
  const { token } = await application.sign({ endpoint: 'e', parameters: { a: '\ufffd' } });
  expect(await application.fate({ token, endpoint: 'e', parameters: { a: '\ud800' } })).toBe('malformed');
});
