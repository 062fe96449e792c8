import { describe, expect, test } from 'vitest';
import { nodeForFile } from '../../support/node.js';
import { addApplication, addComponent, addPortal, COMPONENT, KINDS, SITE } from '../../support/owners.js';

const node = nodeForFile();

test('settings have their documented defaults', async () => {
  const settingsOf = async (add) => node.api.get((await add(node.api)).path);
  expect(await settingsOf(addComponent)).toMatchObject({
    ...COMPONENT,
    signedOver: 'json',
    maxAgeSeconds: null,
    editMaxAgeSeconds: 43200,
  });
  expect(await settingsOf(addPortal)).toMatchObject({
    public: false,
    toleranceDays: 1,
    baseUrl: 'https://oxomi.com',
    filters: false,
    strictRoles: true,
    strictUsers: false,
  });
  expect(await settingsOf(addApplication)).toMatchObject({ baseUrl: null });
});

test('a change touches only the fields that it names, and holds at once', async () => {
  const component = await addComponent(node.api, { maxAgeSeconds: 60, signedOver: 'base64' });
  const changed = await node.api.patch(component.path, {
    renderUrl: 'https://new.example/r',
    maxAgeSeconds: null,
  });
  expect(changed).toMatchObject({
    renderUrl: 'https://new.example/r',
    maxAgeSeconds: null,
    signedOver: 'base64',
  });
  expect((await component.sign({ siteDomain: SITE })).renderUrl).toMatch(
    /^https:\/\/new\.example\/r\?instance=/,
  );
});

describe.each(KINDS)('$kind', ({ kind, add, fields }) => {
  test('a name is taken once, and its secret is shown once', async () => {
    const { name, path, secret } = await add(node.api);
    await expect(add(node.api, { name })).rejects.toThrow(/409.*name_taken/);
    for (const url of [path, `${path}/keys`, `/v1/${kind}`])
      expect((await node.api.call('GET', url)).text).not.toContain(secret);
  });

  test('deleting destroys the keys, and a new owner of that name inherits nothing', async () => {
    const owner = await add(node.api);
    const { token } = await owner.sign(fields);
    expect(await node.api.outcome('DELETE', `${owner.path}?force=true`)).toBe('204');
    expect(await node.api.outcome('POST', `${owner.path}/sign`, fields)).toBe('404 not_found');
    expect(await node.api.outcome('GET', owner.path)).toBe('404 not_found');
    await add(node.api, { name: owner.name });
    expect(await owner.fate({ ...fields, token })).toBe('bad_signature');
  });
});

test('lists page and search, and the search text is only text', async () => {
  for (const name of ['page_c', 'Page_a', 'page_b', 'pageXd']) await addPortal(node.api, { name });
  const list = async (query) => {
    const { items, next } = await node.api.get(`/v1/portals?${query}`);
    return [items.map(({ name }) => name), next];
  };
  expect(await list('q=PAGE_&limit=2')).toEqual([['Page_a', 'page_b'], 'page_b']);
  expect(await list('q=PAGE_&limit=2&after=page_b')).toEqual([['page_c'], null]);
  for (const q of ['%25', "'--", ':after']) expect(await list(`q=${q}`)).toEqual([[], null]);
  for (const query of ['limit=0', 'limit=x', 'q=%00', 'q=a&q=b', 'typo=1']) {
    expect(await node.api.outcome('GET', `/v1/portals?${query}`)).toBe('400 invalid_request');
  }
});

test.each([
  ['name', '../x'],
  ['name', 'x'.repeat(65)],
  ['name', 'x\n'],
  ['renderUrl', 'javascript:alert(1)'],
  ['renderUrl', 'https://user:pass@a.example/'],
  ['renderUrl', 'https://a.example/\0'],
  ['settingsUrl', undefined],
  ['settingsUrl', null],
  ['siteDomain', 'a b'],
  ['instanceId', 'abc'],
  ['maxAgeSeconds', 1.5],
  ['maxAgeSeconds', '60'],
  ['signedOver', 'xml'],
  ['constructor', 'x'],
])('a registration with the %s %j is refused by name', async (field, value) => {
  const { status, body } = await node.api.call('POST', '/v1/components', {
    name: 'refused',
    ...COMPONENT,
    [field]: value,
  });
  expect([status, body.detail]).toEqual([400, expect.stringContaining(field)]);
  expect(await node.api.outcome('GET', '/v1/components/refused')).toBe('404 not_found');
});
