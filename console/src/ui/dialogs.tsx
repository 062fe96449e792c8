import { createContext, use, useEffect, useId, useRef, useState, type ReactNode } from 'react';
import type { Schemas } from '../../../src/client/index.js';
import { ChangeForm } from './form.js';
import { Failure, Loading, Warnings } from './states.js';

/** A change that says what it will do, and asks first. */
export interface Question {
  title: string;
  body: ReactNode;
  submitLabel: string;
  danger?: boolean;
  /** What it resolves with is shown in the question's place. With nothing to show, the dialog closes. */
  submit: (form: FormData) => Promise<ReactNode>;
}

type Content = Pick<Question, 'body' | 'submit'>;

/** A question that has something to load first, each time that it is asked. */
export interface Opening extends Omit<Question, keyof Content> {
  open: () => Promise<Content>;
}

export type Asked = Question | Opening;

function useContent(question: Asked): { content?: Content; error?: unknown } {
  const [state, setState] = useState<ReturnType<typeof useContent>>({});
  useEffect(() => {
    if (!('open' in question)) return;
    let wanted = true;
    question.open().then(
      (content) => wanted && setState({ content }),
      (error: unknown) => wanted && setState({ error }),
    );
    return () => void (wanted = false);
  }, [question]);
  return 'open' in question ? state : { content: question };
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

function Dialog({ question, closed }: { question: Asked; closed: () => void }): ReactNode {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  const busy = useRef(false);
  const [result, setResult] = useState<ReactNode>();
  useEffect(() => dialog.current?.showModal(), []);
  const { content, error } = useContent(question);
  // Inputs that come after the dialog has opened do not get the focus by themselves.
  useEffect(() => {
    if ('open' in question)
      dialog.current?.querySelector<HTMLElement>('input:not([type=hidden]), select, textarea')?.focus();
  }, [question, content]);
  // The answer may hold the only copy of a secret, so the dialog stays until it has come.
  const close = (): void => {
    if (!busy.current) dialog.current?.close();
  };
  async function submit(form: FormData): Promise<void> {
    busy.current = true;
    const shown = await content?.submit(form).finally(() => (busy.current = false));
    if (shown) setResult(shown);
    else close();
  }
  const cancel = (
    <button type="button" onClick={close}>
      Cancel
    </button>
  );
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
      ) : content ? (
        <ChangeForm
          submitLabel={question.submitLabel}
          danger={question.danger}
          submit={submit}
          buttons={cancel}
        >
          {content.body}
        </ChangeForm>
      ) : (
        <div className="stack">
          {error ? <Failure error={error} /> : <Loading />}
          <div className="actions">{cancel}</div>
        </div>
      )}
    </dialog>
  );
}

const AskContext = createContext<(question: Asked) => void>(() => undefined);

/** Holds the dialog above the pages, so that it outlasts the button that opened it. */
export function Dialogs({ children }: { children: ReactNode }): ReactNode {
  const [question, setQuestion] = useState<Asked>();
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
  question: Asked;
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
