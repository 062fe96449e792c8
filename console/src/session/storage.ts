import { PREFIX } from '../base-path.js';

interface Slot {
  get: () => string | undefined;
  /** False in a browser that blocks storage */
  set: (value: string) => boolean;
  clear: () => void;
}

function withStorage<T>(work: (storage: Storage) => T): T | undefined {
  try {
    return work(sessionStorage);
  } catch {
    return undefined;
  }
}

/** Session storage lasts through a reload, and ends with the tab. Installations on one host each have their own slots. */
export function tabSlot(name: string): Slot {
  const key = `keyloft.${name}${PREFIX}`;
  return {
    get: () => withStorage((storage) => storage.getItem(key) ?? undefined),
    set: (value) =>
      withStorage((storage) => {
        storage.setItem(key, value);
        return true;
      }) ?? false,
    clear: () => withStorage((storage) => storage.removeItem(key)),
  };
}
