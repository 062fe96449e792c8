import { Type, type Static } from '@sinclair/typebox';
import { Dto } from '../../platform/http/dto.js';
import { Flag, Integer, Seconds } from '../../platform/http/fields.js';
import { named, nullable, oneOf, string, time, WARNINGS } from '../../platform/http/schemas.js';
import { KeyUsage } from '../usage/usage.dto.js';
import { KEY_STATES } from './key-states.js';
import { HOLD_REASONS, KEY_ORIGINS } from './key.entity.js';
import {
  KidField,
  SECRET_ENCODINGS,
  SecretEncodingField,
  SecretField,
  type SecretEncoding,
} from './secret-input.js';

const MAX_VERSION = 2 ** 31 - 1;

const GraceField = (): PropertyDecorator =>
  Seconds(0, {
    description:
      "How long the old primary goes on verifying. Null means until it is disabled, as does leaving it out, unless the owner's policy sets a grace.",
    nullable: true,
    example: 86400,
  });

export class KeyPath {
  @Integer(0, MAX_VERSION, { description: "The key's version.", example: 2 })
  version!: number;
}

@Dto('Reveal')
export class RevealDto {
  @SecretEncodingField()
  secretEncoding?: SecretEncoding;
}

@Dto('NewKey')
export class AddKeyDto extends RevealDto {
  @SecretField()
  secret?: string;

  @KidField()
  kid?: string;
}

@Dto('Promotion', [], { graceSeconds: 86400 })
export class PromoteDto {
  @GraceField()
  graceSeconds?: number | null;

  @Flag({ description: "Promote an issuer's key even if verifiers may not have it yet.", default: false })
  force = false;
}

@Dto('Rotation', [], { graceSeconds: 86400, expectedPrimary: 1 })
export class RotateDto extends AddKeyDto {
  @GraceField()
  graceSeconds?: number | null;

  @Flag({
    description:
      'Disable every other key at once, in use or not, and mark it as leaked. The answer to a leak.',
    default: false,
  })
  disableOthers = false;

  @Integer(1, MAX_VERSION, {
    description: 'Rotate only if this is still the primary, so that a retry cannot rotate twice.',
    example: 1,
  })
  expectedPrimary?: number;
}

@Dto('Force')
export class ForceDto {
  @Flag({
    description: 'Go ahead even if a key was used in the last 24 hours, or its tokens may still live.',
    default: false,
  })
  force = false;
}

export const SHOWN_SECRET = {
  secret: Type.Optional(
    string('Zk3…', 'A generated secret, shown only this once. An imported one is not echoed.'),
  ),
  secretEncoding: Type.Optional(oneOf(SECRET_ENCODINGS)),
};

export const KeyView = named('Key', {
  version: Type.Integer({ examples: [2] }),
  state: oneOf(KEY_STATES, { title: 'KeyState' }),
  createdAt: time(),
  stateSince: time('When the key entered its state.'),
  retireAt: nullable(time('When a retiring key stops verifying.')),
  origin: oneOf(KEY_ORIGINS),
  leaked: Type.Boolean({ description: 'It was in the keyring when `disableOthers` answered a leak.' }),
  damaged: Type.Boolean({
    description: 'Its stored secret does not open, so it signs and verifies nothing.',
  }),
  heldBack: nullable(
    oneOf(HOLD_REASONS, {
      description:
        'Why no policy promotes this staged key: a `rotation` staged it and has not finished, or it stood behind the first key of an imported `file`.',
    }),
  ),
  coSigning: Type.Optional(
    Type.Boolean({ description: "True if a retiring key adds its signature to the primary's." }),
  ),
  kid: Type.Optional(string('kPrK_qmxVWaYVA9w…', 'The id by which tokens name the key.')),
  timetable: Type.Optional(
    named(
      'Timetable',
      {
        publishedSince: nullable(time('Null while it is not in the key set.')),
        signsFrom: nullable(time('The earliest that it may be promoted; for the primary, when it was.')),
        scheduled: Type.Boolean({ description: 'A rotation waits to promote it then.' }),
        canGoAt: nullable(time('When its last token expires. Null for a key that signs, or never did.')),
      },
      { description: 'For keys that verifiers fetch from a key set.' },
    ),
  ),
});
export type KeyView = Static<typeof KeyView>;

export const KeyWithUsage = named('KeyWithUsage', { ...KeyView.properties, usage: KeyUsage });
export type KeyWithUsage = Static<typeof KeyWithUsage>;

export const ChangedKey = named('ChangedKey', { ...KeyView.properties, ...WARNINGS });
export type ChangedKey = Static<typeof ChangedKey>;

export const AddedKey = named('AddedKey', {
  ...ChangedKey.properties,
  ...SHOWN_SECRET,
  promoteAt: Type.Optional(time('When Keyloft will promote a key that a rotation has only staged.')),
});
export type AddedKey = Static<typeof AddedKey>;

export const RevealedKey = named('RevealedKey', {
  version: Type.Integer({ examples: [2] }),
  secret: string('Zk3…'),
  secretEncoding: oneOf(SECRET_ENCODINGS),
});
export type RevealedKey = Static<typeof RevealedKey>;
