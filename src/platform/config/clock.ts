/** This node's own time, which tokens go by. Tests replace it, so that they need not sleep. */
export class Clock {
  now(): number {
    return Date.now();
  }
}
