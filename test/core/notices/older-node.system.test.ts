import { Webhook } from 'standardwebhooks';
import { expect, test } from 'vitest';
import { createDatabase, query } from '../../support/database.js';
import { addPortal } from '../../support/owners.js';
import { outside, serve } from '../../support/processes.js';
import { receiver } from '../../support/receiver.js';
import { released } from '../../support/released-nodes.js';
import { SECRET } from './notifying.js';

test('a waiting notice passes from a 0.2.0 node to a newer one, and back', async (context) => {
  const [hook, database] = [await receiver(), await createDatabase()];
  const settings = outside(database, { KEYLOFT_NOTIFY_URL: hook.url, KEYLOFT_NOTIFY_SECRET: SECRET });
  /** Ends the present pause, and waits until the outbox is so. */
  const until = async (condition) => {
    await query(database, `UPDATE outbox SET try_at = 'epoch'`);
    await expect
      .poll(() => query(database, `SELECT FROM outbox WHERE ${condition}`), { timeout: 90_000 })
      .toHaveLength(1);
  };
  hook.answer = (response) => response.writeHead(503).end();
  const old = await (await released('0.2.0', context)).serve(settings);
  const { path, label } = await addPortal(old.api);
  await old.api.post(`${path}/keys`);
  await until('tries > 0');
  const [first] = hook.posts;

  const node = await serve(settings);
  await until('mac IS NOT NULL AND tries > 0');
  await node.stop();
  const [{ id }] = await query(database, 'SELECT id FROM outbox');
  hook.answer = (response) => response.end();
  await until(`id IS DISTINCT FROM '${id}'`);
  const { body, headers } = hook.posts.findLast((post) => post.id === id);
  expect(id).not.toBe(first.id);
  expect(new Webhook(SECRET).verify(body, headers).concerns).toContainEqual(
    expect.objectContaining({ target: label }),
  );
}, 400_000);
