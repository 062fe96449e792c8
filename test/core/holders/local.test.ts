import { expect, test } from 'vitest';
import { UsageWriter } from '../../../src/core/usage/usage-writer.js';
import { program, synced } from '../../support/holders.js';
import { nodeForTest } from '../../support/node.js';
import { addApplication, addComponent, SITE } from '../../support/owners.js';

test('a local verifier is woken by a revocation, and gets the details again only when they differ', async () => {
  const { api, path, instance, agent, waiting } = await synced(addComponent, { local: true });
  expect(agent.given.details).toEqual({ revoked: [] });
  agent.word.detailsTag = agent.given.detailsTag;
  await api.post(`${path}/keys`);
  expect((await agent.level()).given).not.toHaveProperty('details');

  const answer = agent.call({ waitSeconds: 30 });
  await waiting(1);
  await api.put(`${path}/instances/other.example.com`, {});
  await api.delete(`${path}/instances/${SITE}`);
  expect((await answer).body.owners[0].details).toEqual({ revoked: [instance.instanceId] });
});

test("an application's endpoints reach only a program that verifies locally", async () => {
  const { api, path, owner, caller, agent } = await synced(addApplication, { local: true });
  await api.put(`${path}/endpoints/__proto__`, { includeInHash: ['id'] });
  expect((await agent.level()).given.details.endpoints).toMatchObject([
    ['__proto__', { includeInHash: ['id'] }],
    ['helloworld', {}],
  ]);
  expect((await program(caller.api, owner, { holder: 'file' }).level()).given).not.toHaveProperty('details');
});

test('a report counts once, on whichever nodes it arrives, and only under known keys and codes', async () => {
  const { api, app, database, clock, path, owner, caller, agent, post } = await synced();
  const other = await nodeForTest({ database, clock });
  const [key] = agent.word.has;
  const counts = [
    { key, code: 'valid', count: 30 },
    { key, code: 'expired', count: 12 },
    { code: 'malformed', count: 5 },
    { key: 'x'.repeat(16), code: 'made_up', count: 7 },
  ];
  const twin = Object.assign(program(other.api.as(caller.apiKey), owner, agent.word), {
    process: agent.process,
  });
  await Promise.all([agent, twin, agent].map((each) => each.call({}, { usage: { report: 1, counts } })));
  await agent.call({}, { usage: { report: 2, counts: counts.slice(0, 1) } });
  await twin.call({}, { usage: { report: 1, counts } });
  for (const node of [app, other.app]) await node.get(UsageWriter).flush();

  expect((await api.get(`${path}/keys`)).items[0].usage.callers).toMatchObject([
    { name: caller.name, verified: 60, refused: 12 },
  ]);
  const { items } = await api.get('/v1/failures');
  expect(Object.fromEntries(items.map(({ code, count }) => [code, count]))).toEqual({
    expired: 12,
    malformed: 5,
  });
  await post('rotate', { force: true });
  expect(await post('keys/1/disable')).toBe('409 key_in_use');
});
