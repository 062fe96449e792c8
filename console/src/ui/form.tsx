import { useQueryClient } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { Failure } from './states.js';

interface FormProps {
  submitLabel: string;
  danger?: boolean;
  submit: (form: FormData) => Promise<unknown>;
  /** Further buttons */
  buttons?: ReactNode;
  children?: ReactNode;
}

/** Sends once at a time, and keeps what was typed if that fails. */
export function Form({ submitLabel, danger, submit, buttons, children }: FormProps): ReactNode {
  const [state, setState] = useState<{ busy?: true; error?: unknown }>({});
  async function send(form: FormData): Promise<void> {
    setState({ busy: true });
    try {
      await submit(form);
      setState({});
    } catch (error) {
      setState({ error });
    }
  }
  return (
    <form
      aria-busy={state.busy}
      onSubmit={(event) => {
        event.preventDefault();
        if (!state.busy) void send(new FormData(event.currentTarget));
      }}
    >
      {children}
      {'error' in state && <Failure error={state.error} />}
      <div className="actions">
        {buttons}
        <button className={danger ? 'danger' : 'primary'} aria-disabled={state.busy}>
          {state.busy ? 'Working…' : submitLabel}
        </button>
      </div>
    </form>
  );
}

/** A form that changes something, after which the page loads afresh. A refusal may mean that it was out of date. */
export function ChangeForm({ submit, ...props }: FormProps): ReactNode {
  const cache = useQueryClient();
  return <Form {...props} submit={(form) => submit(form).finally(() => void cache.invalidateQueries())} />;
}
