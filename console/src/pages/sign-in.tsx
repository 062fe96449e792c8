import { useEffect, useState, type ReactNode } from 'react';
import { leaveFor, providerNames } from '../session/sign-on.js';
import { Form } from '../ui/form.js';
import { Labelled, textIn } from '../ui/inputs.js';
import { Failure, Notice } from '../ui/states.js';

function ProviderButtons(): ReactNode {
  const [names, setNames] = useState<string[] | 'failed'>([]);
  useEffect(() => void providerNames().then(setNames, () => setNames('failed')), []);
  if (names === 'failed')
    return <Notice tone="warn">The sign-on providers could not be listed. Reload, or use an API key.</Notice>;
  return names.map((name) => (
    <Form key={name} submitLabel={`Sign in with ${name}`} submit={() => leaveFor(name)} />
  ));
}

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
      <ProviderButtons />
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
