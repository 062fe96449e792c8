import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { ADMIN_KEY } from '../../support/api.js';
import { databaseProxy } from '../../support/database-proxy.js';
import { createDatabase, dump, query } from '../../support/database.js';
import { nodeForTest } from '../../support/node.js';
import { addCaller, addComponent, addPortal, SITE } from '../../support/owners.js';
import { outside, refusal, serve } from '../../support/processes.js';

test('three nodes that start together migrate once, and for 100 rounds none is stale after a response', async () => {
  const database = await createDatabase();
  const apis = (await Promise.all([1, 2, 3].map(() => serve(outside(database))))).map(({ api }) => api);
  expect(await query(database, 'SELECT FROM keysets')).toHaveLength(1);
  expect((await apis[0].get('/v1/audit')).items).toMatchObject([{ action: 'caller.admin-key' }]);
  expect((await apis[0].get('/v1/nodes')).items).toMatchObject(
    Array(3).fill({ state: 'current', changesBehind: 0 }),
  );
  const { path } = await addComponent(apis[0]);

  for (let round = 0; round < 100; round++) {
    const [changer, signer, verifier] = [0, 1, 2].map((offset) => apis[(round + offset) % 3]);
    const change = async (method, url, body?) => {
      const { status, headers, body: answer } = await changer.call(method, url, body);
      expect([status < 300, headers.get('keyloft-unconfirmed-nodes')]).toEqual([true, '0']);
      return answer;
    };
    const sign = () => signer.post(`${path}/sign`, { siteDomain: SITE });
    const fates = (token) =>
      Promise.all(
        [verifier, signer].map(async (api) => (await api.post(`${path}/verify`, { token })).code ?? 'valid'),
      );

    const old = await sign();
    const { version } = await change('POST', `${path}/rotate`);
    const fresh = await sign();
    expect([fresh.keyVersion, await fates(fresh.token), await fates(old.token)]).toEqual([
      version,
      ['valid', 'valid'],
      ['valid', 'valid'],
    ]);

    await change('POST', `${path}/keys/${old.keyVersion}/disable`, { force: true });
    expect(await fates(old.token)).toEqual(['key_disabled', 'key_disabled']);
    await change('DELETE', `${path}/keys/${old.keyVersion}`);

    await change('DELETE', `${path}/instances/${SITE}`);
    expect(await fates(fresh.token)).toEqual(['revoked', 'revoked']);
    await change('PUT', `${path}/instances/${SITE}`);

    const { name, apiKey } = await addCaller(changer, ['verify']);
    const admitted = () =>
      Promise.all([verifier, signer].map((api) => api.as(apiKey).outcome('GET', '/v1/whoami')));
    expect(await admitted()).toEqual(['200', '200']);
    await change('DELETE', `/v1/callers/${name}`);
    expect(await admitted()).toEqual(['401 unauthorized', '401 unauthorized']);
  }
}, 240_000);

test('changes that race on several nodes reach all of them', async () => {
  const first = await nodeForTest();
  const nodes = [
    first,
    await nodeForTest({ database: first.database }),
    await nodeForTest({ database: first.database }),
  ];
  const shared = await addComponent(first.api);
  const ids = await Promise.all(
    Array.from({ length: 60 }, async (_, index) => {
      const { api } = nodes[index % 3];
      const { path } = await addPortal(api);
      for (const other of nodes) await other.api.post(`${path}/sign`, { user: 'u' });
      return (await api.put(`${shared.path}/instances/race.example`)).instanceId;
    }),
  );
  expect(new Set(ids).size).toBe(1);
  expect((await first.api.get('/v1/audit/verify')).valid).toBe(true);
});

test('a change makes a node read only what it names, and a lost place in the log makes it read everything', async () => {
  const { api, database, sql } = await nodeForTest();
  const other = await nodeForTest({ database });
  const [untouched, changed] = [await addPortal(api), await addPortal(api)];
  const portalOf = async () => (await other.api.post(`${untouched.path}/sign`, { user: 'u' })).params.portal;
  await sql(`UPDATE owners SET settings = settings || '{"portalId": "edited"}' WHERE name = $1`, [
    untouched.name,
  ]);
  await api.post(`${changed.path}/rotate`);
  expect(await portalOf()).toBe('12345');
  // As after a failover to a standby with another history.
  await sql('UPDATE changes SET mark = gen_random_uuid()');
  await expect.poll(portalOf).toBe('edited');
});

test('polling finds a change whose NOTIFY never came', async () => {
  const { api, sql } = await nodeForTest();
  const caller = await addCaller(api, ['verify']);
  await sql(`DELETE FROM callers WHERE name = '${caller.name}';
    INSERT INTO changes (seq, notices) SELECT max(seq) + 1, '[{"topic": "caller", "item": "${caller.name}"}]' FROM changes`);
  await expect.poll(() => caller.api.outcome('GET', '/v1/whoami')).toBe('401 unauthorized');
});

test('a node refuses a newer schema, and writes nothing', async () => {
  const { database, sql, stop } = await nodeForTest();
  await stop();
  await sql(`INSERT INTO keyloft_migrations (timestamp, name) VALUES (4102444800000, 'Future4102444800000')`);
  const before = await dump(database);
  expect(await refusal(outside(database))).toMatch(/newer schema.*Future4102444800000.*Upgrade/);
  expect(await dump(database)).toBe(before);
});

/** Sends a request but for its last byte. */
async function unfinished(url, route, body = '{"user":"u"}', apiKey = ADMIN_KEY) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1').setEncoding('utf8');
  let received = '';
  socket.on('data', (text) => (received += text));
  const answer = once(socket, 'close').then(() => received);
  const headers = `Host: x\r\nAuthorization: Bearer ${apiKey}\r\nContent-Type: application/json\r\nConnection: close\r\nContent-Length: ${body.length}\r\nExpect: 100-continue`;
  socket.write(`POST ${route} HTTP/1.1\r\n${headers}\r\n\r\n${body.slice(0, -1)}`);
  await once(socket, 'data');
  return { finish: () => socket.write('}'), answer };
}

test('a caller that is deleted while its body is on the way is refused', async () => {
  const { api, url } = await nodeForTest();
  const { path } = await addPortal(api);
  const { name, apiKey } = await addCaller(api, ['admin']);
  const routes = [
    [`${path}/sign`, '{"user":"u"}'],
    [`${path}/keys/1/reveal`, '{}'],
    ['/v1/callers', '{"name":"heir","grants":[]}'],
  ];
  const requests = await Promise.all(routes.map(([route, body]) => unfinished(url, route, body, apiKey)));
  await api.delete(`/v1/callers/${name}`);
  for (const { finish, answer } of requests) {
    finish();
    expect(await answer).toMatch('401 Unauthorized');
  }
});

test('SIGTERM finishes the requests under way, writes usage and leaves the list', async () => {
  const database = await createDatabase();
  const [leaving, staying] = await Promise.all([serve(outside(database)), serve(outside(database))]);
  const { path } = await addPortal(staying.api);
  const request = await unfinished(leaving.url, `${path}/sign`);
  const ended = leaving.stop();
  await expect.poll(() => leaving.api.outcome('GET', '/healthz').catch(() => 'closed')).toBe('closed');
  request.finish();
  expect(await request.answer).toMatch(/HTTP\/1.1 200 OK[^]*"token"/);
  expect((await ended).status).toBe(0);

  expect((await staying.api.get('/v1/nodes')).items).toMatchObject([{ self: true }]);
  expect((await staying.api.get(`${path}/keys`)).items[0].usage.signed).toBe(1);
  expect((await staying.api.call('POST', `${path}/rotate`)).headers.get('keyloft-unconfirmed-nodes')).toBe(
    '0',
  );
});

test('SIGTERM ends a node whose database hangs', async () => {
  const proxy = await databaseProxy(await createDatabase());
  const node = await serve(outside(proxy.url));
  await (await addPortal(node.api)).sign({ user: 'u' });
  proxy.blackHole();
  expect((await node.stop()).status).toBe(0);
});

test('a client that is slow with its headers or its body is cut off', async () => {
  const { api, url } = await nodeForTest({ env: { KEYLOFT_REQUEST_TIMEOUT_SECONDS: '1' } });
  const { answer } = await unfinished(url, `${(await addPortal(api)).path}/sign`);
  const beginnings = ['', 'GET /healthz HTTP/1.1\r\nHo'].map(async (text) => {
    const socket = connect(Number(new URL(url).port), '127.0.0.1');
    socket.write(text);
    return String(await once(socket, 'data'));
  });
  for (const text of await Promise.all([answer, ...beginnings]))
    expect(text).toMatch(/408[^]*request_timeout/);
});
