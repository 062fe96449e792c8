import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { InputError } from '../presentation/input-error.js';
import { inert } from './terminal.js';

/** One line from the terminal, or a whole PEM block or JWK, whose other lines would otherwise go to the shell. */
export function ask(question: string, { hidden = false } = {}): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  // Where readline takes the terminal over, the terminal itself no longer shows what is typed.
  const reader = createInterface({ input: process.stdin, output: nowhere, terminal: hidden, historySize: 0 });
  process.stderr.write(inert(question));
  return new Promise<string>((resolve, reject) => {
    let text = '';
    reader.on('line', (line) => {
      text += text === '' ? line : `\n${line}`;
      const unfinished = text.startsWith('-----BEGIN')
        ? !/-----END (?!EC PARAMETERS)[^-]+-----/.test(text)
        : text.split('\n', 1)[0] === '{' && hidden && !/^}$/m.test(text);
      if (!unfinished) resolve(text);
    });
    reader.once('close', () => reject(new InputError('Cancelled.')));
  }).finally(() => {
    reader.close();
    if (hidden) process.stderr.write('\n');
  });
}

export interface Consent {
  yes?: boolean;
}

/** Goes on only with `--yes`, or a yes at the terminal. */
export async function confirm({ yes }: Consent, consequence: string): Promise<void> {
  if (yes) return;
  if (!process.stdin.isTTY) throw new InputError(`${consequence} Pass --yes to go ahead.`);
  if (!/^y(es)?$/i.test((await ask(`${consequence} Go ahead? [y/N] `)).trim()))
    throw new InputError('Cancelled. Nothing was changed.');
}

/** For a step that loses no data, and that a script takes unasked. */
export async function confirmAtTerminal(consent: Consent, consequence: string): Promise<void> {
  if (process.stdin.isTTY) await confirm(consent, consequence);
}

/** The item that `--NOUN` names, the only one, or the one that the person picks. */
export async function choose<Item>(
  noun: string,
  items: readonly Item[],
  nameOf: (item: Item) => string,
  given: string | undefined,
): Promise<Item> {
  const names = items.map(nameOf);
  let wanted = given ?? (items.length === 1 ? names[0] : undefined);
  while (given === undefined && process.stdin.isTTY && !names.includes(wanted ?? ''))
    wanted = (await ask(`Which ${noun} (${names.join(', ')})? `)).trim();
  const item = items.find((each) => nameOf(each) === wanted);
  if (item !== undefined) return item;
  const lead = given === undefined ? `There are several ${noun}s` : `${given} is not among the ${noun}s`;
  throw new InputError(`${lead} open to you. Give --${noun} with one of: ${names.join(', ')}.`);
}
