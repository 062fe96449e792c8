import { Injectable } from '@nestjs/common';
import type { Suspects } from '../../core/tokens/explain/mistakes.js';
import type { Call, ForwardAuth, Scheme } from '../../core/tokens/scheme.js';
import { admit, Refusal, type Verdict, type VerifyCode } from '../../formats/verifiers/verdict.js';
import { parseHexDigest, sameDigest } from '../../formats/encodings.js';
import { endpointHasher, signEndpointHash } from '../../formats/endpoint-hash.js';
import { ageFault } from '../../formats/token-limits.js';
import { invalid, KeyloftError, quote } from '../../platform/errors/keyloft-error.js';
import { applicationForwardAuth } from './application-forward-auth.js';
import { APPLICATIONS } from './application-kind.js';
import { applicationLink, parametersToSend } from './application-links.js';
import { applicationSuspects } from './application-mistakes.js';
import { readRequest, type ApplicationInput, type ApplicationRequest } from '../../formats/verifiers/application-request.js';
import {
  SignApplication,
  SignedApplication,
  ValidApplication,
  VerifyApplication,
} from './application-schemas.js';
import type { ApplicationSettings, EndpointRule } from './applications.dto.js';
import { droppedAmong, droppedWarning, isDropped, withoutDropped } from '../../formats/verifiers/dropped-parameters.js';
import { EndpointDirectory } from './endpoint-directory.js';
import { hashedValues, misspellingWarnings, own, put } from '../../formats/verifiers/hashed-values.js';

type ApplicationCall = Call<ApplicationSettings>;

const TRANSFORMED = {
  code: 'transformed',
  detail:
    "OpenEndpoints hashes this endpoint's values after its parameter transformation, and a URL holds them before it.",
};

function timestampFault(
  { timestamp }: EndpointRule,
  parameters: Record<string, string>,
  now: number,
): VerifyCode | undefined {
  if (!timestamp) return undefined;
  const value = own(parameters, timestamp.parameter) ?? '';
  // Exactly ten digits, so that none can be borrowed from the value beside it.
  return /^\d{10}$/.test(value) ? ageFault(Number(value) * 1000, timestamp.maxAgeSeconds, now) : 'malformed';
}

@Injectable()
export class ApplicationScheme implements Scheme<
  ApplicationSettings,
  SignApplication,
  ApplicationInput,
  ValidApplication
> {
  readonly kind = APPLICATIONS.name;
  readonly signActions = ['sign'] as const;
  readonly schemas = {
    sign: SignApplication,
    signed: SignedApplication,
    verify: VerifyApplication,
    valid: ValidApplication,
  };

  readonly forwardAuth: ForwardAuth<ApplicationSettings, ApplicationInput, ValidApplication>;

  constructor(private readonly endpoints: EndpointDirectory) {
    this.forwardAuth = applicationForwardAuth(endpoints);
  }

  sign(
    { owner, now }: ApplicationCall,
    { endpoint, parameters: given = {}, environment = 'live' }: SignApplication,
  ): SignedApplication {
    const rule = this.endpoints.get(owner.id, endpoint);
    if (!rule)
      throw new KeyloftError(
        'unknown_endpoint',
        `The application has no endpoint ${quote(endpoint)}. Add it with "keyloft endpoint set", or import endpoints.xml.`,
      );
    const { baseUrl } = owner.settings;
    const supplied = parametersToSend(given, rule, baseUrl, now);
    const dropped = droppedAmong(rule, supplied);
    const parameters = dropped === undefined ? supplied : withoutDropped(rule, supplied);
    const values = hashedValues(rule, parameters);
    if ('fault' in values) {
      throw values.fault === 'missing'
        ? new KeyloftError(
            'missing_parameter',
            `The parameter ${quote(values.name)} is hashed and has no default.${isDropped(rule, values.name) ? ' OpenEndpoints drops a value of that name, so give it a default or rename it.' : ' Give it a value in parameters.'}`,
          )
        : invalid(`With the parameter ${quote(values.name)}, the hashed values are longer than 1 MiB.`);
    }
    const { secret, version: keyVersion } = owner.signingKey;
    const token = signEndpointHash(secret, { endpoint, values, environment });
    const signed: SignedApplication = { token, keyVersion, parameters };
    const warnings = misspellingWarnings(rule, parameters);
    if (dropped !== undefined)
      warnings.push(droppedWarning(dropped, 'its value is left out, and the default is hashed'));
    if (baseUrl !== null) {
      signed.url = applicationLink(
        baseUrl,
        `/${owner.name}/${endpoint}`,
        rule,
        parameters,
        environment,
        token,
      );
      if (rule.transformed) warnings.push(TRANSFORMED);
    }
    if (warnings.length > 0) signed.warnings = warnings;
    return signed;
  }

  verify(call: ApplicationCall, input: ApplicationInput): Verdict<ValidApplication> {
    const request = readRequest(call.owner, this.endpoints, input);
    if (request instanceof Refusal) return request;
    const verdict = input.asSupplied ? check(call, request) : checkAsOpenEndpoints(call, request);
    if (input.url !== undefined && request.rule.transformed) verdict.warnings = [TRANSFORMED];
    return verdict;
  }

  suspects({ owner }: ApplicationCall, input: VerifyApplication): Suspects | undefined {
    const request = readRequest(owner, this.endpoints, input);
    if (request instanceof Refusal) return undefined;
    const values = request.dropped?.values ?? request.values;
    return applicationSuspects(request.token, { ...request, values }, request.rule.includeInHash);
  }
}

/** A dropped parameter counts with its default. Links that 0.1.0 signed over its value still pass, with a warning. */
function checkAsOpenEndpoints(call: ApplicationCall, request: ApplicationRequest): Verdict<ValidApplication> {
  const { dropped } = request;
  if (!dropped) return check(call, request);
  const byDefault = dropped.values && check(call, { ...request, values: dropped.values });
  if (byDefault && byDefault.keyVersion !== null) return byDefault;
  const verdict = check(call, request);
  if (verdict.valid)
    verdict.warnings = [droppedWarning(dropped.name, 'it would refuse this hash, which covers the value')];
  return verdict;
}

function check(
  { owner, now, keyTime }: ApplicationCall,
  request: ApplicationRequest,
): Verdict<ValidApplication> {
  const { token, endpoint, environment, rule, values } = request;
  const digest = parseHexDigest(token, 32);
  if (!digest) return new Refusal('malformed');
  const hashUnder = endpointHasher(request);
  const key = admit(
    owner.keyring.keys.find(({ secret }) => sameDigest(digest, hashUnder(secret))),
    keyTime,
  );
  if (key instanceof Refusal) return key;

  const parameters: Record<string, string> = {};
  rule.includeInHash.forEach((name, index) => put(parameters, name, values[index] ?? ''));
  const fault = timestampFault(rule, parameters, now);
  return fault
    ? new Refusal(fault, key)
    : { valid: true, keyVersion: key.version, endpoint, environment, parameters };
}
