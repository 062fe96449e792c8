/** Enough to keep the other threads busy */
const AT_ONCE = 16;

interface Line {
  running: number;
  waiting: (() => void)[];
}

/**
 * Work that was handed to another thread cannot be called back. So only a few calls of an owner are there at once,
 * and the rest wait here, where they can still be dropped. An owner that answers at once never has a line.
 */
export class Turns {
  private readonly lines = new Map<number, Line>();

  /** `afterWait` is called in place of `work` if the call had to wait. */
  take<Result>(
    owner: number,
    work: () => Result | Promise<Result>,
    afterWait: () => Result | Promise<Result>,
  ): Result | Promise<Result> {
    const line = this.lines.get(owner);
    if (line?.running === AT_ONCE)
      return this.holding(owner, line, new Promise<void>((go) => line.waiting.push(go)).then(afterWait));
    const result = work();
    if (!(result instanceof Promise)) return result;
    const joined = line ?? { running: 0, waiting: [] };
    joined.running++;
    this.lines.set(owner, joined);
    return this.holding(owner, joined, result);
  }

  private holding<Result>(owner: number, line: Line, result: Promise<Result>): Promise<Result> {
    return result.finally(() => {
      const next = line.waiting.shift();
      if (next) next();
      else if (--line.running === 0) this.lines.delete(owner);
    });
  }
}
