import { codeOf, SetupError } from '../errors/setup-error.js';

/** Why changes cannot be written, and what to do about it. */
export const FAULTS = {
  unreachable: {
    cause: 'This node cannot reach its database.',
    remedy: "Check that Postgres runs and can be reached. The node's log has the error.",
  },
  login_refused: {
    cause: "Postgres refuses this node's login.",
    remedy: 'Check the role, its password and pg_hba.conf against KEYLOFT_DATABASE_URL.',
  },
  no_connections: {
    cause: 'Postgres has no connection left for this node.',
    remedy: "End other sessions, or raise max_connections or the role's connection limit.",
  },
  on_standby: {
    cause: 'The database is a standby, which takes no writes.',
    remedy: 'Promote it, or name the primary in KEYLOFT_DATABASE_URL.',
  },
  read_only: {
    cause: 'The database is read-only.',
    remedy: 'Turn default_transaction_read_only off. Some providers turn it on when the disk is nearly full.',
  },
  standby_away: {
    cause: 'Postgres is waiting for a synchronous standby to confirm a commit.',
    remedy: 'Bring the standby back, or take it out of synchronous_standby_names.',
  },
  disk_full: {
    cause: "The database's disk is full.",
    remedy: 'Free some space on it, or enlarge it.',
  },
  locked: {
    cause: 'Another session in Postgres holds a lock that Keyloft needs.',
    remedy: 'Find it in pg_stat_activity and pg_locks, and let it finish or end it.',
  },
  sessions_stuck: {
    cause: "This node's sessions are stuck in Postgres, and it opens no more.",
    remedy: 'See what they wait for in pg_stat_activity, and end them if it cannot be mended.',
  },
  outdated: {
    cause: 'The database holds something that this version of Keyloft would misread.',
    remedy: 'Upgrade this node to the version that the others run.',
  },
} as const;

export type Fault = keyof typeof FAULTS;

export const FAULT_NAMES = Object.keys(FAULTS) as Fault[];

export const adviceOn = (fault: Fault): string => `${FAULTS[fault].cause} ${FAULTS[fault].remedy}`;

/** A fault that Keyloft found by asking, rather than by a failed query. */
export class DatabaseFault extends Error {
  constructor(readonly fault: Fault) {
    super(adviceOn(fault));
  }
}

const BY_STATE: Partial<Record<string, Fault>> = {
  '25006': 'read_only',
  '28000': 'login_refused',
  '28P01': 'login_refused',
  '53100': 'disk_full',
  '53300': 'no_connections',
  '55P03': 'locked',
  KL001: 'outdated',
};

/** The cause, if the error tells it. */
export function faultOf(error: unknown): Fault | undefined {
  return error instanceof DatabaseFault ? error.fault : BY_STATE[codeOf(error) ?? ''];
}

/** For a command's last line: the cause and its remedy, in place of an error of SQL. */
export function withCause(error: unknown): unknown {
  const fault = faultOf(error);
  return fault ? new SetupError(adviceOn(fault)) : error;
}
