import type { Change } from '../../../core/changes/change.js';
import { labelOf } from '../../../core/owners/owners.js';
import { canonicalJson } from '../../../formats/json.js';
import { warned, type Warning } from '../../../platform/http/schemas.js';
import type { EndpointRule } from '../applications.dto.js';
import { droppedWarnings } from '../dropped-parameters.js';
import { nameWarnings, valueWarnings } from '../endpoint-rules.js';
import { EndpointRow } from '../endpoint.entity.js';
import { findApplication, writeEndpoints } from '../endpoints.service.js';
import type { Imported } from './import.dto.js';

const MAX_AMBIGUITY_WARNINGS = 20;

function ambiguityWarnings(rules: ReadonlyMap<string, EndpointRule>): Warning[] {
  const all = [...[...rules].flatMap(([name, rule]) => valueWarnings(name, rule)), ...nameWarnings(rules)];
  const more = all.splice(MAX_AMBIGUITY_WARNINGS).length;
  return more > 0
    ? [...all, { code: 'ambiguous_fields', detail: `${more} more like these are left out.` }]
    : all;
}

/** Replaces the endpoints. The file knows no timestamp rules, so those whose parameter is still hashed are kept. */
export async function importEndpoints(
  change: Change,
  application: string,
  fromFile: ReadonlyMap<string, EndpointRule>,
): Promise<Imported> {
  const owner = await findApplication(change.db, application);
  const stored = new Map(
    (await change.db.findBy(EndpointRow, { ownerId: owner.id })).map(({ name, rule }) => [name, rule]),
  );
  const rules = new Map<string, EndpointRule>();
  const warnings: Warning[] = [];
  for (const [name, rule] of fromFile) {
    const timestamp = stored.get(name)?.timestamp;
    const applies = timestamp && rule.includeInHash.includes(timestamp.parameter);
    if (timestamp && !applies)
      warnings.push({
        code: 'timestamp_dropped',
        detail: `${name} no longer hashes its timestamp, so its hashes no longer expire.`,
      });
    warnings.push(...droppedWarnings(name, rule));
    rules.set(name, applies ? { ...rule, timestamp } : rule);
  }

  const saved = new Map(
    [...rules].filter(([name, rule]) => canonicalJson(rule) !== canonicalJson(stored.get(name))),
  );
  const added = [...saved.keys()].filter((name) => !stored.has(name));
  const updated = [...saved.keys()].filter((name) => stored.has(name));
  const removed = [...stored.keys()].filter((name) => !rules.has(name)).sort();
  const changed = saved.size + removed.length > 0;
  if (changed) {
    await writeEndpoints(change, owner, saved, removed);
    change.record('endpoint.import', labelOf(owner), {
      added: added.length,
      updated: updated.length,
      removed: removed.length,
    });
  }
  const endpoints = { added, updated, removed, unchanged: rules.size - saved.size };
  return {
    file: 'endpoints.xml',
    changed,
    created: false,
    endpoints,
    ...warned([...warnings, ...ambiguityWarnings(rules)]),
  };
}
