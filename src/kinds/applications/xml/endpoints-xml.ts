import type { XmlElement } from '@rgrove/parse-xml';
import { quote } from '../../../platform/errors/keyloft-error.js';
import { TimeSlice } from '../../../platform/http/time-slice.js';
import { DEFAULT_SEPARATOR, ENDPOINT_NAME, MAX_HASHED, type EndpointRule } from '../applications.dto.js';
import { ruleFault } from '../endpoint-rules.js';
import { childrenOf, nameOf, type XmlFile } from './xml-file.js';

/** Inherited defaults are stored with each endpoint, so a small file could otherwise grow without bound. */
const MAX_STORED_LENGTH = 16 * 1024 * 1024;

/** What a folder or an endpoint declares. */
interface Scope {
  outer: Scope | undefined;
  /** Undefined for a parameter without a default */
  defaults: Map<string, string | undefined>;
  separator: string;
}

function scopeOf(file: XmlFile, element: XmlElement, outer: Scope | undefined): Scope {
  const declared = childrenOf(element, 'parameter').map(
    (parameter) => [file.nameAttribute(parameter), parameter.attributes['default-value']] as const,
  );
  return {
    outer,
    defaults: new Map(declared),
    separator: element.attributes['multiple-value-separator'] ?? outer?.separator ?? DEFAULT_SEPARATOR,
  };
}

function declaring(name: string, scope: Scope | undefined): Scope | undefined {
  return !scope || scope.defaults.has(name) ? scope : declaring(name, scope.outer);
}

function ruleOf(file: XmlFile, endpoint: XmlElement, scope: Scope): EndpointRule {
  const [list, second] = childrenOf(endpoint, 'include-in-hash');
  if (second) throw file.fault(second, 'An endpoint may have only one <include-in-hash>.');
  if (list) file.allowOnly(list, 'parameter');
  // Other children are passed over, but this one would leave every parameter unprotected.
  const misspelt = list
    ? undefined
    : childrenOf(endpoint).find((child) => /^incl|hash$/i.test(nameOf(child)));
  if (misspelt)
    throw file.fault(misspelt, `${quote(misspelt.name)} looks like a misspelt <include-in-hash>.`);
  const defaults = new Map<string, string>();
  const includeInHash = (list ? childrenOf(list) : []).map((parameter) => {
    const name = file.nameAttribute(parameter);
    const nearest = declaring(name, scope);
    if (!nearest)
      throw file.fault(
        parameter,
        `The hashed parameter ${quote(name)} is not declared in this endpoint or a folder around it.`,
      );
    const value = nearest.defaults.get(name);
    if (value !== undefined) defaults.set(name, value);
    return name;
  });
  const transformed = childrenOf(endpoint, 'parameter-transformation').length > 0;
  const rule = {
    includeInHash,
    defaults: Object.fromEntries(defaults),
    separator: scope.separator,
    transformed,
    timestamp: null,
  };
  const fault =
    includeInHash.length > MAX_HASHED
      ? `An endpoint may hash at most ${MAX_HASHED} parameters.`
      : ruleFault(rule);
  if (fault) throw file.fault(list ?? endpoint, fault);
  return rule;
}

/** Each endpoint in the folder and below it, with the scope around it */
function* endpointsIn(file: XmlFile, folder: XmlElement, outer?: Scope): Generator<[XmlElement, Scope]> {
  file.allowOnly(folder, 'parameter', 'endpoint', 'endpoint-folder');
  const scope = scopeOf(file, folder, outer);
  for (const child of childrenOf(folder)) {
    if (nameOf(child) === 'endpoint') yield [child, scope];
    if (nameOf(child) === 'endpoint-folder') yield* endpointsIn(file, child, scope);
  }
}

export async function readEndpointsXml(file: XmlFile): Promise<Map<string, EndpointRule>> {
  const rules = new Map<string, EndpointRule>();
  let storedLength = 0;
  const slice = new TimeSlice();
  // Parsing the file has used up this turn.
  await slice.next();
  await slice.each(endpointsIn(file, file.root), ([element, outer]) => {
    const name = file.nameAttribute(element);
    if (!ENDPOINT_NAME.pattern.test(name))
      throw file.fault(element, `The endpoint name ${quote(name)} must be ${ENDPOINT_NAME.says}.`);
    if (rules.has(name)) throw file.fault(element, `Duplicate endpoint: ${name} is declared twice.`);
    const rule = ruleOf(file, element, scopeOf(file, element, outer));
    storedLength += JSON.stringify(rule).length;
    if (storedLength > MAX_STORED_LENGTH)
      throw file.fault(element, 'With their inherited defaults, the endpoints take more than 16 MiB.');
    rules.set(name, rule);
  });
  return rules;
}
