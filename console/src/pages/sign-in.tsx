import { useState, type ReactNode } from 'react';
import { Form } from '../ui/form.js';
import { Labelled, textIn } from '../ui/inputs.js';
import { Failure } from '../ui/states.js';

export function SignIn({
  signIn,
  reason,
}: {
  signIn: (apiKey: string) => Promise<void>;
  reason: unknown;
}): ReactNode {
  const [tried, setTried] = useState(false);
  function submit(form: FormData): Promise<void> {
    setTried(true);
    return signIn(textIn(form, 'apiKey'));
  }
  return (
    <main className="sign-in card">
      <h1 className="brand">Keyloft</h1>
      {reason !== undefined && !tried && <Failure error={reason} />}
      <Form submitLabel="Sign in" submit={submit}>
        <Labelled
          label="API key"
          help="The admin's is in admin.key in the data folder. It is kept for this tab only."
        >
          {(props) => (
            <input {...props} name="apiKey" type="password" autoComplete="off" required autoFocus />
          )}
        </Labelled>
      </Form>
    </main>
  );
}
