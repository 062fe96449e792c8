import { createContext, use, useEffect, useId, useRef, useState, type ReactNode } from 'react';
import type { Schemas } from '../../../src/client/index.js';
import { ChangeForm } from './form.js';
import { Warnings } from './states.js';

/** A change that says what it will do, and asks first. */
export interface Question {
  title: string;
  body: ReactNode;
  submitLabel: string;
  danger?: boolean;
  /** What it resolves with is shown in the question's place. With nothing to show, the dialog closes. */
  submit: (form: FormData) => Promise<ReactNode>;
}

/** For a change whose answer is of interest only if it warns. */
export async function anyWarnings(change: Promise<unknown>): Promise<ReactNode> {
  const answer: { warnings?: Schemas['Warning'][] } = (await change) ?? {};
  return answer.warnings?.length ? (
    <>
      <p>Done, with a warning.</p>
      <Warnings of={answer} />
    </>
  ) : undefined;
}

function Dialog({ question, closed }: { question: Question; closed: () => void }): ReactNode {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  const busy = useRef(false);
  const [result, setResult] = useState<ReactNode>();
  useEffect(() => dialog.current?.showModal(), []);
  // The answer may hold the only copy of a secret, so the dialog stays until it has come.
  const close = (): void => {
    if (!busy.current) dialog.current?.close();
  };
  async function submit(form: FormData): Promise<void> {
    busy.current = true;
    const shown = await question.submit(form).finally(() => (busy.current = false));
    if (shown) setResult(shown);
    else close();
  }
  return (
    <dialog
      ref={dialog}
      aria-labelledby={id}
      // A second Escape closes a dialog whatever onCancel says.
      onClose={() => (busy.current ? dialog.current?.showModal() : closed())}
      onCancel={(event) => busy.current && event.preventDefault()}
    >
      <h2 id={id}>{question.title}</h2>
      {result ? (
        <div className="stack">
          {result}
          <div className="actions">
            <button type="button" className="primary" autoFocus onClick={close}>
              Done
            </button>
          </div>
        </div>
      ) : (
        <ChangeForm
          submitLabel={question.submitLabel}
          danger={question.danger}
          submit={submit}
          buttons={
            <button type="button" onClick={close}>
              Cancel
            </button>
          }
        >
          {question.body}
        </ChangeForm>
      )}
    </dialog>
  );
}

const AskContext = createContext<(question: Question) => void>(() => undefined);

/** Holds the dialog above the pages, so that it outlasts the button that opened it. */
export function Dialogs({ children }: { children: ReactNode }): ReactNode {
  const [question, setQuestion] = useState<Question>();
  return (
    <AskContext value={setQuestion}>
      {children}
      {question && <Dialog question={question} closed={() => setQuestion(undefined)} />}
    </AskContext>
  );
}

export function AskButton({
  question,
  look,
  children,
}: {
  question: Question;
  look?: 'primary';
  children?: ReactNode;
}): ReactNode {
  const ask = use(AskContext);
  return (
    <button type="button" className={look} aria-haspopup="dialog" onClick={() => ask(question)}>
      {children ?? question.submitLabel}
    </button>
  );
}
