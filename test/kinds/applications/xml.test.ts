import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dump } from '../../support/database.js';
import { nodeForFile } from '../../support/node.js';
import { addApplication, codesOf, freshName } from '../../support/owners.js';
import { endpointHash } from '../../support/reference.js';

const node = nodeForFile();
const XML = { 'content-type': 'application/xml' };
const sample = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');
const [SECURITY, ENDPOINTS] = [sample('security.xml'), sample('endpoints.xml')];

const newPath = () => `/v1/applications/${freshName()}`;
const importTo = (path, file, query = '') => node.api.post(`${path}/import${query}`, file, XML);
// An import that compares secrets is audited even when it changes nothing.
const MOVING = [
  'nodes',
  'usage',
  'usage_writers',
  'callers',
  'clock',
  'failures',
  'recent_failures',
  'recent_causes',
  'audit',
  'changes',
];
const stored = () => dump(node.database, { except: MOVING });

async function secretsOf(path) {
  const { items } = await node.api.get(`${path}/keys`);
  return Promise.all(
    items.map(async ({ version }) => (await node.api.post(`${path}/keys/${version}/reveal`)).secret),
  );
}

const declaring = (encoding, text) => text.replace('UTF-8', encoding);
const utf16 = (text) => Buffer.from(declaring('UTF-16', text), 'utf16le');
const rootWith = (attributes) => (text) => text.replace(/<(security|endpoint-folder)/, `$& ${attributes}`);

test.each([
  ['as it is', (text) => text],
  ['with a BOM', (text) => `\ufeff${text}`],
  ['as UTF-16LE', (text) => utf16(`\ufeff${text}`)],
  ['as UTF-16BE', (text) => utf16(`\ufeff${text}`).swap16()],
  ['as UTF-16 without a BOM', utf16],
  ['as UTF-16 that still declares UTF-8', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['in ISO-8859-1', (text) => Buffer.from(declaring('ISO-8859-1', text), 'latin1')],
  [
    'in Windows-1252',
    (text) => Buffer.from(declaring('windows-1252', text).replace('&#x20AC;', '\x80'), 'latin1'),
  ],
  ['with CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['without a declaration', (text) => text.replace(/<\?.*\n/, '')],
  [
    'with comments',
    (text) =>
      text
        .replaceAll('\n', '<!-- <!DOCTYPE x> <secret-key>no</secret-key> -->\n')
        .replace('0012<', '00<!-- -->12<'),
  ],
  [
    'with a namespace and xsi',
    rootWith(
      'xmlns="urn:x" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="x.xsd"',
    ),
  ],
  ['with a prefix', (text) => rootWith('xmlns:oe="urn:x"')(text).replace(/<(\/?)(?=[a-z][\w-])/g, '<$1oe:')],
])('files saved %s import alike', async (_name, save) => {
  const path = newPath();
  expect(await importTo(path, save(SECURITY))).toMatchObject({ created: true, keys: { added: [1, 2, 3] } });
  await importTo(path, save(ENDPOINTS));
  expect(await secretsOf(path)).toEqual(['Schlüssel für größere Formulare', '0012', ' a & <b>€ ']);
  expect((await node.api.get(`${path}/keys`)).items.map(({ state }) => state)).toEqual([
    'primary',
    'staged',
    'staged',
  ]);
  expect((await node.api.get(`${path}/endpoints`)).items).toEqual([
    {
      name: 'inner',
      includeInHash: ['city', 'note'],
      defaults: { note: '' },
      separator: '',
      transformed: true,
      timestamp: null,
    },
    {
      name: 'order',
      includeInHash: ['city', 'code', 'city'],
      defaults: { city: 'Köln', code: '0012' },
      separator: ';',
      transformed: false,
      timestamp: null,
    },
    { name: 'plain', includeInHash: [], defaults: {}, separator: ' ', transformed: false, timestamp: null },
  ]);
  expect(
    (
      await node.api.post(`${path}/verify`, {
        endpoint: 'order',
        token: endpointHash('0012', 'orderKöln0012Kölnlive'),
      })
    ).keyVersion,
  ).toBe(2);
});

const security = (inner) => `<security>\n<secret-key>fine</secret-key>\n${inner}</security>`;
const folder = (inner) => `<endpoint-folder>\n<endpoint name="fine"/>\n${inner}</endpoint-folder>`;
const hashing = (name) =>
  `<endpoint name="e"><include-in-hash><parameter name="${name}"/></include-in-hash></endpoint>`;

test.each([
  [Buffer.from(security('<secret-key>hunter2ü</secret-key>'), 'latin1'), /^Line 3: .*not valid UTF-8/],
  [
    Buffer.from(`<?xml version="1.0" encoding="windows-1252"?>${security('\x81')}`, 'latin1'),
    /^Line 3: .*WINDOWS-1252/,
  ],
  [utf16(`\ufeff${security('')}`).subarray(0, -1), /UTF-16/],
  [`<?xml version="1.0" encoding="base64"?>${security('')}`, /encoding "base64" is not supported/],
  [`\n<!DOCTYPE security>${security('')}`, /^Line 2: A DOCTYPE/],
  [`<!DOCTYPE security [<!ENTITY e "x">]>${security('<secret-key>&e;</secret-key>')}`, /^Line 1: A DOCTYPE/],
  [security('<secret-key>a&hunter2;</secret-key>'), /^Line 3: The XML is broken/],
  [security('<secret-key>a<hunter2</secret-key>'), /^Line 3: The XML is broken/],
  [security('<secret-key>a<hunter2></secret-key>'), /^Line 3: The XML is broken/],
  [security('<secret-key>a<hunter2/></secret-key>'), /^Line 3: .*only text/],
  [security('<secret-key>&#0;</secret-key>'), /^Line 3: The XML is broken/],
  [security('<secret-key/>'), /^Line 3: <secret-key> is empty/],
  [security(`<secret-key>${'x'.repeat(1025)}</secret-key>`), /^Line 3: .*1,024 bytes/],
  [security('<secretkey>hunter2</secretkey>'), /^Line 3: .*"secretkey"/],
  [security('') + security(''), /^Line 3: The XML is broken/],
  ['<security/>', /no <secret-key>/],
  ['<html/>', /root element/],
  ['', /empty/],
  [folder('<endpoint-folder><endpoint name="fine"/></endpoint-folder>'), /^Line 3: Duplicate endpoint: fine/],
  [
    folder(`<endpoint-folder><parameter name="a"/></endpoint-folder>${hashing('a')}`),
    /^Line 3: .*"a" is not declared/,
  ],
  [folder(`<parameter name="hash"/>${hashing('hash')}`), /^Line 3: .*"hash"/],
  [folder('<endpoint name="e"><include-in-hsh/></endpoint>'), /^Line 3: .*misspelt/],
  [folder('<endpoint/>'), /^Line 3: .*name attribute/],
  [folder('<endpoint name="a/b"/>'), /^Line 3: .*"a\/b"/],
  [
    folder(`<endpoint name="e">${'<a>'.repeat(63)}${'</a>'.repeat(63)}</endpoint>`),
    /^Line 3: .*deeper than 64/,
  ],
  ['<a>'.repeat(100_000), /deeper than 64/],
  [
    folder(
      `<parameter name="a" default-value="${'x'.repeat(16_000)}"/>${Array.from({ length: 1100 }, (_, n) => hashing('a').replace('"e"', `"e${n}"`)).join('')}`,
    ),
    /16 MiB/,
  ],
])('a bad file is refused by cause and line, and changes nothing (%#)', async (file, detail) => {
  const { path } = await addApplication(node.api);
  const state = async () => [await node.api.get(`${path}/keys`), await node.api.get(`${path}/endpoints`)];
  const before = await state();
  const { body } = await node.api.call('POST', `${path}/import`, file, XML);
  expect(body).toMatchObject({ status: 400, code: 'invalid_xml', detail: expect.stringMatching(detail) });
  expect(body.detail).not.toContain('hunter2');
  expect(await state()).toEqual(before);
});

test('a dry run says what the import then does, and importing twice changes nothing', async () => {
  const path = newPath();
  for (const file of [SECURITY, ENDPOINTS]) {
    const before = await stored();
    const rehearsed = await importTo(path, file, '?dryRun=true');
    expect([rehearsed.changed, await stored()]).toEqual([true, before]);
    expect(await importTo(path, file)).toEqual({ ...rehearsed, dryRun: false });
    const after = await stored();
    expect([(await importTo(path, file)).changed, await stored()]).toEqual([false, after]);
  }
});

test('security.xml stages what is missing, skips a destroyed secret, and adds all or nothing', async () => {
  const { path, states } = await addApplication(node.api, { secret: 'fine' });
  await node.api.post(`${path}/rotate`, { disableOthers: true });
  await node.api.delete(`${path}/keys/1`);
  const report = await importTo(path, security('<secret-key>another, long enough</secret-key>'.repeat(2)));
  expect([report.keys, codesOf(report)]).toEqual([
    { added: [3], unchanged: 1, skipped: 1 },
    ['destroyed_secret', 'keys_not_in_file'],
  ]);
  const many = Array.from({ length: 31 }, (_, index) => `<secret-key>${index}</secret-key>`).join('');
  expect(await node.api.outcome('POST', `${path}/import`, security(many), XML)).toBe('409 too_many_keys');
  expect(await states()).toEqual(['destroyed', 'primary', 'staged']);
});

test('endpoints.xml replaces the endpoints, and keeps the timestamp rules that still apply', async () => {
  const timed = (parameter) => ({ includeInHash: [parameter], timestamp: { parameter, maxAgeSeconds: 60 } });
  const { path, fate } = await addApplication(
    node.api,
    {},
    { order: timed('code'), inner: timed('ts'), gone: timed('ts') },
  );
  const report = await importTo(path, ENDPOINTS);
  expect(report.endpoints).toEqual({
    added: ['plain'],
    updated: ['order', 'inner'],
    removed: ['gone'],
    unchanged: 0,
  });
  expect(codesOf(report)).toContain('timestamp_dropped');
  expect((await node.api.get(`${path}/endpoints`)).items.map(({ timestamp }) => timestamp)).toEqual([
    null,
    timed('code').timestamp,
    null,
  ]);
  expect(await fate({ endpoint: 'gone', token: 'a'.repeat(64) })).toBe('unknown_endpoint');
  expect(await node.api.outcome('POST', `${newPath()}/import`, ENDPOINTS, XML)).toBe('404 not_found');
});

test('5,000 endpoints import', async () => {
  const { path, sign } = await addApplication(node.api, { secret: 's' }, {});
  const endpoints = Array.from(
    { length: 5000 },
    (_, n) => `<parameter name="p${n}" default-value="${n}"/>${hashing(`p${n}`).replace('"e"', `"e${n}"`)}`,
  );
  const report = await importTo(path, folder(endpoints.join('\n')));
  expect([report.endpoints.added.length, report.warnings.length]).toEqual([5001, 21]);
  expect((await sign({ endpoint: 'e4999' })).token).toBe(endpointHash('s', 'e49994999live'));
});

describe('security.xml as an export', () => {
  test('imports to the same secrets, whatever they hold, the primary first', async () => {
    const character = fc.oneof(
      fc.constantFrom(...' \t\r\n&<>"\'\x85\u2028\ufeff\ufffd', ']]>', '&amp;', '😀'),
      fc.string({ unit: 'grapheme', minLength: 1, maxLength: 1 }),
    );
    const property = fc.asyncProperty(
      fc.uniqueArray(fc.string({ unit: character, minLength: 1, maxLength: 12 }), {
        minLength: 2,
        maxLength: 2,
      }),
      async ([old, current]) => {
        const { path } = await addApplication(node.api, { secret: old }, {});
        await node.api.post(`${path}/keys`);
        await node.api.post(`${path}/keys/2/disable`);
        await node.api.post(`${path}/rotate`, { secret: current });
        const copy = newPath();
        await importTo(copy, (await node.api.call('GET', `${path}/security.xml`)).text);
        expect(await secretsOf(copy)).toEqual([current, old]);
      },
    );
    await fc.assert(property, { numRuns: 25 });
  });

  test.each(['00', 'ff', '1b', 'efbfbf'])('says which key XML cannot carry (%s)', async (secret) => {
    const { path } = await addApplication(node.api);
    await node.api.post(`${path}/keys`, { secret, secretEncoding: 'hex' });
    expect((await node.api.call('GET', `${path}/security.xml`)).body).toMatchObject({
      code: 'not_exportable',
      detail: expect.stringMatching(/^Key 2 /),
    });
  });
});
