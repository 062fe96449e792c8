import type { Grant } from '../../formats/grants.js';
import type { Sql } from '../../platform/database/sql.js';
import { invalid } from '../../platform/errors/keyloft-error.js';
import { Warning } from '../../platform/http/schemas.js';
import { CallerRow } from './caller.entity.js';
import type { Kinds } from './kinds.js';

export function checkGrants(grants: readonly Grant[], kinds: Kinds): void {
  for (const [index, { actions, on }] of grants.entries()) {
    if (on === '*') continue;
    if (actions.includes('admin')) throw invalid(`grants[${index}].on must be "*" for the action admin.`);
    if (!kinds.names.some((kind) => on.startsWith(`${kind}/`)))
      throw invalid(`grants[${index}].on must name one of the kinds ${kinds.names.join(', ')}.`);
  }
}

/** A grant may come before its owner, but it is more often misspelt. */
export async function grantWarnings(sql: Sql, grants: readonly Grant[]): Promise<Warning[]> {
  const labels = grants.map(({ on }) => on).filter((on) => !on.endsWith('*'));
  const missing = await sql.query<{ label: string }[]>(
    `SELECT DISTINCT label FROM unnest($1::text[]) AS label WHERE NOT EXISTS (
       SELECT FROM owners WHERE kind = split_part(label, '/', 1) AND name = split_part(label, '/', 2)) ORDER BY 1 LIMIT 20`,
    [labels],
  );
  return missing.map(({ label }) => ({
    code: 'unknown_owner',
    detail: `${label} is not registered. The grant will hold for whoever registers that name.`,
  }));
}

export function expiryWarnings({ name, expiresAt }: CallerRow, now: Date): Warning[] {
  const detail = `${name} has expired, so its API key is refused. Give it a later expiresAt, or none.`;
  return expiresAt && expiresAt <= now ? [{ code: 'caller_expired', detail }] : [];
}
