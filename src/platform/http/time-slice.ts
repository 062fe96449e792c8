import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 4;

/** Lets long work give way to other requests every few milliseconds. */
export class TimeSlice {
  private end = performance.now() + SLICE_MS;

  get isOver(): boolean {
    return performance.now() >= this.end;
  }

  async next(): Promise<void> {
    await setImmediate();
    this.end = performance.now() + SLICE_MS;
  }
}
