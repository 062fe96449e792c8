import { ACTIONS, type Grant } from '../formats/grants.js';
import { canonicalJson } from '../formats/json.js';
import { LIMITS_OF, type Where } from '../formats/limits.js';
import { InputError } from '../presentation/input-error.js';
import { formatDuration, parseDuration } from '../presentation/time.js';
import { flagOf } from './flags.js';

// `sign:issuers/api:subject=orders:ttl=5m`. No separator means anything to a shell, which would cut the limits off.

const FIELDS = Object.values(LIMITS_OF).flatMap((fields) => fields ?? []);

export const GRANT_HELP = `some of ${ACTIONS.join(', ')}, on *, portals/*, portals/shop, portals/shop-* or */shop-*; limits on signing follow, as in sign:issuers/api:subject=orders:audience=billing,mail-*:ttl=5m`;

function parseLimits(text: string): Where {
  const where: Where = {};
  // Other colons belong to a value, such as a URL.
  for (const limit of text.split(/:(?=[\w-]+=)/)) {
    const [, name, value = ''] = /^([\w-]+)=(.*)$/s.exec(limit) ?? [];
    const field = FIELDS.find((known) => name === known || name === flagOf({ name: known }));
    if (!field)
      throw new InputError(
        `Write each limit as :name=value, with one of the names ${FIELDS.map((name) => flagOf({ name })).join(', ')}.`,
      );
    if (field in where) throw new InputError(`Give ${name} once, with commas between its values.`);
    if (field === 'ttlSeconds')
      where[field] = name === field && /^\d+$/.test(value) ? Number(value) : parseDuration(value);
    else where[field] = value === '' ? [] : value.split(',');
  }
  return where;
}

function parseJsonGrant(text: string): Grant {
  try {
    const grant = JSON.parse(text) as Partial<Grant>;
    if (Array.isArray(grant.actions) && typeof grant.on === 'string') return grant as Grant;
  } catch {
    // Reported below.
  }
  throw new InputError('As JSON, write it as {"actions": ["sign"], "on": "portals/shop", "where": {…}}.');
}

export function parseGrant(text: string): Grant {
  if (text.startsWith('{')) return parseJsonGrant(text);
  const [, actions, on, limits] = /^([\w,-]+):([^:]+)(?::(.*))?$/s.exec(text) ?? [];
  if (!actions || !on)
    throw new InputError('Write it as actions:owner, such as sign,verify:portals/shop or read:*.');
  const grant = { actions: actions.split(',') as Grant['actions'], on };
  return limits === undefined ? grant : { ...grant, where: parseLimits(limits) };
}

/** As `parseGrant` reads it: short, or as JSON where the short form would say something else. */
export function grantText(grant: Grant): string {
  try {
    const limits = Object.entries(grant.where ?? {}).map(
      ([name, value]) =>
        `${flagOf({ name })}=${typeof value === 'number' ? formatDuration(value) : value.join()}`,
    );
    const short = [grant.actions.join(), grant.on, ...limits].join(':');
    if (!/\s/.test(short) && canonicalJson(parseGrant(short)) === canonicalJson(grant)) return short;
  } catch {
    // It has a limit of a later version.
  }
  return JSON.stringify(grant);
}

export const grantsText = ({ grants }: { grants: readonly Grant[] }): string =>
  grants.map(grantText).join(' ');
