import { useRef, useState } from 'react';

interface Answer<T> {
  value: T | undefined;
  /** Drops the answer, and any that is still on its way. */
  edited: () => void;
  /** Shows what `request` gives, unless the form is edited first. */
  follow: (request: Promise<T>) => Promise<void>;
  show: (value: T) => void;
}

/** An answer to a form, which must never stand beside other input than its own. */
export function useAnswer<T>(): Answer<T> {
  const [value, setValue] = useState<T>();
  const edits = useRef(0);
  return {
    value,
    edited: () => {
      edits.current++;
      setValue(undefined);
    },
    follow: async (request) => {
      const before = edits.current;
      const answer = await request;
      if (before === edits.current) setValue(answer);
    },
    show: setValue,
  };
}
