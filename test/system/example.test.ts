import { expect, test } from 'vitest';
import { ADMIN_KEY } from '../support/api.js';
import { browserForFile } from '../support/browser.js';
import { nodeForFile } from '../support/node.js';
import { launch, ROOT } from '../support/processes.js';

const node = nodeForFile({ clock: { now: Date.now } });
const openPage = browserForFile();

const run = (apiKey) =>
  launch(process.execPath, ['examples/remote-component/run.js'], {
    cwd: ROOT,
    env: { KEYLOFT_URL: node.url, KEYLOFT_API_KEY: apiKey },
  });

test('the host embeds the component, whose settings open in edit mode only', async () => {
  const example = run(ADMIN_KEY);
  await expect.poll(() => example.output.stdout).toContain('Open http');
  const [, label, instanceId, host] = /Registered (\S+) with instance (\w+)\.\nOpen (\S+)/.exec(
    example.output.stdout,
  );
  const page = await openPage();
  const textIn = (title) => page.frameLocator(`[title=${title}]`).locator('p').textContent();

  await page.goto(host);
  expect(await textIn('Component')).toBe('Hello, shop.example.com');
  const visitorUrl = await page.getByTitle('Component').getAttribute('src');

  await node.api.post(`/v1/${label}/rotate`);
  await page.getByRole('link', { name: 'Edit this page' }).click();
  expect(await textIn('Settings')).toBe(`Settings of instance ${instanceId}`);

  const outcome = async (url) => `${(await page.goto(url)).status()} ${await page.textContent('p')}`;
  expect(await outcome(visitorUrl)).toBe('200 Hello, shop.example.com');
  expect(await outcome(visitorUrl.replace('/render', '/settings'))).toBe('403 Refused: permission_required');
  expect(await outcome(visitorUrl.replace('instance=e', 'instance=f'))).toBe('403 Refused: bad_signature');
  expect(await outcome(visitorUrl.split('?')[0])).toBe('403 Refused: malformed');

  expect(await example.stop('SIGINT')).toMatchObject({ status: 0, stderr: '' });
  expect((await node.api.get('/v1/components')).items).toEqual([]);
  expect((await node.api.get('/v1/callers')).items.map(({ name }) => name)).toEqual(['admin']);
});

test('without the admin key, the example says what it needs', async () => {
  expect(await run('').ended).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('KEYLOFT_API_KEY'),
  });
});
