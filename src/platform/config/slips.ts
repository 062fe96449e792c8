import { SetupError } from '../errors/setup-error.js';

// Docker, systemd, Compose and the shell each read an env file in their own way, and pass on what they do not
// understand. Nothing is ever stripped here: a value that works as it stands may be in use, quotes and all.

const SLIPS: [RegExp, string][] = [
  [/^\s*["'“”‘’„][^]*["'“”‘’]\s*$/, 'quotes around it'],
  [/\r/, 'a carriage return (CR) from Windows line endings'],
  [/^[^\S\r]|[^\S\r]\r?$/, 'white space at an end'],
  [/[ \t]#/, 'a comment after it'],
];

/** A sentence on what an env file or an editor may have left in a value. It shows nothing of the value. */
export function slipIn(source: string, text: string | undefined): string | undefined {
  const found = SLIPS.filter(([pattern]) => pattern.test(text ?? '')).map(([, words]) => words);
  return found.length > 0 ? `The value in ${source} has ${found.join(' and ')}.` : undefined;
}

/** The error for a value that cannot be used, with its likely cause. */
export function badValue(message: string, source: string, text: string): SetupError {
  const slip = slipIn(source, text);
  return new SetupError(slip ? `${message} ${slip} Correct that where it is set.` : message);
}

/** A warning for each of these values, by their source, that is used although it looks like a slip. */
export function slipWarnings(values: Record<string, string | undefined>): string[] {
  return Object.entries(values).flatMap(([source, text]) => {
    const slip = slipIn(source, text);
    return slip ? [`${slip} It is used as it stands. If that is not meant, correct it where it is set.`] : [];
  });
}

/** A file's byte-order mark ends up in the name of its first variable. */
export const behindMark = (name: string): string => `\ufeff${name}`;

export const hiddenByMark = (name: string): string =>
  `${name} is not read, since a byte-order mark stands before its name. Save the env file as UTF-8 without one.`;

export function markWarnings(names: readonly string[]): string[] {
  return names
    .filter((name) => name.startsWith(behindMark('KEYLOFT_')))
    .map((name) => hiddenByMark(name.slice(1)));
}
