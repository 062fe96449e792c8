import { describe, expect, test } from 'vitest';
import { schemaValidator } from '../../support/api.js';
import { nodeForFile } from '../../support/node.js';
import { addComponent, KINDS, tokenOf, withoutJti } from '../../support/owners.js';

const node = nodeForFile();

describe.each(KINDS)('$kind', ({ kind, add, fields }) => {
  test('a null token is malformed', async () => {
    const owner = await add(node.api);
    expect(await owner.fate({ ...fields, token: null })).toBe('malformed');
  });

  test('null is absent in every optional field, as the OpenAPI document says', async () => {
    const document = await node.api.get('/openapi.json');
    const faultOf = schemaValidator(document);
    const bodyOf = (route) =>
      document.paths[`/v1/${kind}/{name}/${route}`]?.post.requestBody.content['application/json'].schema;
    const owner = await add(node.api);
    const signed = await tokenOf(owner, fields);

    for (const [route, given] of Object.entries({ sign: fields, verify: signed, explain: signed })) {
      const { properties } = document.components.schemas[bodyOf(route).$ref.split('/').at(-1)];
      const padded = { ...Object.fromEntries(Object.keys(properties).map((name) => [name, null])), ...given };
      const answer = withoutJti(await node.api.post(`${owner.path}/${route}`, given));
      expect(withoutJti(await node.api.post(`${owner.path}/${route}`, padded))).toEqual(answer);
      expect(faultOf(bodyOf(route), padded)).toBeUndefined();
      if (!bodyOf(`${route}/batch`)) continue;
      expect(withoutJti(await node.api.post(`${owner.path}/${route}/batch`, { items: [padded] }))).toEqual({
        results: [answer],
      });
      expect(faultOf(bodyOf(`${route}/batch`), { items: [padded] })).toBeUndefined();
    }
  });
});

test("a kind's own token route takes null too", async () => {
  const { path } = await addComponent(node.api);
  expect(await node.api.post(`${path}/reissue`, { token: null })).toEqual({
    valid: false,
    code: 'malformed',
  });
});

test.each([
  ['components', { siteDomain: null }, 'siteDomain must be'],
  ['portals', { user: 'u', rolse: null }, 'Unknown field'],
  ['portals', { user: 'u', roles: [null] }, 'roles.0 must be'],
  ['applications', { endpoint: 'helloworld', parameters: { foo: null } }, 'parameters.foo must be'],
])('null is still refused in a required, unknown or nested field (%s, %j)', async (kind, body, words) => {
  const { path } = await KINDS.find((each) => each.kind === kind).add(node.api);
  const answer = await node.api.call('POST', `${path}/sign`, body);
  expect([answer.status, answer.body.detail]).toEqual([400, expect.stringContaining(words)]);
});
