// What one Node process gets through the client, over what it gets with plain fetch.
import { Keyloft } from '../dist/src/client/index.js';
import { ADMIN_KEY, populate, traffic } from './fixtures.js';
import { alternate } from './rig.js';

/** Keeps `inFlight` verifications going. `cpu` is this process's microseconds for each. */
async function drive(verify, bodies, inFlight, seconds) {
  const [started, cpuBefore] = [performance.now(), process.cpuUsage()];
  let calls = 0;
  async function loop() {
    while (performance.now() - started < seconds * 1000) {
      const { valid } = await verify(bodies[calls++ % bodies.length]);
      if (valid !== true) throw new Error('A good token was refused.');
    }
  }
  await Promise.all(Array.from({ length: inFlight }, loop));
  const { user, system } = process.cpuUsage(cpuBefore);
  return { rate: calls / ((performance.now() - started) / 1000), cpu: (user + system) / calls };
}

export async function client({ postgresUrl, rounds, seconds }) {
  const { server, apiKey } = await populate(postgresUrl, { components: 1 });
  const { requests } = traffic('components', 'verify');
  const bodies = requests.map(([, body]) => body);
  const url = server.url + requests[0][0];
  const headers = { authorization: `Bearer ${apiKey}`, 'content-type': 'application/json' };
  const byFetch = async (body) =>
    (await fetch(url, { method: 'POST', headers, body: JSON.stringify(body) })).json();
  const keyloft = new Keyloft({ url: server.url, apiKey });
  const byClient = (body) => keyloft.component('owner-0').verify(body);

  for (const [label, inFlight] of Object.entries({ 'one call at a time': 1, '64 in flight': 64 })) {
    const results = await alternate(
      {
        client: (s) => drive(byClient, bodies, inFlight, s),
        fetch: (s) => drive(byFetch, bodies, inFlight, s),
      },
      { rounds, seconds },
    );
    const sides = ['client', 'fetch'].map(
      (name) =>
        `${(results.median(name, 'rate') / 1000).toFixed(1)}k/s (${results.median(name, 'cpu').toFixed(1)} µs of CPU a call)`,
    );
    const ratio = results.ratio('client', 'fetch', 'rate').toFixed(2);
    console.log(`${`client over fetch: ${label}`.padEnd(46)}${ratio.padStart(8)}   ${sides.join(' over ')}`);
  }
}

/** Many slow calls at once. A signature that is made but not delivered is wasted. */
export async function burst({ postgresUrl }) {
  const { server } = await populate(postgresUrl, { components: 1 });
  const keyloft = new Keyloft({ url: server.url, apiKey: ADMIN_KEY });
  await keyloft.issuers.register({ name: 'burst', issuer: 'https://login.example.com', algorithm: 'RS256' });
  const issuer = keyloft.issuer('burst');
  const started = performance.now();
  const calls = Array.from({ length: 12_000 }, () => issuer.sign({ audience: 'orders' }));
  const delivered = (await Promise.allSettled(calls)).filter(({ status }) => status === 'fulfilled').length;
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  const made = (await issuer.usage()).items.reduce((sum, { signed }) => sum + signed, 0);
  console.log(`${calls.length} RS256 signs at once: ${made} made, ${delivered} delivered, in ${seconds} s`);
}
