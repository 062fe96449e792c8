import { expect, test } from 'vitest';
import { Keyloft } from '../../src/client/index.js';
import { ADMIN_KEY } from '../support/api.js';
import { createDatabase } from '../support/database.js';
import { addComponent, SITE } from '../support/owners.js';
import { outside } from '../support/processes.js';
import { released } from '../support/released-nodes.js';

test('a guard tells 401 from 403 at a 0.2.0 node, whose refusals have no reason', async (context) => {
  const { url, api } = await (await released('0.2.0', context)).serve(outside(await createDatabase()));
  const widget = new Keyloft({ url, apiKey: ADMIN_KEY }).component((await addComponent(api)).name);
  const viewer = (await widget.sign({ siteDomain: SITE })).renderUrl;
  const editor = (await widget.sign({ siteDomain: SITE, mode: 'edit' })).settingsUrl;
  const statuses = [editor, viewer, 'http://127.0.0.1/', 'http://127.0.0.1/a%2f'].map(
    async (link) => (await widget.admit(new Request(link), { endpoint: 'settings' })).status ?? 200,
  );
  expect(await Promise.all(statuses)).toEqual([200, 403, 401, 403]);
}, 300_000);
