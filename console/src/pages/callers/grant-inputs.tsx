import { useState, type ReactNode } from 'react';
import type { Schemas } from '../../../../src/client/index.js';
import type { Action } from '../../../../src/formats/grants.js';
import { Labelled, PLAIN_TEXT, textIn } from '../../ui/inputs.js';

type Grant = Schemas['Grant'];

const ACTIONS: Record<Action, string> = {
  sign: 'make and reissue tokens',
  'sign-edit': 'make edit tokens',
  verify: 'check tokens',
  explain: 'see why a token fails',
  provision: 'add and read instances',
  read: 'settings and usage',
  rotate: 'read, rotate keys, confirm for holders; imports, destroys and sees no secret',
  manage: 'rotate; also register, import, destroy, set policies, declare holders',
  hold: 'sync the keys; for a shared secret, as strong as reveal',
  reveal: 'see secrets',
  audit: 'read, and see the audit entries; on * also callers and nodes',
  delegate: 'run the callers with this prefix; on */prefix* only',
  admin: 'everything; on * only',
};

const BLANK: Grant = { actions: [], on: '' };

export function GrantInputs({ grants = [BLANK] }: { grants?: Grant[] }): ReactNode {
  const [rows, setRows] = useState(grants.map((grant, id) => ({ ...grant, id })));
  return (
    <>
      {rows.map(({ id, actions, on }, index) => (
        <fieldset key={id} className="stack">
          <legend>Grant {index + 1}</legend>
          <input type="hidden" name="grant" value={id} />
          <Labelled label="On" help="One owner as portals/shop, a kind as portals/*, or everything as *">
            {(props) => <input {...props} {...PLAIN_TEXT} name={`on-${id}`} defaultValue={on} required />}
          </Labelled>
          <div className="checks">
            {Object.entries(ACTIONS).map(([action, meaning]) => (
              <label key={action}>
                <input
                  type="checkbox"
                  name={`actions-${id}`}
                  value={action}
                  defaultChecked={actions.includes(action as Action)}
                />{' '}
                <b>{action}</b> <small>{meaning}</small>
              </label>
            ))}
          </div>
          <div>
            <button type="button" onClick={() => setRows(rows.filter((row) => row.id !== id))}>
              Remove grant {index + 1}
            </button>
          </div>
        </fieldset>
      ))}
      <div>
        <button
          type="button"
          onClick={() => setRows([...rows, { ...BLANK, id: (rows.at(-1)?.id ?? 0) + 1 }])}
        >
          Add a grant
        </button>
      </div>
    </>
  );
}

export function grantsIn(form: FormData): Grant[] {
  return (form.getAll('grant') as string[]).map((id) => ({
    actions: form.getAll(`actions-${id}`) as Action[],
    on: textIn(form, `on-${id}`).trim(),
  }));
}

export function changedGrantsIn(form: FormData, stored: Grant[]): Grant[] | undefined {
  const textOf = (grants: Grant[]): string =>
    JSON.stringify(grants.map(({ actions, on }) => [on, [...new Set(actions)].sort()]));
  const grants = grantsIn(form);
  return textOf(grants) === textOf(stored) ? undefined : grants;
}
