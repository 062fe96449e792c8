import { hash } from 'node:crypto';
import type { Attention, Concern } from '../attention/attention.dto.js';

/** Up to this many concerns of a code are tracked one by one. More are a crowd, which is tracked by the thousand. */
export const TRACKED_OF_A_CODE = 1000;

export interface News {
  concerns: Concern[];
  /** With those of a crowd that are not listed */
  total: number;
  /** The identities to remember once this is told */
  covered: string[];
  /** The identities to forget, so that they are news if they come back */
  over: string[];
}

/** Not its words, which hold counts and ages. Only lost changes need them, to be told apart. */
const identityOf = ({ code, severity, target, keyVersion, caller, detail }: Concern): string =>
  [code, severity, target, keyVersion, caller, code === 'history_lost' ? hash('sha256', detail) : ''].join(
    ' ',
  );

/** A concern that becomes urgent is news, and one that ceases to be is not. */
const coveredBy = (concern: Concern): string[] => [
  identityOf(concern),
  identityOf({ ...concern, severity: 'soon' }),
];

/** An identity for each thousand that `count` has begun, after the first. */
const thousandsOf = (code: string, count: number): string[] =>
  Array.from({ length: Math.ceil(count / TRACKED_OF_A_CODE) - 1 }, (_, index) => `${code} ${index + 2}`);

function newsOfCode(code: string, listed: Concern[], count: number, told: string[]): News {
  const known = new Set(told);
  const thousands = thousandsOf(code, count);
  const highest = thousands.at(-1);
  // A thousand is forgotten only at half its count, so that a count which hovers about it is told once.
  const present = new Set([...listed.flatMap(coveredBy), ...thousandsOf(code, 2 * count)]);
  const absent = told.filter((identity) => !present.has(identity));
  if (highest === undefined) {
    const concerns = listed.filter((concern) => !known.has(identityOf(concern)));
    return { concerns, total: concerns.length, covered: concerns.flatMap(coveredBy), over: absent };
  }
  // Which of a crowd are listed varies. So one that appears may not be new, and one that is gone may not be over.
  const over = absent.filter((identity) => /^\w+ \d+$/.test(identity));
  const turnedUrgent =
    listed.some(({ severity }) => severity === 'urgent') &&
    !told.some((identity) => identity.startsWith(`${code} urgent `));
  return known.has(highest) && !turnedUrgent
    ? { concerns: [], total: 0, covered: [], over }
    : { concerns: listed, total: count, covered: [...listed.flatMap(coveredBy), ...thousands], over };
}

/** What a report holds beyond the identities that notices have `told` of. */
export function newsIn(report: Pick<Attention, 'concerns' | 'concernCounts'>, told: string[]): News {
  const counts = new Map(Object.entries(report.concernCounts));
  const codeOf = (identity: string): string => identity.split(' ', 1).join();
  const parts = [...new Set([...counts.keys(), ...told.map(codeOf)])].map((code) =>
    newsOfCode(
      code,
      report.concerns.filter((concern) => concern.code === code),
      counts.get(code) ?? 0,
      told.filter((identity) => codeOf(identity) === code),
    ),
  );
  const fresh = new Set(parts.flatMap(({ concerns }) => concerns));
  return {
    concerns: report.concerns.filter((concern) => fresh.has(concern)),
    total: parts.reduce((sum, { total }) => sum + total, 0),
    covered: [...new Set(parts.flatMap(({ covered }) => covered))],
    over: parts.flatMap(({ over }) => over),
  };
}
