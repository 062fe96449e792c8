import type { ReactNode } from 'react';
import { etagOf, KeyloftError, type Conditions } from '../../../src/client/index.js';
import { anyWarnings, type Opening } from './dialogs.js';
import { Explained } from './states.js';

export interface Edit<Thing> {
  form: FormData;
  /** What the inputs started from, and so what tells the fields that were touched */
  opened: Thing;
  /** What the touched fields are applied to. It differs from `opened` once a colleague's change was shown. */
  latest: Thing;
  conditions: Conditions;
}

type Facts = (readonly [label: string, text: string])[];

interface Editor<Thing> {
  title: string;
  /** Gets the thing by itself, since a list's items have no tag. */
  load: () => Promise<Thing>;
  inputs: (opened: Thing) => ReactNode;
  /** What can be edited, in words */
  facts: (thing: Thing) => Facts;
  save: (edit: Edit<Thing>) => Promise<unknown>;
}

function Changes({ before, after }: { before: Facts; after: Facts }): ReactNode {
  const old = new Map(before);
  const changed = after.filter(([label, text]) => old.get(label) !== text);
  return (
    <>
      <ul className="changes">
        {changed.map(([label, text]) => (
          <li key={label}>
            <b>{label}</b> was <del>{old.get(label) || 'none'}</del> and is now <ins>{text || 'none'}</ins>
          </li>
        ))}
      </ul>
      Save again to apply what you changed. The fields that you did not touch keep your colleague's values.
    </>
  );
}

/** A dialog that saves only over what its user has seen. */
export function editor<Thing extends object>({ title, load, inputs, facts, save }: Editor<Thing>): Opening {
  return {
    title,
    submitLabel: 'Save',
    async open() {
      const opened = await load();
      let latest = opened;
      async function submit(form: FormData): Promise<ReactNode> {
        try {
          return await anyWarnings(save({ form, opened, latest, conditions: { ifMatch: etagOf(latest) } }));
        } catch (error) {
          if (!(error instanceof KeyloftError) || error.code !== 'changed_meanwhile') throw error;
          const before = facts(latest);
          latest = await load();
          throw new Explained(
            'A colleague changed this while you were editing. Nothing was saved.',
            <Changes before={before} after={facts(latest)} />,
          );
        }
      }
      return { body: inputs(opened), submit };
    },
  };
}

/** A list's additions and removals since `opened`, applied to `latest`. */
export function rebased<Item>(opened: Item[], typed: Item[], latest: Item[]): Item[] {
  if (JSON.stringify(opened) === JSON.stringify(latest)) return typed;
  return [
    ...latest.filter((item) => isAmong(typed, item) || !isAmong(opened, item)),
    ...typed.filter((item) => !isAmong(opened, item) && !isAmong(latest, item)),
  ];
}

export const isAmong = <Item,>(list: Item[], item: Item): boolean =>
  list.some((other) => JSON.stringify(other) === JSON.stringify(item));
