import type { PortalRules } from './portal-claim.js';

/** Day numbers from one to another, both included. */
export interface DayRange {
  first: number;
  last: number;
}

export const ONE_YEAR = 365;
export const TEN_YEARS = 3653;

const ENDS_IN_DIGIT = /\d$/;
const FIVE_DIGITS = /\d{5}/;
const EACH_FIVE_DIGITS = /(?=(\d{5}))/g;

/** The days for which a token could pass today or within ten years. OXOMI may allow a day though Keyloft allows none. */
export function comingDays({ toleranceDays }: PortalRules, today: number): DayRange {
  return { first: today - Math.max(1, toleranceDays), last: today + TEN_YEARS };
}

/** What follows each of these days' numbers in the text, overlapping ones too. */
export function textsAfterDays(text: string, { first, last }: DayRange): string[] {
  if (!FIVE_DIGITS.test(text)) return [];
  const texts: string[] = [];
  for (const { 1: digits, index } of text.matchAll(EACH_FIVE_DIGITS)) {
    if (Number(digits) >= first && Number(digits) <= last) texts.push(text.slice(index + 5));
  }
  return texts;
}

export const holdsDay = (text: string, days: DayRange): boolean => textsAfterDays(text, days).length > 0;

/** Whether the user's last digits and the first of the token's day, which follows them, make one of these days. */
export function runsIntoDay(user: string, day: number, days: DayRange): boolean {
  return ENDS_IN_DIGIT.test(user) && holdsDay(user.slice(-4) + String(day).slice(0, 4), days);
}
