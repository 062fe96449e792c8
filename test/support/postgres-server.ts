import { execFile } from 'node:child_process';
import { appendFileSync, chownSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { installBinaries } from '../../src/platform/database/embedded/binaries.js';
import { postgresUser } from '../../src/platform/database/embedded/postgres-user.js';
import { query } from './database.js';
import { freePort, launch, scratchFolder } from './processes.js';

const user = postgresUser();
const run = (command, args) => promisify(execFile)(command, args, { ...user, cwd: '/' });

/** A folder that the user who runs Postgres can write. */
export function serverFolder() {
  const folder = join(scratchFolder(), 'server');
  mkdirSync(folder);
  if (user) chownSync(folder, user.uid, user.gid);
  return folder;
}

/** Starts a program that refuses to run as root, and waits until `url` takes a query. */
export async function launchServer(command, args, url) {
  const server = launch(command, args, { ...user, cwd: '/' });
  await expect.poll(() => query(url, 'SELECT').catch(() => server.output.stderr)).toEqual([{}]);
  return server;
}

async function serverIn(data, bin) {
  const port = await freePort();
  const url = `postgres://keyloft@127.0.0.1:${port}/postgres`;
  const settings = [`port=${port}`, 'listen_addresses=127.0.0.1', 'unix_socket_directories=', 'fsync=off'];
  let running;
  const server = {
    url,
    port,
    data,
    sql: (text, parameters?) => query(url, text, parameters),
    async start() {
      const args = ['-D', data, ...settings.flatMap((setting) => ['-c', setting])];
      running = await launchServer(join(bin, 'postgres'), args, url);
      // SIGTERM, with which a test's programs are stopped, would wait for every session.
      const { child } = running;
      const kill = child.kill.bind(child);
      child.kill = (signal) => kill(signal === 'SIGTERM' ? 'SIGQUIT' : signal);
      return server;
    },
    stop: () => running.stop('SIGINT'),
    /** Ends every process at once, with no checkpoint, so that the next start must recover. */
    crash: () => running.stop('SIGQUIT'),
    async set(name, value) {
      await server.sql(`ALTER SYSTEM SET ${name} = '${value}'`);
      await server.sql('SELECT pg_reload_conf()');
    },
    /** A streaming standby of a server that is stopped. Neither is started. */
    async standby() {
      const copy = join(serverFolder(), 'data');
      await run('cp', ['-a', data, copy]);
      writeFileSync(join(copy, 'standby.signal'), '');
      appendFileSync(join(copy, 'postgresql.conf'), `primary_conninfo = '${url}'\n`);
      return serverIn(copy, bin);
    },
  };
  return server;
}

/** A Postgres for one test alone, on a loopback port. It is not started yet. */
export async function postgresServer() {
  const { bin } = await installBinaries(scratchFolder());
  const data = join(serverFolder(), 'data');
  await run(join(bin, 'initdb'), ['-D', data, ...'-U keyloft -E UTF8 --locale=C -A trust -N'.split(' ')]);
  return serverIn(data, bin);
}

/** Notes the most sessions that Keyloft has had at once. */
export function sessionWatch(server) {
  const watch = {
    most: 0,
    async look() {
      const sessions = await server.sql(
        `SELECT FROM pg_stat_activity WHERE application_name LIKE 'keyloft%'`,
      );
      watch.most = Math.max(watch.most, sessions.length);
    },
  };
  return watch;
}
