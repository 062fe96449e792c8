// Registers a component, gives each side an API key of its own, and serves both until Ctrl-C.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { Keyloft, KeyloftError } from 'keyloft/client';
import { componentHandler } from './component.js';
import { hostServer } from './host.js';

const { KEYLOFT_URL: url, KEYLOFT_API_KEY: apiKey } = process.env;
const name = `example-${randomBytes(3).toString('hex')}`;
const siteDomain = 'shop.example.com';
const stopped = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
const undo = [];

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  undo.push(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

async function clientFor(admin, side, actions) {
  const grants = [{ actions, on: `components/${name}` }];
  const caller = await admin.callers.create({ name: `${name}-${side}`, grants });
  undo.push(() => admin.callers.delete(caller.name));
  return new Keyloft({ url, apiKey: caller.apiKey }).component(name);
}

try {
  const admin = new Keyloft({ url, apiKey });
  const server = createServer();
  const component = await listen(server);
  const { instance } = await admin.components.register({
    name,
    siteDomain,
    renderUrl: `${component}/render`,
    settingsUrl: `${component}/settings`,
  });
  undo.push(() => admin.component(name).delete({ force: true }));
  const widget = await (await clientFor(admin, 'component', ['hold'])).hold();
  undo.push(() => widget.close());
  server.on('request', componentHandler(widget));
  const host = await listen(hostServer(await clientFor(admin, 'host', ['sign', 'sign-edit']), siteDomain));
  console.log(`Registered components/${name} with instance ${instance.instanceId}.\nOpen ${host}`);
  await stopped;
} catch (error) {
  if (!(error instanceof KeyloftError)) throw error;
  console.error(
    `${error.message} This example needs a running Keyloft, and its admin key in KEYLOFT_API_KEY.`,
  );
  process.exitCode = 1;
} finally {
  for (const step of undo.reverse()) await step();
}
