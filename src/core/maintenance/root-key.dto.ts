import { Type, type Static } from '@sinclair/typebox';
import { named, string, WARNINGS } from '../../platform/http/schemas.js';

const fingerprint = string('3f9c2a71d05be648');

export const RootKeyState = named('RootKeyState', {
  fingerprint: string('3f9c2a71d05be648', 'The root key in use.'),
  needed: Type.Array(fingerprint, { description: 'The root keys that a node needs in order to start.' }),
  held: Type.Array(fingerprint, { description: 'The root keys that this node holds, newest first.' }),
  unfinished: Type.Boolean({
    description: 'A rotation is running, or was interrupted and must be called again.',
  }),
});
export type RootKeyState = Static<typeof RootKeyState>;

export const RootKeyRotated = named('RootKeyRotated', {
  fingerprint,
  keys: Type.Integer({ description: 'How many keys this call sealed afresh.' }),
  callers: Type.Integer(),
  ...WARNINGS,
});
export type RootKeyRotated = Static<typeof RootKeyRotated>;
