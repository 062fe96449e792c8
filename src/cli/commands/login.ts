import { Option, type Command } from 'commander';
import { variable } from '../../platform/config/environment.js';
import { subjectText } from '../../presentation/logins.js';
import { formatTime } from '../../presentation/time.js';
import { EXIT, localCommand, type Outcome } from '../command.js';
import { clientWith, CREDENTIAL_VARIABLES, urlsOf } from '../connection.js';
import { claimLines, explainLogin } from '../login/explain.js';
import { LoginFile } from '../login/saved-login.js';
import { signIn, type SignInOptions } from '../login/sign-in.js';
import { choose } from '../prompts.js';
import { warn } from '../terminal.js';

interface LoginOptions extends SignInOptions {
  caller?: string;
  explain?: boolean;
}

async function logIn(options: LoginOptions): Promise<Outcome> {
  const keyloft = clientWith({});
  const file = new LoginFile(process.env, urlsOf(process.env));
  // Before the person goes to the trouble.
  await file.prepare();
  const { logins, claims, ...person } = await signIn(keyloft, options);
  if (logins.length === 0) {
    const provider = person.subject.split(':')[0] ?? '';
    return {
      data: { ...person, claims, caller: null },
      lines: [
        { text: `You signed in as ${subjectText(person)}, but no caller matches your claims:`, tone: 'bad' },
        ...claimLines(claims),
        '',
        'Send these to an admin of Keyloft, and ask to be let in by one of them, such as a group:',
        `  keyloft caller update CALLER --add-identity ${provider}:CLAIM=VALUE`,
      ],
      exitCode: EXIT.service,
    };
  }
  const login = await choose('caller', logins, ({ caller }) => caller, options.caller);
  await file.save(login);
  const first = CREDENTIAL_VARIABLES.find((name) => variable(process.env, name) !== undefined);
  if (first) warn(`${first} is set, and comes before this login. Unset it to use the login.`);
  const { caller, expiresAt } = login;
  return {
    data: { ...person, caller, expiresAt },
    lines: [
      `Logged in to ${keyloft.url} as ${caller} (${subjectText(person)}), until ${formatTime(expiresAt)}.`,
    ],
  };
}

async function logOut(): Promise<Outcome> {
  const { url } = clientWith({});
  const file = new LoginFile(process.env, urlsOf(process.env));
  const login = await file.read().catch(() => undefined);
  if (!(await file.remove())) return { data: { removed: false }, lines: [`There is no login for ${url}.`] };
  const end = login ? formatTime(login.expiresAt) : 'its end';
  return {
    data: { removed: true, expiresAt: login?.expiresAt },
    lines: [`Removed the login for ${url}.`],
    notes: [
      `A copy of its key would stay valid until ${end}. "keyloft caller rotate" ends all of a caller's logins.`,
    ],
  };
}

export function addLogin(program: Command): void {
  localCommand(
    program,
    {
      name: 'login',
      summary: "sign in with your company's account, for the commands that follow",
      example: '--provider staff --caller shop-team',
      options: [
        new Option('--provider <name>', 'where to sign in, if there are several'),
        new Option('--caller <name>', 'the caller to act as, if you match several'),
        new Option('--no-browser', 'sign in on another machine, and paste the answer here'),
        new Option(
          '--explain',
          "save nothing, but show the claims and who matches: of KEYLOFT_IDENTITY_TOKEN_FILE's token, a piped one, or yours",
        ),
      ],
    },
    (_args, options: LoginOptions) => (options.explain ? explainLogin(options) : logIn(options)),
  );
  localCommand(program, { name: 'logout', summary: 'remove the saved login', example: '' }, logOut);
}
