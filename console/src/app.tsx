import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { useEffect, useState, type ReactNode } from 'react';
import { Pages } from './pages/routes.js';
import { SignIn } from './pages/sign-in.js';
import { forgetApiKey, openSession, SessionContext, storedApiKey, type Session } from './session/session.js';
import { Loading } from './ui/states.js';

function SignedIn({ session }: { session: Session }): ReactNode {
  // One cache a session, so that nothing outlives signing out. The client does its own retries.
  const [cache] = useState(
    () => new QueryClient({ defaultOptions: { queries: { retry: false, networkMode: 'always' } } }),
  );
  return (
    <SessionContext value={session}>
      <QueryClientProvider client={cache}>
        <Pages />
      </QueryClientProvider>
    </SessionContext>
  );
}

type State = { session: Session } | { resuming: string } | { reason?: unknown };

export function App(): ReactNode {
  const [state, setState] = useState((): State => {
    const resuming = storedApiKey();
    return resuming ? { resuming } : {};
  });
  const [signIn] = useState(() => async (apiKey: string) => {
    const end = (reason?: unknown): void => {
      forgetApiKey();
      setState({ reason });
    };
    setState({ session: await openSession(apiKey, end) });
  });
  const resuming = 'resuming' in state ? state.resuming : undefined;
  useEffect(() => {
    if (resuming) signIn(resuming).catch((reason: unknown) => setState({ reason }));
  }, [resuming, signIn]);

  if ('session' in state) return <SignedIn session={state.session} />;
  if ('resuming' in state)
    return (
      <main className="sign-in">
        <Loading />
      </main>
    );
  return <SignIn signIn={signIn} reason={state.reason} />;
}
