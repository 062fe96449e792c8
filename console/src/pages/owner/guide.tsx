import type { ReactNode } from 'react';
import type { Schemas } from '../../../../src/client/index.js';
import { adviceOn, isInUse, isUnknownTo } from '../../../../src/presentation/key-advice.js';
import { formatTime, relativeTime } from '../../../../src/presentation/time.js';
import { isPublishedLongEnough } from '../../../../src/presentation/timetable.js';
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

function promotionCaution({ heldBack, timetable }: Key): string | false {
  if (!timetable?.signsFrom) return heldBack === 'file' && 'may be an old secret';
  if (timetable.scheduled) return `Keyloft does this ${relativeTime(timetable.signsFrom)}`;
  return !isPublishedLongEnough(timetable) && `signs from ${formatTime(timetable.signsFrom)}`;
}

function disablingCaution(key: Key): string | false {
  if (key.leaked) return false;
  if (!isInUse(key)) return !!key.coSigning && 'ask the other side first';
  return key.timetable?.canGoAt ? `can go at ${formatTime(key.timetable.canGoAt)}` : 'still in use';
}

/** `caution` says why the step should not be taken yet. */
function nextStep(
  owner: Owner,
  keys: Key[],
  primary: Key | undefined,
): [step: number, Question, caution?: string | false] {
  const useless = (key: Key): boolean =>
    key.damaged || key.heldBack === 'rotation' || isUnknownTo(owner.view, key, keys);
  const waiting = keys.findLast(
    (key) => key.state === 'staged' && key.version > (primary?.version ?? 0) && !useless(key),
  );
  if (waiting) return [1, promoting(owner, waiting, keys), promotionCaution(waiting)];
  const start = primary?.timetable ? rotating(owner, primary) : staging(owner);
  if (primary?.damaged) return [0, start];
  const old = keys.find(({ state }) => state === 'retiring' || state === 'staged');
  if (old) return [2, disabling(owner, old, keys), disablingCaution(old)];
  const disabled = keys.find(({ state }) => state === 'disabled');
  return disabled
    ? [3, destroying(owner, disabled, keys), adviceOn(disabled, keys).tone !== 'good' && 'not yet']
    : [0, start];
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
