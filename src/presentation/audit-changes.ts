import type { Schemas } from '../client/index.js';
import { formatValue } from './fields.js';
import { CALLER_FIELDS, POLICY_FIELDS } from './forms.js';
import { findKind } from './kinds/index.js';
import { identitiesWords } from './logins.js';
import { formatDuration, formatTime } from './time.js';

export function grantsText(grants: unknown): string {
  if (!Array.isArray(grants) || grants.length === 0) return 'none';
  return (grants as Schemas['Grant'][])
    .map(
      ({ actions, on, where }) =>
        `${formatValue(actions)} on ${on}${where ? ` within limits (${formatValue(where) || 'the defaults'})` : ''}`,
    )
    .join(' and ');
}

function valueText(name: string, value: unknown): string {
  if (name === 'grants') return `(${grantsText(value)})`;
  if (name === 'identities') return `(${identitiesWords(value)})`;
  if (typeof value === 'number' && name.endsWith('Seconds')) return formatDuration(value);
  // Quoted, so that an empty text or a line break shows, and none passes for the sentence's own words.
  if (typeof value === 'string') return name.endsWith('At') ? formatTime(value) : JSON.stringify(value);
  if (Array.isArray(value) && value.length === 0) return 'none';
  return typeof value === 'object' && value !== null ? `(${formatValue(value)})` : formatValue(value);
}

/** Each changed field with its old and new value, under the label that its form gives it. */
export function changesText({ target, details }: Schemas['AuditEntry']): string {
  const { changed, fields: named } = details;
  const fields = [
    ...(findKind(target.split('/')[0] ?? '')?.settings ?? []),
    ...POLICY_FIELDS,
    ...CALLER_FIELDS,
  ];
  const labelOf = (name: string): string =>
    name === 'hasApiKey' ? 'Lasting API key' : (fields.find((field) => field.name === name)?.label ?? name);
  // The first release recorded only which fields were sent.
  if (typeof changed !== 'object' || changed === null)
    return Array.isArray(named) ? named.map(String).map(labelOf).join(', ') : '';
  return Object.entries(changed as Record<string, { from: unknown; to: unknown }>)
    .map(([name, { from, to }]) => `${labelOf(name)} from ${valueText(name, from)} to ${valueText(name, to)}`)
    .join('; ');
}
