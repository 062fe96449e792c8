import { beforeAll, describe, expect, test } from 'vitest';
import { interfaceOf } from '../../scripts/release/interface.js';
import { createDatabase } from '../support/database.js';
import { ROOT } from '../support/processes.js';
import { commandBreaks, losses, routeBreaks } from './breaks.js';
import { RELEASES } from './releases.js';

let current;
beforeAll(async () => {
  current = await interfaceOf(ROOT, { KEYLOFT_DATABASE_URL: await createDatabase() });
});

describe.each(RELEASES)('a program written against $version', ({ offered }) => {
  test('finds each route, field, status and enum value, and has to send nothing more', () => {
    expect(routeBreaks(offered, current)).toEqual([]);
  });

  test('finds each command, argument and flag, and has to pass nothing more', () => {
    expect(commandBreaks(offered.commands, current.commands)).toEqual([]);
  });

  test.each(['errorCodes', 'variables', 'metrics', 'exports', 'migrations'])(
    'finds its %s as they were',
    (part) => {
      expect(losses(offered[part], current[part], part)).toEqual([]);
    },
  );
});

describe('the comparison', () => {
  const api = (takes, answer) => ({
    routes: { 'POST /a': { takes, answers: { 200: answer } } },
    schemas: {},
  });

  test.each([
    ['takes', { a: 'string' }, { 'a?': 'string | null', 'b?': 'string' }, undefined],
    ['takes', { 'a?': 'string' }, { a: 'string' }, 'a is now required'],
    ['takes', {}, { a: 'string' }, 'a is now required'],
    ['takes', { a: "'x' | 'y'" }, { a: "'x'" }, "a lost 'y'"],
    ['takes', { a: 'string' }, { a: "'x'" }, 'a lost string'],
    ['answers', { a: "'x'" }, { a: "'x' | 'y'", b: 'string' }, undefined],
    ['answers', { a: { '[]': { b: 'string' } } }, { a: { '[]': {} } }, 'a > [] > b is gone'],
    ['answers', { a: 'string' }, { 'a?': 'string' }, 'a may now be absent'],
    ['answers', { a: 'string' }, { a: 'string | null' }, 'a may now be null'],
    ['answers', [{ a: 'string' }, { b: 'string' }], { a: 'string' }, 'b is gone'],
  ])('of a route that %s %j, and then %j, finds: %s', (side, before, after, found) => {
    const [old, now] = [before, after].map((shape) => (side === 'takes' ? api(shape, {}) : api({}, shape)));
    expect(routeBreaks(old, now)).toEqual(found ? [expect.stringContaining(found)] : []);
  });

  test.each([
    [{ arguments: ['<a>'] }, { arguments: ['[b]', '[c]'], flags: ['--new'] }, undefined],
    [{ arguments: ['[a]'] }, { arguments: ['<a>'] }, 'argument 1 has changed'],
    [{}, { arguments: ['<a>'] }, 'argument 1 has changed'],
    [{ flags: ['--a'] }, { flags: ['--a <value>'] }, '--a is gone'],
    [{}, { requiredFlags: ['--a'] }, '--a is now required'],
  ])('of a command with %j, and then %j, finds: %s', (before, after, found) => {
    expect(commandBreaks({ run: before }, { run: after })).toEqual(
      found ? [expect.stringContaining(found)] : [],
    );
  });
});
