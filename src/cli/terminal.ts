import { styleText } from 'node:util';

const STYLES = { good: 'green', warn: 'yellow', bad: 'red', heading: 'bold', faint: 'dim' } as const;

export type Line = string | { text: string; tone: keyof typeof STYLES | 'plain' };

// Control characters, and those that reorder or hide text.
const ACTIVE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

const escaped = (character: string): string =>
  character.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Text in which nothing is left for a terminal to act on. */
export const inert = (text: string): string => text.replace(ACTIVE, escaped);

/** The same, for text whose line breaks are its own. In JSON the escapes keep their meaning. */
export const inertLines = (text: string): string => text.split('\n').map(inert).join('\n');

/** Every line goes out through here, so no command can forget to escape. */
export function print(stream: NodeJS.WriteStream, lines: readonly Line[]): void {
  const coloured = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  const render = (line: Line): string => {
    if (typeof line === 'string') return inert(line);
    const { text, tone } = line;
    return coloured && tone !== 'plain'
      ? styleText(STYLES[tone], inert(text), { validateStream: false })
      : inert(text);
  };
  stream.write(lines.map((line) => `${render(line)}\n`).join(''));
}

export function warn(text: string): void {
  print(process.stderr, [{ text: `Warning: ${text}`, tone: 'warn' }]);
}

/** Shows on a terminal that work goes on. `work` may report how far it is. */
export async function withProgress<T>(
  title: string,
  work: (report: (state: string) => void) => Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY) return work(() => undefined);
  const started = Date.now();
  let state = '';
  let width = 0;
  const draw = (text: string): void => {
    process.stderr.write(`\r${text.padEnd(width)}\r`);
    width = text.length;
  };
  const tick = (): void =>
    draw(`${title}… ${state && `${state}, `}${Math.floor((Date.now() - started) / 1000)} s`);
  tick();
  const timer = setInterval(tick, 200);
  try {
    return await work((latest) => (state = latest));
  } finally {
    clearInterval(timer);
    draw('');
  }
}
