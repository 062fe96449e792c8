const ACTIVE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

const shown = (value: unknown): string =>
  typeof value === 'string' && /^[\w./:@*()-]+$/.test(value) ? value : JSON.stringify(value);

/** A JSON line of the log, for people. Nothing is left in it for a terminal to act on. */
export function asText(json: string): string {
  const {
    time = '',
    level = '',
    msg = '',
    stack,
    ...fields
  } = JSON.parse(json) as Record<string, string | undefined>;
  const pairs = Object.entries(fields)
    .filter(([name]) => name !== 'pid' && name !== 'hostname')
    .map(([name, value]) => ` ${name}=${shown(value)}`);
  const frames = stack?.split('\n').filter((line) => /^\s+at /.test(line)) ?? [];
  const lines = [`${time.slice(0, 19)}Z ${level.padEnd(5)} ${msg}${pairs.join('')}`, ...frames];
  return lines.map((line) => `${line.replace(ACTIVE, '\uFFFD')}\n`).join('');
}
