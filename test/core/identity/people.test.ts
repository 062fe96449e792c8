import { expect, test } from 'vitest';
import { nodeForTest } from '../../support/node.js';
import { addPortal } from '../../support/owners.js';
import { peopleProvider, signInAt, trusting } from '../../support/providers.js';

const PUBLIC_URL = 'http://127.0.0.1:1/keyloft';
const PEOPLE = {
  ada: { email: 'ada@example.com', email_verified: true, groups: ['shop', 'oncall'] },
  bob: { email: 'ada@example.com', email_verified: false, groups: ['news'] },
};

async function staffed() {
  const staff = await peopleProvider(PUBLIC_URL, PEOPLE);
  const options = {
    clock: { now: Date.now },
    env: { ...trusting(staff), KEYLOFT_PUBLIC_URL: `${PUBLIC_URL}/` },
  };
  const node = await nodeForTest(options);
  const callers = { shop: { groups: ['shop'] }, ada: { email: ['ada@example.com'] } };
  for (const [name, claims] of Object.entries(callers))
    await node.api.post('/v1/callers', {
      name,
      apiKey: false,
      grants: [{ actions: ['manage'], on: '*' }],
      identities: [{ provider: 'staff', claims }],
    });
  const anyone = node.api.as(null);
  const start = () => anyone.post('/v1/login/start', { provider: 'staff' });
  return { ...node, options, staff, anyone, start };
}

test('a person signs in on one node and finishes on another, with groups that only userinfo has', async () => {
  const { api, anyone, database, options, start } = await staffed();
  const other = await nodeForTest({ ...options, database });
  expect(await anyone.get('/v1/login/providers')).toEqual({ items: [{ name: 'staff' }] });
  const { url, flow } = await start();
  const { logins, email } = await other.api
    .as(null)
    .post('/v1/login/finish', { flow, answer: await signInAt(url, 'ada') });
  expect([email, logins]).toMatchObject([
    'ada@example.com',
    [{ caller: 'ada' }, { caller: 'shop', lifetimeSeconds: 8 * 3600 }],
  ]);
  const { label } = await addPortal(api.as(logins[1].apiKey));
  expect((await api.get(`/v1/audit?target=${label}`)).items[0]).toMatchObject({
    caller: 'shop',
    subject: 'staff:ada',
    email,
  });
});

test('someone who matches no caller gets their claims and no key, and an unverified address matches nothing', async () => {
  const { api, anyone, start } = await staffed();
  const { url, flow } = await start();
  const answer = await anyone.post('/v1/login/finish', { flow, answer: await signInAt(url, 'bob') });
  expect([answer.logins, answer.email, answer.claims.groups]).toEqual([[], undefined, ['news']]);
  expect((await api.get('/v1/failures')).items).toMatchObject([
    { operation: 'login', code: 'email_unverified' },
  ]);
});

test("a wrong state, nonce or flow, another's code and a replayed one are refused", async () => {
  const { anyone, start } = await staffed();
  const finish = (flow, answer) => anyone.outcome('POST', '/v1/login/finish', { flow, answer });
  const [own, other, third] = [await start(), await start(), await start()];
  const [answer, stolen] = [await signInAt(own.url, 'ada'), await signInAt(other.url, 'ada')];
  expect([
    await finish(own.flow, answer.replace(own.state, other.state)),
    await finish(own.flow, stolen.replace(other.state, own.state)),
    await finish(third.flow, await signInAt(third.url.replace(/nonce=[\w-]+/, 'nonce=other'), 'ada')),
    await finish(own.flow.slice(0, -4), answer),
    await finish(own.flow, answer),
    await finish(own.flow, answer),
  ]).toEqual([
    '401 unauthorized',
    '401 unauthorized',
    '401 unauthorized',
    '401 unauthorized',
    '200',
    '401 unauthorized',
  ]);
});

test("a person's ID token is no program's token", async () => {
  const { anyone, staff, start } = await staffed();
  let token;
  staff.provider.on('grant.success', ({ body }) => (token = body.id_token));
  const { url, flow } = await start();
  await anyone.post('/v1/login/finish', { flow, answer: await signInAt(url, 'ada') });
  expect(await anyone.outcome('POST', '/v1/login', { caller: 'ada', token })).toBe('401 unauthorized');
});
