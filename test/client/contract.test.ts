import openapiTS, { astToString } from 'openapi-typescript';
import { expect, test } from 'vitest';
import { nodeForFile } from '../support/node.js';

// After a change to the API, `npm run contract` writes these files afresh.

const GENERATED = '// Generated from openapi.json by `npm run contract`. Do not edit.\n\n';

const node = nodeForFile();

test('the committed OpenAPI document is the one that the service serves', async () => {
  const document = await node.api.get('/openapi.json');
  await expect(`${JSON.stringify(document, null, 2)}\n`).toMatchFileSnapshot('../../openapi.json');
});

test("the client's types are generated from that document", async () => {
  const types = await openapiTS(await node.api.get('/openapi.json'), { defaultNonNullable: false });
  await expect(GENERATED + astToString(types)).toMatchFileSnapshot('../../src/client/api.generated.ts');
});

test("the client's routes are generated from that document", async () => {
  const { paths } = await node.api.get('/openapi.json');
  const routes = Object.entries(paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, { operationId, responses }]) => {
      const [answerType = ''] = Object.keys((responses[200] ?? responses[201])?.content ?? {});
      return `  '${operationId}': ['${method.toUpperCase()}', '${path}', '${answerType}'],\n`;
    }),
  );
  await expect(`${GENERATED}export const ROUTES = {\n${routes.join('')}} as const;\n`).toMatchFileSnapshot(
    '../../src/client/routes.generated.ts',
  );
});
