import { quote } from '../errors.js';
import type { EndpointRule } from './hashed-values.js';
import type { Warning } from './verdict.js';

// OpenEndpoints takes `debug` and `verbose` out of a request before it hashes, so there their defaults always count.

const DROPPED = /^(debug|verbose)$/i;

/**
 * Whether the endpoint hashes this parameter, and OpenEndpoints would never see its value. A transformation makes
 * its own values, and a timestamp has no use as a default.
 */
export function isDropped(rule: EndpointRule, name: string): boolean {
  return (
    DROPPED.test(name) &&
    !rule.transformed &&
    name !== rule.timestamp?.parameter &&
    rule.includeInHash.includes(name)
  );
}

/** The first of these parameters that is dropped. */
export function droppedAmong(rule: EndpointRule, parameters: object): string | undefined {
  return rule.includeInHash.find((name) => isDropped(rule, name) && Object.hasOwn(parameters, name));
}

export function withoutDropped<T>(rule: EndpointRule, parameters: Record<string, T>): Record<string, T> {
  return droppedAmong(rule, parameters) === undefined
    ? parameters
    : Object.fromEntries(Object.entries(parameters).filter(([name]) => !isDropped(rule, name)));
}

export const droppedWarning = (name: string, consequence: string): Warning => ({
  code: 'dropped_parameter',
  detail: `OpenEndpoints drops the parameter ${quote(name)} from a request, so ${consequence}.`,
});

/** For an endpoint that is being saved. */
export function droppedWarnings(endpoint: string, rule: EndpointRule): Warning[] {
  const name = rule.transformed ? undefined : rule.includeInHash.find((hashed) => DROPPED.test(hashed));
  if (name === undefined) return [];
  return [droppedWarning(name, `it can hash only a default for it in ${endpoint}. Rename the parameter`)];
}
