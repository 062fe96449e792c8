import type { ReactNode } from 'react';
import { InputError } from '../../../src/presentation/input-error.js';
import { Labelled, textIn } from './inputs.js';

const zone = (): string => new Intl.DateTimeFormat().resolvedOptions().timeZone;

/** A time in the browser's zone, which it names. */
export function TimeInput({ name, label, help }: { name: string; label: string; help: string }): ReactNode {
  return (
    <Labelled label={label} help={`In your time zone, ${zone()}. ${help}`}>
      {(props) => <input {...props} name={name} type="datetime-local" max="2999-12-31T23:59" />}
    </Labelled>
  );
}

/** In ISO form. A time in the past is a slip of the hand, and would take effect at once. */
export function futureTimeIn(form: FormData, name: string): string | undefined {
  const text = textIn(form, name);
  if (text === '') return undefined;
  const time = new Date(text);
  const typed = text.replace('T', ' ');
  if (+time - time.getTimezoneOffset() * 60_000 !== Date.parse(`${text}Z`))
    throw new InputError(`The clocks in ${zone()} skip ${typed}. Choose another time.`);
  if (+time <= Date.now())
    throw new InputError(`${typed} has passed in ${zone()}. Choose a later time, or leave it empty.`);
  return time.toISOString();
}
