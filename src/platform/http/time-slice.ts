import { setImmediate } from 'node:timers/promises';
import type { FastifyRequest } from 'fastify';
import { KeyloftError } from '../errors/keyloft-error.js';

const SLICE_MS = 4;

export function demandCallerWaits({ socket }: FastifyRequest): void {
  if (!socket.writable)
    throw new KeyloftError('request_timeout', 'The caller hung up before the answer was ready.');
}

/** Lets long work for a request give way to others every few milliseconds, and ends it if its caller has hung up. */
export class TimeSlice {
  private end = performance.now() + SLICE_MS;

  /** Without a request, the work goes on to its end. */
  constructor(private readonly request?: FastifyRequest) {}

  get isOver(): boolean {
    return performance.now() >= this.end;
  }

  async next(): Promise<void> {
    await setImmediate();
    if (this.request) demandCallerWaits(this.request);
    this.end = performance.now() + SLICE_MS;
  }

  async each<Item>(items: Iterable<Item>, step: (item: Item) => void): Promise<void> {
    for (const item of items) {
      if (this.isOver) await this.next();
      step(item);
    }
  }
}

/** For a query that would otherwise be too large to write or read in one go */
export function* inParts<Item>(items: readonly Item[], size = 2000): Generator<Item[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}
