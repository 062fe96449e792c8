import { uptime } from 'node:os';
import { performance } from 'node:perf_hooks';

/** Less than this is rounding. */
const JUMP_MS = 100;
/** Some systems give the uptime in whole seconds. */
const UPTIME_JUMP_MS = 1100;
const UPTIME_EVERY_MS = 1000;

/** In milliseconds */
export interface Clocks {
  /** Cannot be set, but stands still while the machine sleeps */
  steady(): number;
  /** Can be set. After a virtual machine's pause, it may be the only one that shows the gap. */
  wall(): number;
  /** Cannot be set and counts sleep, but is slow to read */
  uptime(): number;
}

function uptimeIfAllowed(): number {
  try {
    return uptime() * 1000;
  } catch {
    return 0;
  }
}

const SYSTEM: Clocks = { steady: () => performance.now(), wall: () => Date.now(), uptime: uptimeIfAllowed };

/** Time that never runs slower than real time: when another clock gains on the steady one, the gain counts. */
export class LeaseClock {
  /** The wall clock at the latest reading */
  wall = 0;
  #skipped = 0;
  #comparedAt = -Infinity;
  #wallLead = Infinity;
  #uptimeLead = Infinity;

  constructor(private readonly clocks: Clocks = SYSTEM) {}

  now(): number {
    // In this order, a pause of the process between the two readings cannot look like a jump ahead.
    this.wall = this.clocks.wall();
    const steady = this.clocks.steady();
    if (
      Math.abs(this.wall - steady - this.#wallLead) > JUMP_MS ||
      steady - this.#comparedAt > UPTIME_EVERY_MS
    )
      this.compare();
    return steady + this.#skipped;
  }

  private compare(): void {
    const steady = this.clocks.steady();
    const [wallLead, uptimeLead] = [this.clocks.wall() - steady, this.clocks.uptime() - steady];
    const [byWall, byUptime] = [wallLead - this.#wallLead, uptimeLead - this.#uptimeLead];
    this.#skipped += Math.max(byWall > JUMP_MS ? byWall : 0, byUptime > UPTIME_JUMP_MS ? byUptime : 0);
    [this.#comparedAt, this.#wallLead, this.#uptimeLead] = [steady, wallLead, uptimeLead];
  }
}

export const leaseClock = new LeaseClock();
