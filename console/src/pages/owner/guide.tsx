import type { ReactNode } from 'react';
import type { Schemas } from '../../../../src/client/index.js';
import { adviceOn } from '../../../../src/presentation/key-advice.js';
import { relativeTime } from '../../../../src/presentation/time.js';
import { AskButton, type Question } from '../../ui/dialogs.js';
import { Card } from '../../ui/layout.js';
import { destroying, disabling, promoting, replacing, rotating, staging } from './key-questions.js';
import type { Owner } from './owner.js';

type Key = Schemas['KeyWithUsage'];

const STEPS = [
  ['Stage', 'A new key verifies, but does not sign yet.'],
  ['Promote', 'The new key signs. Tokens under the old key stay valid.'],
  ['Disable', 'Once nobody uses the old key, refuse its tokens. This can be undone.'],
  ['Destroy', "Erase the old key's secret for good."],
] as const;

/** The same steps, for keys that verifiers fetch. */
const TIMED_STEPS = [
  ['Publish', 'A new key joins the key set, but does not sign yet.'],
  ['Promote', 'It signs once verifiers have had time to fetch it.'],
  ['Disable', 'The old key leaves the key set when its last token has expired.'],
  STEPS[3],
] as const;

const QUESTIONS = { promote: [1, promoting], disable: [2, disabling], destroy: [3, destroying] } as const;

const CAUTIONS: Partial<Record<Key['standing'], string>> = {
  still_needed: 'still in use',
  co_signs: 'ask the other side first',
  not_ready: 'not yet',
};

/** Why the step should not be taken yet. */
function cautionOn(key: Key): string | undefined {
  if (key.promoteAt) return `Keyloft does this ${relativeTime(key.promoteAt)}`;
  return key.nextAction === 'destroy' && adviceOn(key).tone !== 'good' ? 'not yet' : CAUTIONS[key.standing];
}

function nextStep(
  owner: Owner,
  keys: Key[],
  primary: Key | undefined,
): [step: number, Question, caution?: string] {
  const key = keys.find(({ nextAction }) => nextAction);
  if (!key?.nextAction) return [0, primary?.timetable ? rotating(owner, primary) : staging(owner)];
  const [step, question] = QUESTIONS[key.nextAction];
  return [step, question(owner, key), cautionOn(key)];
}

export function Guide({ owner, keys }: { owner: Owner; keys: Key[] }): ReactNode {
  const primary = keys.find(({ state }) => state === 'primary');
  const [current, question, caution] = nextStep(owner, keys, primary);
  const actions = (
    <>
      {current > 0 && <AskButton question={staging(owner)}>Stage another key</AskButton>}
      {current > 1 && primary?.timetable && <AskButton question={rotating(owner, primary)} />}
      <AskButton question={replacing(owner, primary)}>Secret leaked?</AskButton>
    </>
  );
  return (
    <Card title="Rotation" actions={actions}>
      <ol className="steps">
        {(primary?.timetable ? TIMED_STEPS : STEPS).map(([title, text], index) => (
          <li
            key={title}
            aria-current={index === current ? 'step' : undefined}
            className={index < current ? 'done' : undefined}
          >
            <h3>
              {title}
              {index < current && <span className="unseen"> (done)</span>}
            </h3>
            <p>{text}</p>
            {index === current && (
              <div className="actions">
                <AskButton look={caution ? undefined : 'primary'} question={question} />
                {caution && <span className="badge warn">{caution}</span>}
              </div>
            )}
          </li>
        ))}
      </ol>
    </Card>
  );
}
