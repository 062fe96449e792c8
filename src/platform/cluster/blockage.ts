import { Injectable } from '@nestjs/common';
import { Log } from '../config/log.js';
import { adviceOn, faultOf, FAULTS, type Fault } from '../database/faults.js';
import { KeyloftError } from '../errors/keyloft-error.js';
import { KeyClock } from './key-clock.js';

// These show only when a write fails, and a small write may pass where the next large one will not. So each counts
// until a change is written, or has not recurred for this long.
const REMEMBERED_MS: Partial<Record<Fault, number>> = {
  disk_full: 15 * 60_000,
  locked: 90_000,
  no_connections: 90_000,
  login_refused: 15_000,
  read_only: 15_000,
};

/** Why this node cannot write changes. It is kept in memory, since the database may be unable to tell. */
@Injectable()
export class Blockage {
  current: { fault: Fault; since: Date } | undefined;
  /** What the replica sees each second. While there is such a fault, no write is even tried. */
  certain: Fault | undefined;

  private met: { fault: Fault; until: number } | undefined;

  constructor(
    private readonly clock: KeyClock,
    private readonly log: Log,
  ) {}

  observe(fault: Fault | undefined): void {
    this.certain = fault;
    if (fault) this.met = undefined;
    this.update();
  }

  writeFailed(error: unknown): void {
    const fault = faultOf(error);
    if (!fault) return;
    this.met = { fault, until: performance.now() + (REMEMBERED_MS[fault] ?? 0) };
    this.update();
  }

  changeWritten(): void {
    this.met = undefined;
    this.update();
  }

  /** Spares a change a wait that cannot end well, and Postgres another waiting session. */
  demandNone(): void {
    if (this.certain)
      throw new KeyloftError('unavailable', `${FAULTS[this.certain].cause} Nothing was changed.`);
  }

  private update(): void {
    const fault =
      this.certain ?? (this.met && performance.now() < this.met.until ? this.met.fault : undefined);
    const before = this.current;
    if (fault === before?.fault) return;
    this.current = fault && { fault, since: before?.since ?? new Date(this.clock.now()) };
    // The replica reports a lost connection itself, with the error.
    if (fault && fault !== 'unreachable')
      this.log.error(`Changes cannot be written. ${adviceOn(fault)}`, undefined, { cause: fault });
    if (!fault && before?.fault !== 'unreachable')
      this.log.info('Changes are no longer known to be blocked.');
  }
}
