import { expect, test } from 'vitest';
import document from '../../../openapi.json';
import { KINDS } from '../../support/owners.js';

test.each(KINDS)('the reference starts $kind with the paths of register, sign and verify', ({ kind }) => {
  const paths = Object.entries(document.paths).filter(([path]) => path.startsWith(`/v1/${kind}`));
  expect(paths.slice(0, 3).map(([, item]) => Object.values(item)[0].operationId)).toEqual(
    ['register', 'sign', 'verify'].map((id) => `${kind}.${id}`),
  );
});
