import { isReadable, SIGNING, type Action, type Grant } from '../../../../src/formats/grants.js';
import { LIMITS_OF, type Where } from '../../../../src/formats/limits.js';
import { InputError } from '../../../../src/presentation/input-error.js';
import { formatDuration, parseDuration } from '../../../../src/presentation/time.js';
import { isAmong, rebased, type Edit } from '../../ui/editor.js';

export type Limit = keyof Where;

/** A grant being edited. What is not touched comes from `stored`, also what only a later version knows. */
export interface Draft {
  id: number;
  stored: Grant;
  on: string;
  actions: Action[];
  limited: boolean;
  /** The limits that were typed in */
  typed: Partial<Record<Limit, string>>;
}

export function draftOf(stored: Grant, id: number): Draft {
  return { id, stored, on: stored.on, actions: stored.actions, limited: !!stored.where, typed: {} };
}

const ALL_LIMITS = Object.values(LIMITS_OF).flatMap((limits) => limits ?? []);

function storedText({ stored }: Draft, limit: Limit): string {
  const value = stored.where?.[limit] ?? [];
  return typeof value === 'number' ? formatDuration(value) : value.join('\n');
}

export const limitText = (draft: Draft, limit: Limit): string =>
  draft.typed[limit] ?? storedText(draft, limit);

/** Those that suit the grant's kind and actions as they now are. */
export function fittingLimits({ on, actions }: Draft): readonly Limit[] {
  const [kind = ''] = on.trim().split('/');
  const signs = actions.some((action) => SIGNING.includes(action));
  return (signs && Object.hasOwn(LIMITS_OF, kind) && LIMITS_OF[kind]) || [];
}

/** A limit stays in view when it no longer fits, so that only a person drops it. */
export function shownLimits(draft: Draft): Limit[] {
  const used = ALL_LIMITS.filter(
    (limit) => limit in draft.typed || draft.stored.where?.[limit] !== undefined,
  );
  return [...new Set([...fittingLimits(draft), ...used])];
}

/** Why the grant cannot be saved with its limits, if it cannot. */
export function misfit(draft: Draft): string | undefined {
  // Only a later version can judge the limits of its own grants.
  const foreign = draft.stored.where && !isReadable(draft.stored) && draft.on === draft.stored.on;
  if (!draft.limited || foreign) return undefined;
  const fitting = fittingLimits(draft);
  if (fitting.length === 0)
    return 'Limits need sign or sign-edit, on components, portals, applications or issuers. Put that back, or untick "Limit what it may sign".';
  const stray = shownLimits(draft).filter(
    (limit) => !fitting.includes(limit) && limitText(draft, limit).trim() !== '',
  );
  return stray.length > 0
    ? `${draft.on} has no limit on ${stray.join(' or ')}. Empty it, and set the limits of this kind.`
    : undefined;
}

function whereOf(draft: Draft): Where {
  const where = new Map<string, unknown>(Object.entries(draft.stored.where ?? {}));
  for (const [limit, text] of Object.entries(draft.typed) as [Limit, string][]) {
    if (text === storedText(draft, limit)) continue;
    const lines = text
      .split('\n')
      .map((line) => line.trim())
      .filter((line) => line !== '');
    if (lines.length === 0) where.delete(limit);
    else where.set(limit, limit === 'ttlSeconds' ? parseDuration(text.trim()) : lines);
  }
  return Object.fromEntries(where);
}

function grantOf(draft: Draft): Grant {
  const problem = misfit(draft);
  if (problem) throw new InputError(problem);
  const { stored, on, actions, limited } = draft;
  const same =
    actions.length === stored.actions.length && stored.actions.every((action) => actions.includes(action));
  return {
    ...stored,
    actions: same ? stored.actions : actions,
    on: on.trim(),
    where: limited ? whereOf(draft) : undefined,
  };
}

export function grantsIn(form: FormData): Grant[] {
  return (form.getAll('grant') as string[]).map((json, index) => {
    try {
      return grantOf(JSON.parse(json) as Draft);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`Grant ${index + 1}: ${error.message}`) : error;
    }
  });
}

/** Undefined if they were not touched. A grant that a colleague took away or narrowed does not come back. */
export function changedGrantsIn({ form, opened, latest }: Edit<{ grants: Grant[] }>): Grant[] | undefined {
  const typed = grantsIn(form);
  if (JSON.stringify(typed) === JSON.stringify(opened.grants)) return undefined;
  const contested = opened.grants.find((grant) => !isAmong(typed, grant) && !isAmong(latest.grants, grant));
  if (contested)
    throw new InputError(
      `You and a colleague both changed the grant on ${contested.on}. Cancel, and edit it as it is now.`,
    );
  return rebased(opened.grants, typed, latest.grants);
}
