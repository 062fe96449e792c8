import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { createDatabase } from '../../support/database.js';
import { holdersOf } from '../../support/holders.js';
import { addCaller, addComponent, SITE } from '../../support/owners.js';
import { freePort, launch, outside, ROOT, serve } from '../../support/processes.js';

const [PROCESSES, ROTATIONS, LEASE_SECONDS] = [20, 50, 20];

/** Goes on verifying the latest token that it was given, and says whenever its fate changes. */
const SERVICE = `
  import { Keyloft } from '${ROOT}dist/src/client/index.js';
  const keyloft = new Keyloft({ url: process.env.NODES.split(','), apiKey: process.env.API_KEY });
  const widget = await keyloft.component('widget').hold({ leaseSeconds: ${LEASE_SECONDS} });
  let token, last;
  async function check() {
    const fate = await widget.verify({ token }).then(({ code }) => code ?? 'valid', ({ code }) => code);
    if (fate !== last) process.send({ fate: (last = fate), at: Date.now() });
  }
  process.on('message', (given) => (([token, last] = [given]), check()));
  setInterval(() => token && check(), 50).unref();
  process.send({ fate: 'ready' });`;

test(
  'twenty processes verify through rotations, restarts, a revocation and a leak, and stop with their lease',
  { timeout: 300_000 },
  async ({ annotate }) => {
    const database = await createDatabase();
    const ports = [await freePort(), await freePort()];
    const start = (index) => serve(outside(database, { KEYLOFT_PORT: String(ports[index]) }));
    const nodes = [await start(0), await start(1)];
    let { api } = nodes[0];
    const { path } = await addComponent(api, { name: 'widget' });
    const { apiKey } = await addCaller(api, ['hold']);
    const urls = nodes.map(({ url }) => url);
    const services = Array.from({ length: PROCESSES }, (_, index) =>
      launch(process.execPath, ['--input-type=module', '-e', SERVICE], {
        env: { NODES: String(index % 2 ? urls : urls.toReversed()), API_KEY: apiKey },
        stdio: ['pipe', 'pipe', 'pipe', 'ipc'],
      }),
    );
    const heard = [];
    for (const { child } of services) child.on('message', ({ fate }) => heard.push(fate));
    const next = () => Promise.all(services.map(async ({ child }) => (await once(child, 'message'))[0]));
    const fatesIn = (reports) => [...new Set(reports.map(({ fate }) => fate))];
    async function giveToken(siteDomain = SITE) {
      const { token, keyVersion } = await api.post(`${path}/sign`, { siteDomain });
      for (const { child } of services) child.send(token);
      expect(fatesIn(await next())).toEqual(['valid']);
      return keyVersion;
    }
    await next();

    let restarting;
    for (let version = 2; version <= ROTATIONS + 1; version++) {
      // Each node in turn restarts beside five rotations.
      const index = [15, 30].indexOf(version);
      if (index >= 0) {
        ({ api } = nodes[1 - index]);
        restarting = nodes[index].stop().then(async () => (nodes[index] = await start(index)));
      } else if ([20, 35].includes(version)) await restarting;
      await api.post(`${path}/rotate`);
      // The very first token under the new key goes to every process.
      const signer = async () => (await api.post(`${path}/sign`, { siteDomain: SITE })).keyVersion;
      await expect.poll(signer, { interval: 10 }).toBe(version);
      expect(await giveToken()).toBe(version);
      await api.post(`${path}/keys/${version - 1}/disable`, { force: true });
      await api.delete(`${path}/keys/${version - 1}`);
    }
    expect(new Set(heard)).toEqual(new Set(['ready', 'valid']));
    expect(await holdersOf(api, { path })).toHaveLength(PROCESSES);

    await api.put(`${path}/instances/other.example.com`, {});
    for (const [site, change, fate] of [
      ['other.example.com', () => api.delete(`${path}/instances/other.example.com`), 'revoked'],
      [SITE, () => api.post(`${path}/rotate`, { disableOthers: true }), 'bad_signature'],
    ]) {
      await giveToken(site);
      // Long enough for the nodes to leave their busy pace.
      await sleep(3000);
      const asked = Date.now();
      const [reports] = await Promise.all([next(), change()]);
      expect(fatesIn(reports)).toEqual([fate]);
      await annotate(`${fate} everywhere after ${Math.max(...reports.map(({ at }) => at)) - asked} ms`);
    }

    await expect
      .poll(async () =>
        (await holdersOf(api, { path })).every(({ has }) => String(has) === String(ROTATIONS + 2)),
      )
      .toBe(true);
    await giveToken();
    const ending = next();
    await Promise.all(nodes.map((node) => node.stop('SIGKILL')));
    const killed = Date.now();
    const reports = await ending;
    expect(fatesIn(reports)).toEqual(['stale']);
    const seconds = reports.map(({ at }) => (at - killed) / 1000);
    await annotate(
      `stale after ${Math.min(...seconds)} to ${Math.max(...seconds)} s of a lease of ${LEASE_SECONDS}`,
    );
    // The last answered call was sent up to two waits before the kill.
    expect(Math.min(...seconds)).toBeGreaterThan(LEASE_SECONDS / 4);
    expect(Math.max(...seconds)).toBeLessThan(LEASE_SECONDS + 1);

    const [returned] = await Promise.all([next(), start(0)]);
    expect(fatesIn(returned)).toEqual(['valid']);
    expect(services.map(({ output }) => output.stderr).join('')).toBe('');
  },
);
