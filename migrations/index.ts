import { InitialSchema1797724800000 } from './1797724800000-initial-schema.js';
import { KeySafety1797811200000 } from './1797811200000-key-safety.js';
import { Failures1797897600000 } from './1797897600000-failures.js';
import { LostChanges1797984000000 } from './1797984000000-lost-changes.js';
import { PublishedKeys1798070400000 } from './1798070400000-published-keys.js';
import { Notices1798156800000 } from './1798156800000-notices.js';
import { KeyHistory1798243200000 } from './1798243200000-key-history.js';
import { Capabilities1798329600000 } from './1798329600000-capabilities.js';
import { Publication1798329600001 } from './1798329600001-publication.js';
import { NodeCertificates1798416000001 } from './1798416000001-node-certificates.js';
import { NoticeMac1798416000002 } from './1798416000002-notice-mac.js';
import { RecentCauses1798502400000 } from './1798502400000-recent-causes.js';
import { Holders1798588800000 } from './1798588800000-holders.js';
import { Teams1798675200000 } from './1798675200000-teams.js';
import { Identities1798761600000 } from './1798761600000-identities.js';

/** Oldest first. A released migration is never edited: add another. */
export const MIGRATIONS = [
  InitialSchema1797724800000,
  KeySafety1797811200000,
  Failures1797897600000,
  LostChanges1797984000000,
  PublishedKeys1798070400000,
  Notices1798156800000,
  KeyHistory1798243200000,
  Capabilities1798329600000,
  Publication1798329600001,
  NodeCertificates1798416000001,
  NoticeMac1798416000002,
  RecentCauses1798502400000,
  Holders1798588800000,
  Teams1798675200000,
  Identities1798761600000,
];
