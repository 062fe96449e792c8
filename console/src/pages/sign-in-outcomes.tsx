import type { ReactNode } from 'react';
import type { Schemas } from '../../../src/client/index.js';
import { Copyable } from '../ui/copyable.js';
import { Form } from '../ui/form.js';
import { Facts } from '../ui/layout.js';
import { Notice } from '../ui/states.js';

type Person = Schemas['SignedIn'];

/** These describe one token, and say nothing of the person. */
const OF_THE_TOKEN = new Set([
  'exp',
  'iat',
  'nbf',
  'auth_time',
  'nonce',
  'jti',
  'sid',
  'at_hash',
  'c_hash',
  's_hash',
]);

function NoCaller({ person: { subject, claims } }: { person: Person }): ReactNode {
  const rows = Object.entries<unknown>(claims)
    .filter(([name]) => !OF_THE_TOKEN.has(name))
    .map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)] as const);
  return (
    <>
      <Notice tone="warn">
        The provider knows you, but you match no caller in Keyloft. Ask an admin to add an identity to a
        caller, with the provider <b>{subject.split(':', 1)}</b> and one of your claims, such as a group or
        your <code>sub</code>. Then sign in again.
      </Notice>
      <Copyable label="Your subject" value={subject} />
      <h2>Your claims</h2>
      <Facts rows={rows} />
    </>
  );
}

/** For someone who matches several callers, or none. */
export function CallerChoice({
  person,
  signIn,
  back,
}: {
  person: Person;
  signIn: (apiKey: string) => Promise<void>;
  back: () => void;
}): ReactNode {
  return (
    <main className="sign-in card">
      <h1 className="brand">Keyloft</h1>
      {person.logins.length === 0 ? (
        <NoCaller person={person} />
      ) : (
        <p>
          You are <b>{person.email ?? person.subject}</b>, and match several callers. Pick the one to act as.
        </p>
      )}
      {person.logins.map(({ caller, apiKey }) => (
        <Form key={caller} submitLabel={`Go on as ${caller}`} submit={() => signIn(apiKey)} />
      ))}
      <div className="actions">
        <button type="button" onClick={back}>
          Back to sign-in
        </button>
      </div>
    </main>
  );
}

/** The provider's answer, for a command line on a machine without a browser. */
export function ForTerminal({ answer, port }: { answer: string; port: number }): ReactNode {
  // Only on a click: any program on this machine could be listening at that port.
  if (port !== 0)
    return (
      <main className="sign-in card">
        <h1 className="brand">Keyloft</h1>
        <Notice tone="warn">
          Go on only if you have just started <code>keyloft login</code> on this machine. Whoever started it
          can then act as you. If someone gave you the link, close this tab.
        </Notice>
        <button
          type="button"
          className="primary"
          onClick={() => location.replace(`http://127.0.0.1:${port}/callback?${answer}`)}
        >
          Sign the terminal in
        </button>
      </main>
    );
  return (
    <main className="sign-in card">
      <h1 className="brand">Keyloft</h1>
      <Notice tone="warn">
        Paste this only into a <code>keyloft login</code> that you started yourself. Never send it to anyone:
        whoever started this sign-in could then act as you. If someone gave you the link, close this tab.
      </Notice>
      <Copyable label="Answer for your terminal" value={answer} />
    </main>
  );
}
