import { expect, test } from 'vitest';
import { createDatabase } from '../../support/database.js';
import { expectUsualAnswers, setOddDefaults } from '../../support/odd-settings.js';
import { outside, serve } from '../../support/processes.js';

test('no setting of the server or the role changes an answer', async () => {
  const database = await createDatabase();
  await setOddDefaults(database);
  const node = await serve(outside(database));
  await expectUsualAnswers(node.api);
  expect(node.output.stdout).not.toMatch('"level":"error"');
});
