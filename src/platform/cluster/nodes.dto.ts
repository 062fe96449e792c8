import { Type, type Static } from '@sinclair/typebox';
import { named, nullable, oneOf, string, time } from '../http/schemas.js';

export const NodeView = named('Node', {
  id: string('0b6f5c1e-6a3d-4c59-9a43-2f1f0d6c7e11'),
  hostname: string('keyloft-1'),
  url: string('http://127.0.0.1:7380', 'As reached from its own machine.'),
  version: string('0.2.0'),
  self: Type.Boolean({ description: 'The node that gave this answer.' }),
  state: oneOf(['current', 'lagging', 'stale'], {
    description:
      'A lagging node is silent or behind for over 3 seconds, and may still be serving. A stale one is past its bound, and serves nothing.',
  }),
  changesBehind: Type.Integer({ examples: [0] }),
  clockSkewSeconds: nullable(
    Type.Number({
      examples: [0],
      description: "How far its clock is ahead of Postgres's. Null for a node of version 0.1.0.",
    }),
  ),
  startedAt: time(),
  seenAt: time(),
  rootKeys: Type.Array(string('3f9c2a71d05be648'), {
    description: 'The fingerprints of the root keys that it holds.',
  }),
});
export type NodeView = Static<typeof NodeView>;
