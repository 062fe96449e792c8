import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Keyloft } from '../../src/client/index.js';
import { isNodeFault } from '../../src/client/retries.js';
import { ADMIN_KEY } from '../support/api.js';
import { addApplication } from '../support/owners.js';
import { postgresServer } from '../support/postgres-server.js';
import { freePort, keyloft, launch, outside, ROOT, scratchFolder, serve } from '../support/processes.js';

const ROTATIONS = 100;
/** The grace covers a link's way from its signer to its verifier, also on a busy machine. */
const POLICY = { stageEverySeconds: 1, promoteAfterSeconds: 0, graceSeconds: 6, destroyAfterSeconds: 0 };

/** Two nodes, and a server that checks an application's links by itself. */
async function scene() {
  const postgres = await (await postgresServer()).start();
  const ports = [await freePort(), await freePort(), await freePort()];
  const [first, second, server] = ports.map((port) => `http://127.0.0.1:${port}`);
  const startNode = (index) => serve(outside(postgres.url, { KEYLOFT_PORT: String(ports[index]) }));
  const nodes = await Promise.all([0, 1].map(startNode));
  const file = join(scratchFolder(), 'security.xml');
  const { output } = launch(process.execPath, [
    join(ROOT, 'test/support/link-server.mjs'),
    file,
    String(ports[2]),
  ]);
  await expect.poll(() => output.stdout).toContain('listening');
  const owner = await addApplication(nodes[0].api, { baseUrl: server }, { order: { includeInHash: ['id'] } });
  const clients = [
    [first, second],
    [second, first],
  ].map((url) => () => new Keyloft({ url, apiKey: ADMIN_KEY }).application(owner.name));
  const seen = { links: 0, refused: [], version: 1 };

  /** One link each way, by the two nodes in turn. A node that is away gives no link, and refuses none. */
  async function tryLinks() {
    const application = clients[seen.links % 2]();
    const claim = { endpoint: 'order', parameters: { id: String(seen.links) } };
    try {
      const { url, keyVersion } = await application.sign(claim);
      const { status } = await fetch(url);
      if (status !== 200) seen.refused.push(`The server refused key ${keyVersion}.`);
      seen.version = Math.max(seen.version, keyVersion);
      const token = await (await fetch(`${server}/sign/order?id=${seen.links++}`)).text();
      const { valid, code } = await application.verify({ ...claim, token });
      if (!valid) seen.refused.push(`Keyloft refused the server's link: ${code}.`);
    } catch (error) {
      if (!isNodeFault(error)) throw error;
    }
  }

  /** Tries links until `done`, which must come within the time given. */
  async function linksUntil(done, seconds) {
    for (const end = performance.now() + seconds * 1000; !done(); await sleep(25)) {
      if (performance.now() > end) throw new Error(`The rotations stopped at key ${seen.version}.`);
      await tryLinks();
    }
  }
  return { postgres, nodes, startNode, file, server, owner, seen, linksUntil, application: clients[0]() };
}

test('a server with its own copy refuses no link through 100 rotations, whatever is killed', async () => {
  const { postgres, nodes, startNode, file, server, owner, seen, linksUntil, application } = await scene();
  const grants = [{ actions: ['hold'], on: owner.label }];
  const { apiKey } = await nodes[0].api.post('/v1/callers', { name: 'agent', grants });
  const startAgent = () =>
    keyloft(['sync', owner.label, '--to', file, '--reload', `wget -q -O /dev/null ${server}/reload`], {
      KEYLOFT_URL: nodes.map(({ url }) => url).join(),
      KEYLOFT_API_KEY: apiKey,
    });
  let agent = startAgent();
  await expect.poll(async () => (await application.listHolders()).items).toMatchObject([{ has: [1] }]);
  await application.setPolicy(POLICY);

  const killAgent = async () => {
    await agent.stop('SIGKILL');
    await sleep(2500);
    agent = startAgent();
  };
  const killNode = async (index) => {
    await nodes[index].stop('SIGKILL');
    nodes[index] = await startNode(index);
  };
  const killPostgres = async () => {
    await postgres.crash();
    await sleep(1500);
    await postgres.start();
  };
  const faults = [killAgent, () => killNode(0), killPostgres, () => killNode(1), killAgent];
  for (const [index, fault] of faults.entries()) {
    await linksUntil(() => seen.version > 15 * (index + 1), 150);
    let over = false;
    await Promise.all([fault().finally(() => (over = true)), linksUntil(() => over, 150)]);
  }
  await linksUntil(() => seen.version > ROTATIONS, 150);

  expect(seen.refused).toEqual([]);
  expect(seen.links).toBeGreaterThan(ROTATIONS * 3);
}, 600_000);

test('without the holder it refuses links, even if the file is deployed every second', async () => {
  const { file, server, seen, linksUntil, application } = await scene();
  const deploy = async () => {
    writeFileSync(file, await application.exportKeys());
    await fetch(`${server}/reload`);
  };
  await deploy();
  await linksUntil(() => seen.links > 3, 60);
  expect(seen.refused).toEqual([]);

  await application.setPolicy(POLICY);
  let over = false;
  const deploying = async () => {
    for (; !over; await sleep(1000)) await deploy();
  };
  await Promise.all([
    deploying(),
    linksUntil(() => seen.refused.length > 0, 60).finally(() => (over = true)),
  ]);
  expect(seen.refused[0]).toMatch(/^The server refused key/);
}, 300_000);
