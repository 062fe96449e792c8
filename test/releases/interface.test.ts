import { beforeAll, describe, expect, test } from 'vitest';
import { behaviourOf } from '../../scripts/release/behaviour.js';
import { interfaceOf } from '../../scripts/release/interface.js';
import { createDatabase } from '../support/database.js';
import { ROOT } from '../support/processes.js';
import { changes, commandBreaks, losses, routeBreaks } from './breaks.js';
import { RELEASES } from './releases.js';

let current, currentBehaviour;
beforeAll(async () => {
  current = await interfaceOf(ROOT, { KEYLOFT_DATABASE_URL: await createDatabase() });
  currentBehaviour = await behaviourOf(ROOT, current.variables, {
    KEYLOFT_DATABASE_URL: await createDatabase(),
  });
});

describe.each(RELEASES)('a program written against $version', ({ offered, behaviour }) => {
  test('finds each route, field, status and enum value, and has to send nothing more', () => {
    // Only a registration without siteDomain has no instance, and the releases refused that.
    const unreachable = 'POST /v1/components answers > 201 > application/json > instance may now be absent';
    expect(routeBreaks(offered, current)).toEqual([unreachable]);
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

  test.each(Object.keys(behaviour))('meets the same %s', (part) => {
    expect(changes(behaviour[part], currentBehaviour[part], part)).toEqual([]);
  });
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
    [{ a: null, b: [{ c: 1 }] }, { a: null, b: [{ c: 1, d: 2 }], e: 3 }, undefined],
    [{ a: null }, { a: 0 }, 'a was null, and is 0'],
    [{ a: null }, {}, 'a was null, and is gone'],
    [{ a: [] }, { a: ['x'] }, 'a was [], and is ["x"]'],
    [{ a: {} }, { a: null }, 'a was {}, and is null'],
  ])('of the defaults %j, and then %j, finds: %s', (before, after, found) => {
    expect(changes(before, after, '')).toEqual(found ? [expect.stringContaining(found)] : []);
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
