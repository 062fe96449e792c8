import { useState, type ReactNode } from 'react';
import { isReadable, type Action, type Grant } from '../../../../src/formats/grants.js';
import { patternsOf } from '../../../../src/formats/limits.js';
import { useSession } from '../../session/session.js';
import { Labelled, PLAIN_TEXT } from '../../ui/inputs.js';
import { Notice } from '../../ui/states.js';
import {
  draftOf,
  fittingLimits,
  limitText,
  misfit,
  shownLimits,
  type Draft,
  type Limit,
} from './grant-drafts.js';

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

const LIMITS: Record<Limit, string> = {
  siteDomain: 'Site domains',
  user: 'Users',
  roles: 'Roles',
  uri: 'URIs',
  endpoint: 'Endpoints',
  environment: 'Environments',
  subject: 'Subjects',
  audience: 'Audiences',
  type: 'Token types',
  claims: 'Names of claims',
  header: 'Names in the header',
  ttlSeconds: 'Longest lifetime',
};

const BLANK: Grant = { actions: [], on: '' };

interface RowProps {
  draft: Draft;
  change: (part: Partial<Draft>) => void;
}

function LimitInput({ draft, change, limit }: RowProps & { limit: Limit }): ReactNode {
  const value = limitText(draft, limit);
  const none = limit !== 'ttlSeconds' && (draft.stored.where?.[limit]?.length === 0 || patternsOf({}, limit));
  const common = {
    ...PLAIN_TEXT,
    value,
    placeholder: none ? 'none allowed' : 'any',
    onChange: ({ target }: { target: { value: string } }) =>
      change({ typed: { ...draft.typed, [limit]: target.value } }),
  };
  return (
    <Labelled label={LIMITS[limit]} help={limit === 'ttlSeconds' ? 'A duration, such as 5m' : undefined}>
      {(props) =>
        limit === 'ttlSeconds' ? (
          <input {...props} {...common} />
        ) : (
          <textarea {...props} {...common} rows={Math.min(value.split('\n').length, 6)} />
        )
      }
    </Labelled>
  );
}

function LimitInputs({ draft, change }: RowProps): ReactNode {
  if (!draft.limited && !draft.stored.where && fittingLimits(draft).length === 0) return null;
  const problem = misfit(draft);
  return (
    <>
      <Labelled label="Limit what it may sign">
        {(props) => (
          <input
            {...props}
            type="checkbox"
            checked={draft.limited}
            onChange={({ target }) => change({ limited: target.checked })}
          />
        )}
      </Labelled>
      {draft.limited ? (
        <>
          <small>One value a line. A value is exact, or has one * at an end.</small>
          <div className="pair">
            {shownLimits(draft).map((limit) => (
              <LimitInput key={limit} draft={draft} change={change} limit={limit} />
            ))}
          </div>
        </>
      ) : (
        draft.stored.where && <Notice tone="warn">Saving removes this grant's limits.</Notice>
      )}
      {problem && <Notice tone="warn">{problem}</Notice>}
    </>
  );
}

function ActionInputs({ draft: { actions, stored }, change }: RowProps): ReactNode {
  const { rights } = useSession();
  // A delegate passes on only what it has, and never its own office.
  const offered = (Object.keys(ACTIONS) as Action[]).filter(
    (action) =>
      rights.admin ||
      stored.actions.includes(action) ||
      (action !== 'delegate' && rights.scope(action).hasSome()),
  );
  return (
    <div className="checks">
      {offered.map((action) => (
        <label key={action}>
          <input
            type="checkbox"
            checked={actions.includes(action)}
            onChange={({ target }) =>
              change({
                actions: target.checked ? [...actions, action] : actions.filter((other) => other !== action),
              })
            }
          />{' '}
          <b>{action}</b> <small>{ACTIONS[action]}</small>
        </label>
      ))}
    </div>
  );
}

export function GrantInputs({ grants = [BLANK] }: { grants?: Grant[] }): ReactNode {
  const [drafts, setDrafts] = useState(grants.map(draftOf));
  return (
    <>
      {drafts.map((draft, index) => {
        const change: RowProps['change'] = (part) => setDrafts(drafts.with(index, { ...draft, ...part }));
        return (
          <fieldset key={draft.id} className="stack">
            <legend>Grant {index + 1}</legend>
            <input type="hidden" name="grant" value={JSON.stringify(draft)} />
            {draft.stored !== BLANK && !isReadable(draft.stored) && (
              <Notice tone="warn">
                This grant has parts that only a later version knows. They are kept:{' '}
                <code>{JSON.stringify(draft.stored)}</code>
              </Notice>
            )}
            <Labelled
              label="On"
              help="One owner as portals/shop, a prefix as portals/shop-* or */shop-*, a kind as portals/*, or everything as *"
            >
              {(props) => (
                <input
                  {...props}
                  {...PLAIN_TEXT}
                  value={draft.on}
                  onChange={({ target }) => change({ on: target.value })}
                  required
                />
              )}
            </Labelled>
            <ActionInputs draft={draft} change={change} />
            <LimitInputs draft={draft} change={change} />
            <div>
              <button type="button" onClick={() => setDrafts(drafts.filter((other) => other !== draft))}>
                Remove grant {index + 1}
              </button>
            </div>
          </fieldset>
        );
      })}
      <div>
        <button
          type="button"
          onClick={() => setDrafts([...drafts, draftOf(BLANK, (drafts.at(-1)?.id ?? 0) + 1)])}
        >
          Add a grant
        </button>
      </div>
    </>
  );
}
