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

test('grants and policies are edited at a 0.2.0 node, which knows no tags, labels or signers', async (context) => {
  const node = await (await released('0.2.0', context)).serve(outside(await createDatabase()));
  const cli = cliFor(node);
  const { label, name } = await addApplication(node.api);
  await cli.output(`caller create web --grant sign,verify:${label}`);
  expect(await cli.output(`caller update web --add-grant read:* --remove-grant sign:${label}`)).toContain(
    `verify:${label} read:*`,
  );
  await cli.output(`policy set ${label} --grace 1d`);
  expect((await cli.json(`policy set ${label} --stage-every 90d`)).graceSeconds).toBe(86_400);
  for (const command of [`show ${name}`, 'list'])
    expect(await cli.output(`application ${command}`)).toContain(name);
}, 300_000);
