import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, HOUR, nodeForFile } from '../../support/node.js';
import { addPortal } from '../../support/owners.js';
import { portalToken } from '../../support/reference.js';

// A portal token hashes its fields joined with nothing between them. These tests cut such a text into fields in every
// way, knowing nothing of the guards, and ask a node about each reading on the day that the reading names.

const node = nodeForFile();
const secret = 'GEHEIM';
// It ends like the start of a day number, so that one can run from the id into the other fields.
const portalId = '120';
const TODAY = 20807;
/** The days on which the node is asked. With the tolerance they span ten years, which is as far as docs/formats.md promises. */
const [FIRST_DAY, LAST_DAY] = [TODAY - 1790, TODAY + 1790];
const BATCH = 1000;

const KNOWN_TEXTS = [
  'admin208120807a,b',
  'admin21000',
  'bob12000/20807admin',
  'admin20807boss,20807',
  'admin20812boss20807',
  'bob20797/item/20807admin',
  'bob20807a/20812/b',
  '20797/20807admin',
  'deadmin20807a/news',
  '81220807a',
];

/** What follows the portal's id in the texts: fields made of the pieces that could move a border. */
function seededTexts(count) {
  const day = fc.oneof(fc.integer({ min: FIRST_DAY, max: LAST_DAY }), fc.constantFrom(20806, TODAY, 20812));
  const piece = fc.oneof(
    fc.constantFrom('a', 'de', 'ü', '/', '/', ',', '|', '2', '20', '21', '208', '2081', '0'),
    day.map(String),
  );
  const pieces = fc.array(piece, { maxLength: 2 }).map((list) => list.join(''));
  const startingWith = (first) =>
    fc.oneof(
      fc.constant(''),
      pieces.map((rest) => first + rest),
    );
  const fields = fc.tuple(pieces, day, startingWith('b'), startingWith('/'));
  return [...new Set([...KNOWN_TEXTS, ...fc.sample(fields, count).map((list) => list.join(''))])];
}

/** Every way to cut a text into `count` parts, empty ones too. */
function* cuts(text, count) {
  if (count === 1) return yield [text];
  for (let end = 0; end <= text.length; end++)
    for (const rest of cuts(text.slice(end), count - 1)) yield [text.slice(0, end), ...rest];
}

/** Every reading whose `expires` is a number, of however many digits. */
function* readingsOf(text) {
  for (const [head, expires, tail] of cuts(text, 3)) {
    if (!/^(0|[1-9]\d{0,14})$/.test(expires)) continue;
    // Any other number is tried on the first day, so that a token signed with it meets all the later ones.
    const onItsDay = Number(expires) >= FIRST_DAY && Number(expires) <= LAST_DAY;
    for (const [filterLang, filterCountry, user] of onItsDay ? cuts(head, 3) : [['', '', head]])
      for (const [roles, uri] of cuts(tail, 2)) {
        const fields = { filterLang, filterCountry, user, expires: Number(expires), roles, uri };
        yield { text, fields, day: onItsDay ? fields.expires : FIRST_DAY };
      }
  }
}

/** The node's answer to each reading, asked on that reading's day. */
async function ask(path, readings, inputOf) {
  const answered = [];
  for (const day of new Set(readings.map((reading) => reading.day))) {
    const ofDay = readings.filter((reading) => reading.day === day);
    node.clock.set(day * DAY + HOUR);
    for (let start = 0; start < ofDay.length; start += BATCH) {
      const batch = ofDay.slice(start, start + BATCH);
      const { results } = await node.api.post(`${path}/batch`, { items: batch.map(inputOf) });
      answered.push(...batch.map((reading, index) => ({ ...reading, answer: results[index] })));
    }
  }
  return answered;
}

/** For each text, the users and roles that Keyloft signs it for or verifies it as. */
async function identitiesOf(texts, settings) {
  const { path, toleranceDays } = await addPortal(node.api, { secret, portalId, ...settings });
  const tokens = new Map(texts.map((text) => [text, portalToken(secret, portalId + text)]));
  const readings = texts.flatMap((text) => [...readingsOf(text)]);
  const verify = (some, change) =>
    ask(`${path}/verify`, some, ({ text, fields }) => ({ ...fields, ...change, token: tokens.get(text) }));
  const onItsDay = readings.filter(({ fields, day }) => fields.expires === day);
  const unfiltered = onItsDay.filter(({ fields }) => fields.filterLang + fields.filterCountry === '');
  const atEndsOfTolerance = [-toleranceDays, toleranceDays].flatMap((offset) =>
    unfiltered.map((reading) => ({ ...reading, day: reading.day + offset })),
  );

  const verified = [
    ...(await verify(readings, {})),
    ...(await verify(atEndsOfTolerance, { expires: undefined })),
    // Verify also tries the fields without the uri that it is given.
    ...(await verify(
      unfiltered.filter(({ fields }) => fields.uri === ''),
      { uri: '/any' },
    )),
  ].filter(({ answer }) => answer.valid);
  const signed = (await ask(`${path}/sign`, readings, ({ fields }) => fields)).filter(
    ({ answer }) => answer.token,
  );
  for (const { text, answer } of signed) expect(answer.token).toBe(tokens.get(text));

  const identities = new Map(texts.map((text) => [text, new Set()]));
  for (const { text, fields } of [...verified, ...signed])
    identities.get(text).add(`${fields.user} as ${fields.roles}`);
  return identities;
}

const clashesIn = (identities) =>
  Object.fromEntries(
    [...identities].filter(([, all]) => all.size > 1).map(([text, all]) => [text, [...all]]),
  );

test.each([
  ['the strict settings', { strictUsers: true }, 100],
  ['the strict settings and the widest tolerance', { strictUsers: true, toleranceDays: 30 }, 25],
  ['the default settings', {}, 50],
])('with %s, no token passes for two users or two lists of roles', async (_name, settings, count) => {
  const texts = seededTexts(count);
  const identities = await identitiesOf(texts, settings);
  expect(clashesIn(identities)).toEqual({});
  // Refusing everything would pass too.
  expect([...identities.values()].filter(({ size }) => size === 1).length).toBeGreaterThan(texts.length / 3);
});

test('the search finds the readings that are left when strictRoles is off', async () => {
  const clashes = clashesIn(await identitiesOf(KNOWN_TEXTS, { strictRoles: false }));
  expect(clashes['admin208120807a,b']).toEqual(
    expect.arrayContaining(['admin as 0807a,b', 'admin2081 as a,b']),
  );
  expect(clashes['deadmin20807a/news']).toEqual(
    expect.arrayContaining(['deadmin as a', 'deadmin as a/news']),
  );
});

test('with filters on, two readings differ only in the letters that they take for filters', async () => {
  const clashes = clashesIn(await identitiesOf(seededTexts(25), { strictUsers: true, filters: true }));
  expect(clashes['deadmin20807a/news']).toEqual(expect.arrayContaining(['deadmin as a', 'admin as a']));
  for (const identities of Object.values(clashes)) {
    const withoutLetters = identities.map((identity) => identity.replace(/^[a-z|]*/, ''));
    expect(new Set(withoutLetters).size, identities.join('; ')).toBe(1);
  }
});
