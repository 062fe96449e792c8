import type { AnswerOf, Kind, OwnerClient } from '../../../../src/client/index.js';
import type { Action } from '../../../../src/formats/grants.js';
import type { KindView } from '../../../../src/presentation/kinds/kind-view.js';

/** What the parts of an owner's page share. */
export interface Owner {
  view: KindView;
  client: OwnerClient;
  detail: AnswerOf<`${Kind}.get`>;
  may: (action: Action) => boolean;
}

/** The class that gives a key the same colour in the timeline and the chart. */
export const colourOf = (version: number): string => `series-${(version - 1) % 6}`;
