import { Type, type Static } from '@sinclair/typebox';
import { Dto } from '../../platform/http/dto.js';
import { Flag, Integer, Integers, NAME, Text } from '../../platform/http/fields.js';
import { named, nullable, string, time, WARNINGS } from '../../platform/http/schemas.js';
import { MAX_VERSION } from '../keyrings/keys.dto.js';

export class HolderPath {
  @Text({ description: "The holder's name.", rule: NAME, example: 'oxomi' })
  holder!: string;
}

@Dto('HolderDeclaration', [], { note: 'Ask their support to change the secret.' })
export class DeclareDto {
  @Text({
    description: 'Who it is, or how it gets a key. If left out, it stays as it is.',
    nullable: true,
    max: 500,
  })
  note?: string | null;

  @Flag({ description: 'False if it only signs. A new holder verifies unless this says otherwise.' })
  verifies?: boolean;
}

@Dto('Confirmation', [], { has: [1, 2] })
export class ConfirmDto {
  @Integers(1, MAX_VERSION, {
    description: 'Every key that it has now. If left out, it stays as it is.',
    maxItems: 100,
    example: [1, 2],
  })
  has?: number[];

  @Integer(1, MAX_VERSION, {
    description: 'The key that it signs with, or null if it signs nothing. If left out, it stays as it is.',
    nullable: true,
    example: 1,
  })
  signsWith?: number | null;
}

export const HolderView = named('Holder', {
  name: string('oxomi'),
  synced: Type.Boolean({
    description: 'True for a program that speaks for itself. For any other, a person confirms.',
  }),
  caller: nullable(
    string('forms-agent', 'The caller that a synced holder belongs to, unless that was deleted.'),
  ),
  note: nullable(string('Ask their support to change the secret.')),
  verifies: Type.Boolean(),
  signs: Type.Boolean(),
  has: Type.Array(Type.Integer({ examples: [1] })),
  signsWith: nullable(Type.Integer({ examples: [1] })),
  seenAt: time("Its last call, or a person's last word."),
  leaseSeconds: nullable(Type.Integer({ examples: [900] })),
  error: nullable(string('The reload command exited with status 1.')),
  ahead: Type.Boolean({
    description: 'It has keys from a time that Keyloft has lost, and keeps them until a person accepts.',
  }),
  behind: Type.Boolean({
    description:
      'It lacks the primary or a staged key, keeps a disabled one, or signs with another than the primary.',
  }),
});
export type HolderView = Static<typeof HolderView>;

export const ChangedHolder = named('ChangedHolder', {
  ...HolderView.properties,
  promoted: Type.Optional(
    Type.Integer({ examples: [2], description: 'The pending key, if this change promoted it.' }),
  ),
  ...WARNINGS,
});
export type ChangedHolder = Static<typeof ChangedHolder>;
