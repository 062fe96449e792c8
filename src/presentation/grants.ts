import { ACTIONS, isReadable, SCOPE, SIGNING, type Action, type Grant } from '../formats/grants.js';
import { LIMITS_OF, patternsOf, type LimitField, type Where } from '../formats/limits.js';
import { formatDuration, formatTime } from './time.js';

// What a grant and a caller may do, in plain words.

/** Each follows "may". */
export const ACTION_WORDS: Record<Action, string> = {
  sign: 'sign tokens',
  'sign-edit': "sign a component's edit tokens",
  verify: 'verify tokens',
  explain: 'ask why a token fails',
  provision: "set up a component's instances",
  read: 'read settings and the state of keys',
  rotate: 'read, and rotate keys without importing, destroying or seeing a secret',
  manage: 'read, register, change and delete, and rotate, import and destroy keys',
  hold: 'keep a synced copy of the keys, secrets included',
  reveal: 'see secrets',
  audit: 'read, and search the audit log',
  delegate: 'create, change, rotate and delete callers, within its own rights',
  admin: 'do everything, which includes seeing every secret and changing every caller',
};

/** The field's name, and what a token has if the list allows nothing */
const LIMIT_WORDS: Record<LimitField, [string, string?]> = {
  siteDomain: ['the site'],
  user: ['the user'],
  roles: ['each role', 'roles'],
  uri: ['the URI'],
  endpoint: ['the endpoint'],
  environment: ['the environment'],
  subject: ['the subject'],
  audience: ['each audience'],
  type: ['the type'],
  claims: ['the name of each extra claim', 'extra claims'],
  header: ['the name of each extra header field', 'extra header fields'],
};

/** A grant as any version of the service may answer it */
export interface AnyGrant {
  actions: readonly string[];
  on: string;
  where?: Where;
}

export interface GrantWords {
  /** One sentence: where, and what */
  summary: string;
  /** A sentence for each limit */
  limits: string[];
  /** It has something that only a later version knows, which `summary` names. */
  unknown: boolean;
}

export function scopeText(on: string): string {
  const [kind = '', name] = on.split('/');
  if (name === undefined) return 'every owner';
  const noun = kind === '*' ? 'owner' : kind.replace(/s$/, '');
  if (name === '*') return `every ${noun}`;
  return name.endsWith('*')
    ? `every ${noun} whose name starts with "${name.slice(0, -1)}"`
    : `the ${noun} ${name}`;
}

function patternText(pattern: string): string {
  if (pattern.endsWith('*')) return `start with ${JSON.stringify(pattern.slice(0, -1))}`;
  return pattern.startsWith('*')
    ? `end with ${JSON.stringify(pattern.slice(1))}`
    : `be ${JSON.stringify(pattern)}`;
}

const sentence = (text: string): string => `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;

function limitText(where: Where, field: keyof Where): string | undefined {
  if (field === 'ttlSeconds')
    return where.ttlSeconds === undefined
      ? undefined
      : `a token lasts at most ${formatDuration(where.ttlSeconds)}`;
  const patterns = patternsOf(where, field);
  const [name, plural] = LIMIT_WORDS[field];
  if (patterns === undefined) return undefined;
  if (patterns.length === 0)
    return plural
      ? `no ${plural} are allowed`
      : `nothing is allowed as ${name.replace('each', 'the')}, so it signs nothing`;
  if (patterns.includes('*'))
    return plural
      ? `any ${plural} are allowed`
      : `${name.replace('each', 'the')} may be anything, but must be given`;
  return `${name} must ${patterns.map(patternText).join(', or ')}`;
}

const limitFieldsOf = (on: string): readonly (keyof Where)[] =>
  (Object.hasOwn(LIMITS_OF, on.split('/')[0] ?? '') && LIMITS_OF[on.split('/')[0] ?? '']) || [];

/** What a `where` asks of a token, with what it forbids by silence. */
export function limitTexts({ on, where }: Pick<AnyGrant, 'on' | 'where'>): string[] {
  return where
    ? limitFieldsOf(on)
        .flatMap((field) => limitText(where, field) ?? [])
        .map(sentence)
    : [];
}

/** The parts of a grant that only a later version knows. */
export function unknownParts({ actions, on, where, ...rest }: AnyGrant): string[] {
  const fields: readonly string[] = limitFieldsOf(on);
  return [
    ...actions
      .filter((action) => !ACTIONS.includes(action as Action))
      .map((action) => `the action "${action}"`),
    ...(SCOPE.test(on) ? [] : [`the scope "${on}"`]),
    ...Object.keys(where ?? {})
      .filter((field) => !fields.includes(field))
      .map((field) => `the limit "${field}"`),
    ...Object.keys(rest).map((field) => `the field "${field}"`),
  ];
}

function actionText(action: Action, on: string): string {
  if (action === 'audit' && on === '*')
    return 'read, search and check the whole audit log, and list callers and nodes';
  if (action !== 'delegate') return ACTION_WORDS[action];
  return `create, change, rotate and delete the callers whose names start with "${on.replace(/^.*\/|\*$/g, '')}", within its own rights`;
}

export function grantWords(grant: AnyGrant): GrantWords {
  const { on, where } = grant;
  if (!isReadable(grant as Grant)) {
    const parts = unknownParts(grant).join(' and ') || 'a limit';
    const summary = `A grant of ${grant.actions.join(', ')} on ${on} has ${parts}, which this version does not know. Upgrade to see what it allows.`;
    return { summary, limits: [], unknown: true };
  }
  const actions = grant.actions as readonly Action[];
  const may = (actions.includes('admin') ? (['admin'] as const) : actions).map((action) =>
    actionText(action, on),
  );
  const limits = limitTexts(grant);
  const signs = actions.some((action) => SIGNING.includes(action));
  const bound = limits.length > 0 ? ' Signing has limits:' : signs && !where ? ' Signing has no limits.' : '';
  return {
    summary: `On ${scopeText(on)}, it may ${may.join('; ') || 'do nothing'}.${bound}`,
    limits,
    unknown: false,
  };
}

/** A grant's words as one text. */
export function grantSentence(grant: AnyGrant): string {
  const { summary, limits } = grantWords(grant);
  return [summary, ...limits].join(' ');
}

/** The words of each grant, after a note if the caller can use none of them. */
export function callerWords(caller: {
  grants: readonly AnyGrant[];
  expired?: boolean;
  expiresAt?: string | null;
}): GrantWords[] {
  const note = (summary: string): GrantWords[] => [{ summary, limits: [], unknown: false }];
  if (caller.grants.length === 0) return note('It has no grant, and may do nothing.');
  return [
    ...(caller.expired && caller.expiresAt
      ? note(`It expired at ${formatTime(caller.expiresAt)}, and may do none of this until that is changed.`)
      : []),
    ...caller.grants.map(grantWords),
  ];
}

const SIGNER_WORDS: Partial<Record<string, string>> = {
  'sign-edit': 'sign edit tokens',
  manage: 'set the secret',
  hold: 'hold a copy of the keys',
  reveal: 'see the secret',
};

/** What a caller in an owner's list of signers may do. It follows "may". */
export function signerText({ actions, limited }: { actions: readonly string[]; limited: boolean }): string {
  return (
    actions.map((action) => SIGNER_WORDS[action] ?? action).join(', ') + (limited ? ', within limits' : '')
  );
}
