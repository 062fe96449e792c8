import type { Schemas } from '../client/index.js';

export interface Concern {
  group: keyof Schemas['Attention'];
  title: string;
  /** What the time of a flagged key means */
  since: string;
  /** Tokens are being refused now. */
  urgent: boolean;
  remedy: string;
}

/** The groups of the attention report, most urgent first. */
export const CONCERNS: readonly Concern[] = [
  {
    group: 'refusedOnDisabled',
    title: 'Refusals on disabled keys',
    since: 'Disabled',
    urgent: true,
    remedy: 'Move these callers to the primary, or enable the key again.',
  },
  {
    group: 'retiringInUse',
    title: 'Retiring keys still in use',
    since: 'Retiring since',
    urgent: false,
    remedy: 'Used since it was replaced. Move these callers to the primary before you disable the key.',
  },
  {
    group: 'awaitingPromotion',
    title: 'Keys awaiting promotion',
    since: 'Staged',
    urgent: false,
    remedy: 'Promote each once the other side has its secret, or disable it if it is an old one.',
  },
  { group: 'oldPrimaries', title: 'Old primaries', since: 'Made', urgent: false, remedy: 'Plan a rotation.' },
];

export const LEAK_ADVICE =
  'Every other key is disabled. Now replace the secret wherever a copy of it verifies: until then, forged tokens pass there.';

const CHAIN_FAULTS = {
  altered: 'was altered or moved',
  missing: 'is missing',
  tail_cut: 'is gone: the tail was cut after the given head was taken',
};

export function chainText({ valid, entries, brokenAt, reason = 'altered' }: Schemas['ChainState']): string {
  return valid
    ? `The audit chain holds. Entries: ${entries.toLocaleString('en')}.`
    : `The audit chain is broken: entry ${brokenAt ?? entries} ${CHAIN_FAULTS[reason]}.`;
}
