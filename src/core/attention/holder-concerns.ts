import type { KeyRulesByKind } from '../keyrings/key-rules.js';
import {
  holdersBehind,
  silentHolders,
  URGENT,
  type Behind,
  type Fault,
  type FlaggedHolders,
  type Silent,
} from './flagged-holders.js';
import { command, findingOf, roughDuration, type Finding, type Inquiry } from './inquiry.js';

/** "The holder a has", or "The holders a, b have". */
function subject({ names, count }: FlaggedHolders, one: string, many: string): string {
  const more = count > names.length ? ` and ${(count - names.length).toLocaleString('en')} more` : '';
  return count === 1 ? `The holder ${names.join()} ${one}` : `The holders ${names.join(', ')}${more} ${many}`;
}

const onHolder = (verb: string, { owner, names, count }: FlaggedHolders): string =>
  command(`holder ${verb} ${owner} ${count === 1 ? names.join() : 'NAME'}`);

const listing = ({ owner }: FlaggedHolders): string =>
  `${command(`holder list ${owner}`)} shows each holder.`;

const DETAILS: Record<Fault, (row: Behind, key: string) => string> = {
  leaked: (row, key) =>
    `${subject(row, 'still has', 'still have')} ${key}, which has leaked. Forged tokens may pass there.`,
  refuses: (row, key) =>
    `${subject(row, 'lacks', 'lack')} the primary, ${key}. Its tokens are refused there.`,
  refused: (row, key) => `${subject(row, 'signs', 'sign')} with ${key}, which Keyloft no longer accepts.`,
  ahead: (row) =>
    `${subject(row, 'has', 'have')} keys from a time that Keyloft no longer knows, as after a restore or a new registration.`,
  error: (row) => `${subject(row, 'reports', 'report')} an error.`,
  lacks: (row, key) =>
    `${subject(row, 'has', 'have')} lacked ${key} for over an hour, so the rotation cannot finish.`,
  keeps: (row, key) => `${subject(row, 'has', 'have')} kept ${key} for over an hour since it was disabled.`,
};

function byHand({ fault, version }: Behind): string {
  if (fault === 'leaked' || fault === 'refused')
    return `Replace key ${version ?? ''} there with the primary.`;
  return fault === 'keeps'
    ? `Remove key ${version ?? ''} there.`
    : `Put key ${version ?? ''} in place there.`;
}

const STEPS: Record<Behind['speaker'], (row: Behind) => string> = {
  person: (row) =>
    `${byHand(row)} Then run ${onHolder('confirm', row)}, with --has for the keys that it has now${row.fault === 'refused' ? ', and --signs-with' : ''}.`,
  ahead: (row) =>
    `It takes no keys until you accept that it goes back. First repeat any lost change that matters, above all the answer to a leak. Then run ${onHolder('accept', row)}.`,
  once: () => 'It syncs only when it is run, so run it again.',
  program: ({ error }) =>
    error === null
      ? 'Check that its program runs and reaches Keyloft. It then catches up by itself.'
      : "Mend the cause, which its program's log shows. It tries again by itself.",
};

function remedyFor(row: Behind): string {
  const { fault, fallback, owner, speaker } = row;
  const back =
    fault === 'refuses' && fallback !== null
      ? ` Or sign with a key that it has: ${command(`key promote ${owner} ${fallback}`)}.`
      : '';
  return `${STEPS[speaker](row)}${back} If it is gone for good, run ${onHolder('remove', row)}. ${listing(row)}`;
}

function wayOut(row: Silent): string {
  return row.leased
    ? `If it is gone for good, it ends with its lease, or at once with ${onHolder('remove', row)}.`
    : `If it is gone for good, and its copy of the keys too, run ${onHolder('remove', row)}.`;
}

/** One concern of each code for an owner, however many holders it has. The inquiry's time must leave out downtime. */
export async function holderFindings(inquiry: Inquiry, rules: KeyRulesByKind): Promise<Finding[]> {
  return [
    findingOf('holder_behind', await holdersBehind(inquiry, rules.coSigning), (row) => ({
      severity: URGENT.includes(row.fault) ? 'urgent' : 'soon',
      target: row.owner,
      keyVersion: row.version ?? undefined,
      detail:
        DETAILS[row.fault](row, `key ${row.version ?? ''}`) +
        (row.error === null ? '' : ` ${row.names[0] ?? ''} says: ${JSON.stringify(row.error)}`),
      remedy: remedyFor(row),
    })),
    findingOf('holder_silent', await silentHolders(inquiry), (row) => ({
      severity: 'soon',
      target: row.owner,
      detail: `${subject(row, 'has not called for', 'have not called for up to')} ${roughDuration((+inquiry.now - +row.since) / 1000)}. A rotation would wait.`,
      remedy: `Check that its program runs, reaches Keyloft, and has an API key that works. ${wayOut(row)} ${listing(row)}`,
    })),
  ];
}
