import { expect, test } from 'vitest';
import { cliFor } from '../support/cli.js';
import { createDatabase } from '../support/database.js';
import { addApplication } from '../support/owners.js';
import { outside } from '../support/processes.js';
import { released } from '../support/released-nodes.js';

test('the key commands work at a 0.2.0 node, which knows no holders', async (context) => {
  const node = await (await released('0.2.0', context)).serve(outside(await createDatabase()));
  const cli = cliFor(node);
  const { label, states } = await addApplication(node.api);
  for (const command of ['add %', 'promote % 2', 'rotate % --wait', 'disable % 1 --yes', 'list %'])
    await cli.output(`key ${command.replace('%', label)}`);
  expect(await states()).toEqual(['disabled', 'retiring', 'primary']);
}, 300_000);
