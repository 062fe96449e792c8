import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, onTestFinished } from 'vitest';

function onPath(program) {
  for (const folder of process.env.PATH.split(delimiter)) {
    try {
      accessSync(join(folder, program), constants.X_OK);
      return join(folder, program);
    } catch {
      // Try the next folder.
    }
  }
  throw new Error(`This test needs ${program}. On Debian: apt-get install ${program}`);
}

/** One Chromium for a file. The function that it returns opens a page with nothing stored. */
export function browserForFile() {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: onPath('chromium'),
      args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    });
  });
  afterAll(() => browser?.close());
  return async (options = {}) => {
    const context = await browser.newContext(options);
    onTestFinished(() => context.close());
    context.setDefaultTimeout(20_000);
    return context.newPage();
  };
}
