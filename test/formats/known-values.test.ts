import { describe, expect, test } from 'vitest';
import { Secret } from '../../src/formats/secret.js';
import { DAY, nodeForFile } from '../support/node.js';
import { addApplication, addComponent, addPortal, HELLO } from '../support/owners.js';
import { base64, hmac, ORACLE_CLAIMS, ORACLE_JSON } from '../support/reference.js';

// Each value here is published by a vendor, or was computed with Python's hashlib and hmac.

const node = nodeForFile();

describe("Oracle's sample JSON", () => {
  test.each([
    ['json', 'K7LWovleSlYsVhGnZx8BgDqmyOqKs0QO3mEp+4vzerY='],
    ['base64', 'kgTOlP9WajO5oVsPf3FcjwGTHUPuCJ/7nZ8uhHbzEt4='],
  ])('signed over the %s', async (signedOver, signature) => {
    node.clock.set(1445637059917);
    const { sitedomain: siteDomain, instanceid: instanceId } = ORACLE_CLAIMS;
    const component = await addComponent(node.api, {
      secret: 'test-secret',
      signedOver,
      siteDomain,
      instanceId,
    });
    const token = `${base64(ORACLE_JSON)}.${signature}`;
    expect(await component.sign({ siteDomain, mode: 'edit' })).toMatchObject({
      token,
      keyVersion: 1,
      instanceId,
    });
    expect(await component.verify({ token, endpoint: 'settings' })).toEqual({
      valid: true,
      keyVersion: 1,
      claims: ORACLE_CLAIMS,
    });
    // Oracle's own signature is under a secret that it did not publish.
    expect(
      await component.fate({ token: `${base64(ORACLE_JSON)}.5p3of7t11OwuysF3zpm+YgICSHH8C/BHczdbVZx2VH8=` }),
    ).toBe('bad_signature');
  });
});

test.each([
  [{ secret: 'GEHEIM' }, { user: 'test' }, '1627430b0815f74d5d5f1241a3e101ed'],
  [{ secret: 'GEHEIM' }, { user: 'test', roles: 'Heizung,Elektro' }, '14285293fac645e656932d27ad3369b2'],
  [{ secret: 'GEHEIM' }, { user: 'test', roles: ['Heizung', 'Elektro'] }, '14285293fac645e656932d27ad3369b2'],
  [{ secret: 'GEHEIM' }, { user: 'müller' }, '369fc98ffb8f826f7b9de1d888b979ff'],
  [{ public: true }, {}, '192797fd5595d041791a889a36d34b51'],
])('OXOMI portal %j with %j', async (settings, fields, token) => {
  node.clock.set(16646 * DAY);
  const portal = await addPortal(node.api, settings);
  expect(await portal.sign(fields)).toMatchObject({ token, expires: 16646 });
  expect(await portal.verify({ token, ...fields })).toMatchObject({
    valid: true,
    expires: 16646,
    authenticated: !settings.public,
  });
});

test.each([
  ['live', '82bb6e7f675a8d872688cb593a64f615b37f88478d7fed8705496d3e7a1c2699'],
  ['preview', '4afcbe21891e5be6762f495958659a25950a83e7c52f13594cbebe43cfdd9bf4'],
])("OpenEndpoints' example in %s", async (environment, token) => {
  const application = await addApplication(node.api, { secret: 'openendpoints' });
  expect(await application.sign({ ...HELLO, environment })).toEqual({
    token,
    keyVersion: 1,
    parameters: HELLO.parameters,
  });
  expect(await application.verify({ ...HELLO, environment, token })).toEqual({
    valid: true,
    keyVersion: 1,
    ...HELLO,
    environment,
  });
});

test('a secret signs the same however often it has signed', () => {
  const secret = Secret.from('ü secret');
  expect(new Set(Array.from({ length: 1100 }, () => secret.hmacSha256('data')))).toEqual(
    new Set([hmac('ü secret', 'data')]),
  );
});
