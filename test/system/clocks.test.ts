import { execFileSync } from 'node:child_process';
import { chmodSync, chownSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { installBinaries } from '../../src/platform/database/embedded/binaries.js';
import { postgresUser } from '../../src/platform/database/embedded/postgres-user.js';
import { ADMIN_KEY } from '../support/api.js';
import { createDatabase, query } from '../support/database.js';
import { addApplication, concernsOf, HELLO } from '../support/owners.js';
import { keyloft, launch, outside, scratchFolder, serve } from '../support/processes.js';

const DAY = 86_400;
const YEAR = 365 * DAY;
const MONTHLY = { graceSeconds: 30 * DAY, destroyAfterSeconds: 30 * DAY };

/** A wall clock for the programs that are started with `env`. `shift` sets it off by so many seconds while they run. */
function movableClock() {
  const file = join(scratchFolder(), 'offset');
  const shift = (seconds) => {
    writeFileSync(`${file}.next`, `${seconds < 0 ? '' : '+'}${seconds}\n`);
    chmodSync(`${file}.next`, 0o644);
    renameSync(`${file}.next`, file);
  };
  shift(0);
  // The faketime command would not pass signals on, so it is only asked where its library is.
  const library = execFileSync('faketime', ['-m', '-f', '+0', 'printenv', 'LD_PRELOAD'], {
    encoding: 'utf8',
  });
  const env = {
    LD_PRELOAD: library.trim(),
    FAKETIME_TIMESTAMP_FILE: file,
    FAKETIME_DONT_FAKE_MONOTONIC: '1',
    FAKETIME_CACHE_DURATION: '1',
  };
  return { env, shift };
}

/** The URL of a Postgres of this test's own. All its processes see a shift of the clock at once. */
async function postgresOn(clock) {
  const [folder, user] = [scratchFolder(), postgresUser()];
  const { bin } = await installBinaries(folder);
  const data = join(folder, 'data');
  mkdirSync(data);
  if (user) chownSync(data, user.uid, user.gid);
  const options = { ...user, cwd: '/' };
  const setUp = ['-D', data, '-U', 'keyloft', '-E', 'UTF8', '--locale=C', '--auth=trust', '--no-sync'];
  execFileSync(join(bin, 'initdb'), setUp, options);
  const postgres = launch(join(bin, 'postgres'), ['-D', data, '-k', data, '-h', '', '-F'], {
    ...options,
    env: { ...clock.env, FAKETIME_NO_CACHE: '1' },
  });
  onTestFinished(async () => void (await postgres.stop('SIGINT')));
  const url = `postgres://keyloft@localhost/postgres?host=${encodeURIComponent(data)}&sslmode=disable`;
  await expect.poll(() => query(url, 'SELECT')).toHaveLength(1);
  return url;
}

const status = async ({ url }) =>
  (await keyloft(['status'], { KEYLOFT_URL: url, KEYLOFT_API_KEY: ADMIN_KEY }).ended).stdout;

const skews = async ({ api }) =>
  (await concernsOf(api))
    .filter(({ code }) => code === 'clock_skew')
    .map(({ detail }) => detail)
    .join('\n');

const stepsInDays = async ({ api }, { path }) =>
  (await api.get(path)).steps.map(
    ({ step, version, at }) =>
      `${step} ${version} in ${Math.round((Date.parse(at) - Date.now()) / 1000 / DAY)}`,
  );

/** An application with a disabled key and one in its grace, each with a month to go */
async function rotatedThrough({ api }) {
  const application = await addApplication(api);
  const { path } = application;
  await api.put(`${path}/rotation-policy`, MONTHLY);
  await api.post(`${path}/rotate`);
  await api.post(`${path}/keys/1/disable`);
  const { token } = await application.sign(HELLO);
  await api.post(`${path}/rotate`);
  return { ...application, old: { ...HELLO, token } };
}

/** An application whose key 2 a policy is to promote */
async function stagedThrough({ api }, promoteAfterSeconds) {
  const application = await addApplication(api);
  await api.put(`${application.path}/rotation-policy`, { promoteAfterSeconds });
  await api.post(`${application.path}/keys`);
  return application;
}

/** Well within the smallest shift, so a policy that waits for a wrong time fails. */
const promotionOf = ({ states }) => expect.poll(states, { timeout: 15_000 }).toEqual(['retiring', 'primary']);

async function expectUntouched(node, application) {
  expect(await application.states()).toEqual(['disabled', 'retiring', 'primary']);
  expect(await application.fate(application.old)).toBe('valid');
  expect(await stepsInDays(node, application)).toEqual(['destroy 1 in 30', 'disable 2 in 30']);
}

test("a node's wrong clock changes no key's life, and status names it", async () => {
  const [database, clock] = [await createDatabase(), movableClock()];
  const [right, wrong] = await Promise.all([serve(outside(database)), serve(outside(database, clock.env))]);
  const applications = [await rotatedThrough(right)];

  for (const [seconds, warning] of [
    [YEAR, '365 days ahead of'],
    [-90 * DAY, '90 days behind'],
    [30, '30 seconds ahead of'],
  ]) {
    clock.shift(seconds);
    await expect.poll(() => skews(right)).toContain(warning);
    applications.push(await rotatedThrough(wrong));
    const staged = await stagedThrough(wrong, 1);
    expect(await status(right)).toContain(`(${wrong.url}) is ${warning} Postgres's`);
    await promotionOf(staged);
    for (const application of applications) await expectUntouched(right, application);
  }
});

test("a jump of Postgres's clock destroys no key, and stalls no policy afterwards", async () => {
  const clock = movableClock();
  const database = await postgresOn(clock);
  const node = await serve(outside(database, clock.env));
  const before = await rotatedThrough(node);

  clock.shift(YEAR);
  await expect.poll(() => skews(node)).toContain('jumped');
  expect(await status(node)).toContain("Postgres's clock has jumped ahead by 365 days");
  // Once this is done, the schedule has seen every step that the jump made due.
  await promotionOf(await stagedThrough(node, 1));
  const during = await rotatedThrough(node);
  const staged = await stagedThrough(node, 3);

  clock.shift(0);
  await promotionOf(staged);
  await expect.poll(() => stepsInDays(node, during)).toContain('disable 2 in 30');
  for (const application of [before, during]) await expectUntouched(node, application);
  await expect.poll(() => skews(node)).toBe('');
});
