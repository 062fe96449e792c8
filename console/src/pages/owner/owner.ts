import type { AnswerOf, Kind, OwnerClient, Schemas } from '../../../../src/client/index.js';
import type { Action } from '../../../../src/formats/grants.js';
import type { KindView } from '../../../../src/presentation/kinds/kind-view.js';

/** What the parts of an owner's page share. */
export interface Owner {
  view: KindView;
  client: OwnerClient;
  detail: AnswerOf<`${Kind}.get`>;
  may: (action: Action) => boolean;
}

export type Key = Schemas['KeyWithUsage'];
export type Holder = Schemas['Holder'];

/** An owner with its keys, and who has copies of them. */
export interface Keyring extends Owner {
  keys: Key[];
  holders: Holder[];
}

export const primaryOf = ({ keys }: Keyring): Key | undefined =>
  keys.find(({ state }) => state === 'primary');

export const isLive = ({ state }: Key): boolean => state !== 'disabled' && state !== 'destroyed';

/** The class that gives a key the same colour in the timeline and the chart. */
export const colourOf = (version: number): string => `series-${(version - 1) % 6}`;
