import { setImmediate } from 'node:timers/promises';
import type { FastifyRequest } from 'fastify';
import { KeyloftError } from '../errors/keyloft-error.js';

const SLICE_MS = 4;

/** Lets long work for a request give way to others every few milliseconds, and ends it if its caller has hung up. */
export class TimeSlice {
  private end = performance.now() + SLICE_MS;

  constructor(private readonly request: FastifyRequest) {}

  get isOver(): boolean {
    return performance.now() >= this.end;
  }

  async next(): Promise<void> {
    await setImmediate();
    if (!this.request.socket.writable)
      throw new KeyloftError('request_timeout', 'The caller hung up before the answer was ready.');
    this.end = performance.now() + SLICE_MS;
  }
}
