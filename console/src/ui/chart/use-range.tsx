import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { RANGES, type Range } from './bars.js';

/** The range that the address names, and the control that changes it. */
export function useRange(offered: readonly Range[] = RANGES): { range: Range; choice: ReactNode } {
  const [address, setAddress] = useSearchParams();
  const range = offered.find(({ title }) => title === address.get('range')) ?? RANGES[0];
  const choice = (
    <select
      aria-label="Period"
      value={range.title}
      onChange={({ target }) =>
        setAddress({ ...Object.fromEntries(address), range: target.value }, { replace: true })
      }
    >
      {offered.map(({ title }) => (
        <option key={title}>{title}</option>
      ))}
    </select>
  );
  return { range, choice };
}
