import type { KeyRules } from '../../core/keyrings/key-rules.js';
import type { OwnerKind } from '../../core/registration/owner-kind.js';
import { Warning } from '../../platform/http/schemas.js';
import { ISSUER_CAUSES, ISSUER_REFUSALS } from './issuer-codes.js';
import { ChangeIssuerDto, IssuerSettings, RegisterIssuerDto, SAFE_PUBLISH_SECONDS } from './issuers.dto.js';
import { HS256_SECRETS, keyPairs } from './key-material.js';

function keyRules(settings: IssuerSettings): KeyRules {
  const { algorithm, publishAheadSeconds: publishSeconds, maxTtlSeconds: lifetimeSeconds } = settings;
  return algorithm === 'HS256'
    ? { material: HS256_SECRETS, issuedElsewhere: true }
    : { material: keyPairs(algorithm, settings.exportable), timetable: { publishSeconds, lifetimeSeconds } };
}

function review({ algorithm, ttlSeconds, maxTtlSeconds, publishAheadSeconds }: IssuerSettings): Warning[] {
  const warnings: Warning[] = [];
  if (algorithm !== 'HS256' && publishAheadSeconds < SAFE_PUBLISH_SECONDS) {
    const detail = `With publishAheadSeconds under ${SAFE_PUBLISH_SECONDS}, a new key may sign before common verifiers have fetched it.`;
    warnings.push({ code: 'short_publication', detail });
  }
  if (ttlSeconds > maxTtlSeconds)
    warnings.push({
      code: 'ttl_capped',
      detail: `Tokens live for ${maxTtlSeconds} seconds, since maxTtlSeconds is below ttlSeconds.`,
    });
  return warnings;
}

export const ISSUERS: OwnerKind<IssuerSettings, RegisterIssuerDto> = {
  name: 'issuers',
  title: 'Issuer',
  registerDto: RegisterIssuerDto,
  changeDto: ChangeIssuerDto,
  settingsSchema: IssuerSettings.properties,
  refusals: ISSUER_REFUSALS,
  causes: ISSUER_CAUSES,
  publishesKeys: true,
  needs: () => ['issuers'],
  keyRules,
  review,
};
