import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { nodeForFile } from '../../support/node.js';
import { addApplication, codesOf, importXml } from '../../support/owners.js';

const node = nodeForFile();

const secret = 'a secret that the server shares';
const hashOf = (text) => createHash('sha256').update(`${text}live${secret}`).digest('hex');
const add = (endpoints) => addApplication(node.api, { secret, baseUrl: 'https://e.example' }, endpoints);

test('every endpoint name that OpenEndpoints routes is imported, signed, verified and deleted', async () => {
  const names = ['_ping', '-', '__proto__', 'n'.repeat(1024)];
  const application = await add({});
  const xml = `<endpoint-folder>${names.map((name) => `<endpoint name="${name}"/>`).join('')}</endpoint-folder>`;
  expect((await importXml(node.api, application.path, xml)).endpoints.added).toEqual(names);
  for (const endpoint of names) {
    const { token, url } = await application.sign({ endpoint });
    expect([token, await application.fate({ url })]).toEqual([hashOf(endpoint), 'valid']);
    const path = `${application.path}/endpoints/${endpoint}`;
    expect(await node.api.outcome('PUT', path, { includeInHash: [] })).toBe('200');
    expect(await node.api.outcome('DELETE', path)).toBe('204');
  }
});

test.each(['debug', 'Verbose'])('for %s, which OpenEndpoints drops, the default is hashed', async (name) => {
  const application = await add({ form: { includeInHash: [name], defaults: { [name]: 'no' } } });
  const request = { endpoint: 'form', parameters: { [name]: 'yes' } };
  const signed = await application.sign(request);
  expect([signed.token, signed.parameters, codesOf(signed)]).toEqual([
    hashOf('formno'),
    {},
    ['dropped_parameter'],
  ]);
  for (const input of [{ ...request, token: signed.token }, { url: `${signed.url}&${name}=yes` }])
    expect(await application.verify(input)).toMatchObject({ valid: true, parameters: { [name]: 'no' } });

  // Another backend would read the value, so a proxy must not let it through unsigned.
  const proxied = (uri) =>
    node.api.outcome('GET', `${application.path}/auth`, undefined, {
      'x-forwarded-uri': uri.replace('https://e.example', ''),
      'x-forwarded-method': 'GET',
    });
  expect([await proxied(signed.url), await proxied(`${signed.url}&${name}=yes`)]).toEqual([
    '200',
    '403 token_refused',
  ]);
});

test('a hash that an earlier release made over such a value still verifies, with a warning', async () => {
  const application = await add({
    form: { includeInHash: ['debug'], defaults: { debug: 'no' } },
    bare: { includeInHash: ['debug'] },
  });
  for (const endpoint of ['form', 'bare']) {
    const token = hashOf(`${endpoint}yes`);
    const verdict = await application.verify({ endpoint, parameters: { debug: 'yes' }, token });
    expect([verdict.parameters, codesOf(verdict)]).toEqual([{ debug: 'yes' }, ['dropped_parameter']]);
  }
});

test('without a default such an endpoint is saved with a warning, and sign says why it refuses', async () => {
  const { path } = await add({});
  const saved = await node.api.put(`${path}/endpoints/form`, { includeInHash: ['debug'] });
  const { body } = await node.api.call('POST', `${path}/sign`, {
    endpoint: 'form',
    parameters: { debug: 1 },
  });
  expect([codesOf(saved), body.code]).toEqual([['dropped_parameter'], 'missing_parameter']);
  expect(body.detail).toContain('drops');
});

test('a transformation may yield a value named debug, and an unhashed one stays in the link', async () => {
  const application = await add({
    after: { includeInHash: ['debug'], transformed: true },
    plain: { includeInHash: [] },
  });
  const parameters = { debug: 'true' };
  expect((await application.sign({ endpoint: 'after', parameters })).token).toBe(hashOf('aftertrue'));
  expect((await application.sign({ endpoint: 'plain', parameters })).url).toContain('debug=true');
});

test('the names and values in a link may take 32,768 characters, and no more', async () => {
  const { path } = await add({ form: { includeInHash: [] } });
  const sign = (parameters) => node.api.outcome('POST', `${path}/sign`, { endpoint: 'form', parameters });
  expect([
    await sign({ a: 'x'.repeat(32_767) }),
    await sign({ a: ['x'.repeat(32_764), 'x'], b: '' }),
    await sign({ a: 'x'.repeat(32_768) }),
  ]).toEqual(['200', '200', '400 invalid_request']);
});
