import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nodeForFile } from '../../support/node.js';
import { addApplication, addComponent, addPortal, codesOf, HELLO, SITE } from '../../support/owners.js';
import { endpointHash, portalToken } from '../../support/reference.js';

const node = nodeForFile();
const secret = 'a secret of some length';
const text = fc.string({ unit: fc.constantFrom(...'aü😀 &+#%=?/;\0\\', '%20', '||'), maxLength: 8 });

/** As returned, as a browser sends it, and as a server sees it. */
function forms(url) {
  const { href, pathname, search } = new URL(url);
  return [url, href, pathname + search];
}

describe('every URL that sign returns verifies, and keeps the registered query', () => {
  const QUERY = '?keep=a%20b+c&flag&bad=%zz';

  test('components', async () => {
    const component = await addComponent(node.api, {
      renderUrl: `https://w.example/r${QUERY}&instance=old#top`,
      settingsUrl: 'https://w.example/größe',
    });
    for (let count = 0; count < 20; count++) {
      node.clock.advance(1);
      const { renderUrl, settingsUrl, token } = await component.sign({ siteDomain: SITE, mode: 'edit' });
      expect(renderUrl).toBe(`https://w.example/r${QUERY}&instance=${encodeURIComponent(token)}#top`);
      for (const url of [...forms(renderUrl), ...forms(settingsUrl), `/r?instance=${token}`])
        expect(await component.fate({ url, endpoint: 'settings' })).toBe('valid');
    }
  });

  test('portals', async () => {
    const portal = await addPortal(node.api, {
      portalId: 'ü #1%',
      filters: true,
      baseUrl: `https://o.example/base/${QUERY}&roles=boss`,
    });
    const fields = fc.record(
      {
        user: text.filter(Boolean),
        roles: fc.array(fc.stringMatching(/^r[ü &+#%=]{0,4}$/)),
        filterLang: fc.constant('de|fr'),
        uri: text.map((rest) => `/${rest}`),
        path: text,
      },
      { requiredKeys: ['user'] },
    );
    const property = fc.asyncProperty(fields, async (input) => {
      const signed = await portal.sign(input);
      expect(signed.url).toContain(QUERY);
      for (const url of forms(signed.url))
        expect(await portal.verify({ url })).toMatchObject({
          valid: true,
          user: input.user,
          roles: input.roles ?? [],
        });
    });
    await fc.assert(property);
  });

  test('applications', async () => {
    const rule = {
      includeInHash: ['a&b', 'keep', 'list', 'ts'],
      defaults: { list: 'none' },
      timestamp: { parameter: 'ts', maxAgeSeconds: 60 },
    };
    const application = await addApplication(
      node.api,
      { baseUrl: `https://e.example/base${QUERY}&hash=old` },
      { e: rule },
    );
    const property = fc.asyncProperty(
      text,
      fc.array(text, { maxLength: 3 }),
      text,
      fc.constantFrom('live', 'preview'),
      async (value, list, other, environment) => {
        const signed = await application.sign({
          endpoint: 'e',
          parameters: { 'a&b': value, list, other },
          environment,
        });
        expect(new URL(signed.url).searchParams.getAll('keep')).toEqual(['a b c']);
        const parameters = { 'a&b': value, keep: 'a b c', list: list.length > 0 ? list.join('||') : 'none' };
        for (const url of forms(signed.url))
          expect(await application.verify({ url })).toMatchObject({ valid: true, environment, parameters });
      },
    );
    await fc.assert(property);
  });
});

test('a component URL needs its endpoint named, and exactly one token', async () => {
  const { path, sign, fate } = await addComponent(node.api);
  const { renderUrl: url, token } = await sign({ siteDomain: SITE });
  expect(await node.api.outcome('POST', `${path}/verify`, { url })).toBe('400 invalid_request');
  expect(await node.api.outcome('POST', `${path}/verify`, { url, token, endpoint: 'render' })).toBe(
    '400 invalid_request',
  );
  expect(await fate({ url, endpoint: 'settings' })).toBe('permission_required');
  for (const bad of [
    `${url}&instance=x`,
    url.replace('?', '?inst%61nce=x&'),
    url.replace('?', '#?'),
    '/render',
    'not a url',
    '',
  ]) {
    expect(await fate({ url: bad, endpoint: 'render' })).toBe('malformed');
  }
});

const plain = portalToken(secret, '12345a b20807sales');
const tied = portalToken(secret, '12345a b20807sales/service/news');
const CLAIM = 'user=a+b&roles=sales';

test.each([
  [`/p/12345/catalog/7?${CLAIM}&accessToken=${plain}`, 'valid'],
  [`/service/any?portal=12345&${CLAIM}&accessToken=${plain}`, 'valid'],
  [`/service/news?portal=12345&${CLAIM}&accessToken=${tied}`, 'valid'],
  [`/service/other?portal=12345&${CLAIM}&accessToken=${tied}`, 'bad_signature'],
  [`/p/99999?${CLAIM}&accessToken=${plain}`, 'site_mismatch'],
  [`//%70/99999?portal=12345&${CLAIM}&accessToken=${plain}`, 'site_mismatch'],
  [`/p/12345?portal=99999&${CLAIM}&accessToken=${plain}`, 'site_mismatch'],
  [`/p/12345?${CLAIM}&user=admin&accessToken=${plain}`, 'malformed'],
  [`/p/12345?${CLAIM}&roles=sales&accessToken=${plain}`, 'malformed'],
  [`/p/12345?${CLAIM}&accessToken=${plain}&accessToken=${plain}`, 'malformed'],
  [`/p/12345?user=m%FCller&accessToken=${plain}`, 'malformed'],
  [`/p/12345?${CLAIM}`, 'malformed'],
])('the portal URL %s: %s', async (url, fate) => {
  expect(await (await addPortal(node.api, { secret })).fate({ url })).toBe(fate);
});

const hash = endpointHash(secret, 'helloworlda bx||ylive');
const VALUES = 'foo=a+b&long=x&long=y';

test.each([
  [`https://any.example/context/APP/helloworld?${VALUES}&hash=${hash}`, 'valid'],
  [`/APP/helloworld?${VALUES}&environment=live&unhashed=%&hash=${hash}`, 'valid'],
  [`/other/helloworld?${VALUES}&hash=${hash}`, 'site_mismatch'],
  [`/APP/x/helloworld?${VALUES}&hash=${hash}`, 'site_mismatch'],
  [`/APP/other?${VALUES}&hash=${hash}`, 'unknown_endpoint'],
  [`/APP/helloworld?${VALUES}&foo=more&hash=${hash}`, 'bad_signature'],
  [`/APP/helloworld?foo=a+b&hash=${hash}`, 'missing_parameter'],
  [`/APP/helloworld?${VALUES}&environment=live&environment=live&hash=${hash}`, 'malformed'],
  [`/APP/helloworld?${VALUES}&environment=LIVE&hash=${hash}`, 'malformed'],
  [`/APP/helloworld?${VALUES}&hash=${hash}&hash=${hash}`, 'malformed'],
  [`/APP/helloworld?${VALUES}`, 'malformed'],
])('the application URL %s: %s', async (url, fate) => {
  const application = await addApplication(node.api, { secret });
  expect(await application.fate({ url: url.replace('APP', application.name) })).toBe(fate);
});

test('a transformed endpoint warns when a URL is made or read, and only then', async () => {
  const application = await addApplication(
    node.api,
    { baseUrl: 'https://e.example' },
    { helloworld: { includeInHash: ['foo'], transformed: true } },
  );
  const signed = await application.sign(HELLO);
  const answers = [
    signed,
    await application.verify({ url: signed.url }),
    await application.verify({ ...HELLO, token: signed.token }),
  ];
  expect(answers.map(codesOf)).toEqual([['transformed'], ['transformed'], []]);
});
