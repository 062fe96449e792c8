import { Injectable } from '@nestjs/common';
import { demand } from '../../core/callers/gate.js';
import type { Suspects } from '../../core/tokens/explain/mistakes.js';
import { KeyUse } from '../../core/tokens/key-use.js';
import type { Call, Scheme, Signed } from '../../core/tokens/scheme.js';
import { admit, Refusal, type Verdict } from '../../formats/verifiers/verdict.js';
import {
  componentSignatureHolds,
  isSiteOwner,
  parseComponentToken,
  readComponentClaims,
  signComponentToken,
  SITE_OWNER,
} from '../../formats/component-token.js';
import { ageFault } from '../../formats/token-limits.js';
import { KeyloftError, quote } from '../../platform/errors/keyloft-error.js';
import type { ComponentCode } from './component-codes.js';
import { COMPONENTS } from './component-kind.js';
import { componentSuspects } from './component-mistakes.js';
import {
  SignComponent,
  SignedComponent,
  ValidComponent,
  VerifyComponent,
  type Reissue,
  type Reissued,
} from './component-schemas.js';
import { COMPONENT_FORWARD_AUTH, linkTo, tokenIn } from './component-urls.js';
import type { ComponentSettings } from './components.dto.js';
import { InstanceDirectory, type LiveInstance } from './instance-directory.js';
import { sameDomain } from '../../formats/verifiers/site-domain.js';

type ComponentCall = Call<ComponentSettings>;

function tokenFor(
  { owner }: ComponentCall,
  instance: LiveInstance,
  signdate: string,
  permissions: string,
): Signed {
  const { secret, version } = owner.signingKey;
  const fields = {
    instanceid: instance.instanceId,
    signdate,
    sitedomain: instance.siteDomain,
    permissions,
    entitlements: instance.entitlements,
  };
  return { token: signComponentToken(secret, fields, owner.settings.signedOver), keyVersion: version };
}

@Injectable()
export class ComponentScheme implements Scheme<
  ComponentSettings,
  SignComponent,
  VerifyComponent,
  ValidComponent
> {
  readonly kind = COMPONENTS.name;
  readonly forwardAuth = COMPONENT_FORWARD_AUTH;
  readonly signActions = ['sign', 'sign-edit'] as const;
  readonly schemas = {
    sign: SignComponent,
    signed: SignedComponent,
    verify: VerifyComponent,
    valid: ValidComponent,
  };

  constructor(
    private readonly instances: InstanceDirectory,
    private readonly keyUse: KeyUse,
  ) {}

  sign(call: ComponentCall, { siteDomain, mode }: SignComponent): SignedComponent {
    const { owner, caller, now } = call;
    const editing = mode === 'edit';
    demand(caller, editing ? 'sign-edit' : 'sign', this.kind, owner.name);
    const instance = this.instances.find(owner.id, siteDomain);
    if (!instance)
      throw new KeyloftError(
        'unknown_instance',
        `The component has no instance for ${quote(siteDomain)}, or only a revoked one. Provision one with "keyloft instance provision" or PUT /v1/components/${owner.name}/instances/{siteDomain}.`,
      );
    const { token, keyVersion } = tokenFor(call, instance, String(now), editing ? SITE_OWNER : '');
    const signed = {
      token,
      keyVersion,
      instanceId: instance.instanceId,
      renderUrl: linkTo(owner.settings.renderUrl, token),
    };
    return editing ? { ...signed, settingsUrl: linkTo(owner.settings.settingsUrl, token) } : signed;
  }

  verify({ owner, now, keyTime }: ComponentCall, input: VerifyComponent): Verdict<ValidComponent> {
    const { endpoint, siteDomain } = input;
    const { signedOver, maxAgeSeconds, editMaxAgeSeconds } = owner.settings;
    const parts = parseComponentToken(tokenIn(input));
    if (!parts) return new Refusal('malformed');
    const key = admit(
      owner.keyring.keys.find(({ secret }) => componentSignatureHolds(secret, parts, signedOver)),
      keyTime,
    );
    if (key instanceof Refusal) return key;

    const claims = readComponentClaims(parts.data);
    if (!claims) return new Refusal('malformed', key);
    if (this.instances.isRevoked(owner.id, claims.instanceid))
      return new Refusal<ComponentCode>('revoked', key);
    const editing = isSiteOwner(claims);
    const signedAt = Number(claims.signdate);
    const fault =
      ageFault(signedAt, maxAgeSeconds, now) ??
      (editing ? ageFault(signedAt, editMaxAgeSeconds, now) : undefined);
    if (fault) return new Refusal(fault, key);
    if (siteDomain !== undefined && !sameDomain(siteDomain, claims.sitedomain))
      return new Refusal('site_mismatch', key);
    if (endpoint === 'settings' && !editing) return new Refusal('permission_required', key);
    return { valid: true, keyVersion: key.version, claims };
  }

  suspects({ owner }: ComponentCall, input: VerifyComponent, { keyVersion }: Refusal): Suspects {
    return componentSuspects(tokenIn(input), owner.settings.signedOver, keyVersion !== null);
  }

  /** Keeps `signdate`, so that reissuing never makes a token younger. */
  reissue(call: ComponentCall, input: Reissue): Verdict<Reissued> {
    const old = this.keyUse.verified(call, this.verify(call, input));
    if (!old.valid) return old;
    const instance = this.instances.find(call.owner.id, old.claims.sitedomain);
    if (instance?.instanceId !== old.claims.instanceid.toUpperCase())
      return new Refusal<ComponentCode>('unknown_instance');
    const { token } = this.keyUse.signed(call, tokenFor(call, instance, String(old.claims.signdate), ''));
    const verdict = this.verify(call, { token });
    return verdict.valid ? { ...verdict, token } : verdict;
  }
}
