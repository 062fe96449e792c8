import { useState, type ReactNode } from 'react';
import type { Schemas } from '../../../../src/client/index.js';
import { Labelled, PLAIN_TEXT } from '../../ui/inputs.js';
import { Notice } from '../../ui/states.js';
import { draftOf, loginsOf, type ClaimDraft, type IdentityDraft } from './identity-drafts.js';

const nextId = (list: { id: number }[]): number => (list.at(-1)?.id ?? 0) + 1;
const blankClaim = (id: number): ClaimDraft => ({ id, name: '', text: '' });

function ClaimInputs({
  claims,
  set,
}: {
  claims: ClaimDraft[];
  set: (claims: ClaimDraft[]) => void;
}): ReactNode {
  return claims.map((claim, index) => (
    <div key={claim.id} className="pair">
      <Labelled label={`Claim ${index + 1}`}>
        {(props) => (
          <input
            {...props}
            {...PLAIN_TEXT}
            required
            placeholder="groups"
            value={claim.name}
            onChange={({ target }) => set(claims.with(index, { ...claim, name: target.value }))}
          />
        )}
      </Labelled>
      <Labelled label={`Patterns of claim ${index + 1}`}>
        {(props) => (
          <textarea
            {...props}
            {...PLAIN_TEXT}
            required
            value={claim.text}
            rows={Math.min(claim.text.split('\n').length, 6)}
            onChange={({ target }) => set(claims.with(index, { ...claim, text: target.value }))}
          />
        )}
      </Labelled>
      {claims.length > 1 && (
        <div>
          <button type="button" onClick={() => set(claims.toSpliced(index, 1))}>
            Remove claim {index + 1}
          </button>
        </div>
      )}
    </div>
  ));
}

export function IdentityInputs({ caller }: { caller?: Schemas['Caller'] }): ReactNode {
  const { identities, hasApiKey } = loginsOf(caller ?? {});
  const [drafts, setDrafts] = useState(identities.map(draftOf));
  const [keyless, setKeyless] = useState(!hasApiKey);
  return (
    <>
      {drafts.map((draft, index) => {
        const change = (part: Partial<IdentityDraft>): void =>
          setDrafts(drafts.with(index, { ...draft, ...part }));
        return (
          <fieldset key={draft.id} className="stack">
            <legend>Identity {index + 1}</legend>
            <input type="hidden" name="identity" value={JSON.stringify(draft)} />
            <Labelled label="Provider" help="Its name in KEYLOFT_IDENTITY_PROVIDERS">
              {(props) => (
                <input
                  {...props}
                  {...PLAIN_TEXT}
                  required
                  value={draft.provider}
                  onChange={({ target }) => change({ provider: target.value })}
                />
              )}
            </Labelled>
            <small>
              Every claim must match one of its patterns. One pattern a line: exact, or with one * at an end.
              Changing an identity ends this caller's logins.
            </small>
            <ClaimInputs claims={draft.claims} set={(claims) => change({ claims })} />
            <div className="actions">
              <button
                type="button"
                onClick={() => change({ claims: [...draft.claims, blankClaim(nextId(draft.claims))] })}
              >
                Add a claim
              </button>
              <button type="button" onClick={() => setDrafts(drafts.toSpliced(index, 1))}>
                Remove identity {index + 1}
              </button>
            </div>
          </fieldset>
        );
      })}
      <div>
        <button
          type="button"
          onClick={() =>
            setDrafts([...drafts, { id: nextId(drafts), provider: '', claims: [blankClaim(0)] }])
          }
        >
          Add an identity
        </button>
      </div>
      <Labelled label="No lasting key" help="It can then only log in, with one of its identities">
        {(props) => (
          <input
            {...props}
            type="checkbox"
            name="keyless"
            checked={keyless}
            onChange={({ target }) => setKeyless(target.checked)}
          />
        )}
      </Labelled>
      {caller && hasApiKey && keyless && (
        <Notice tone="warn">Saving ends this caller's API key at once, and for good.</Notice>
      )}
    </>
  );
}
