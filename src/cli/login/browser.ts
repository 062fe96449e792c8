import { spawn } from 'node:child_process';
import { variable, type Environment } from '../../platform/config/environment.js';
import { warn } from '../terminal.js';

/** The program and first arguments that open a URL in front of this person, if any do. */
export function browserOf(env: Environment, platform = process.platform): [string, ...string[]] | undefined {
  const chosen = variable(env, 'BROWSER');
  if (chosen !== undefined) return [chosen];
  if (variable(env, 'SSH_CONNECTION') ?? variable(env, 'SSH_TTY')) return undefined;
  if (platform === 'darwin') return ['open'];
  if (platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler'];
  return (variable(env, 'DISPLAY') ?? variable(env, 'WAYLAND_DISPLAY')) ? ['xdg-open'] : undefined;
}

/** An opener runs whatever a URL's scheme is bound to, so it gets nothing but a web address. */
export function webAddress(text: string): string {
  const url = URL.parse(text);
  if (url && ['http:', 'https:'].includes(url.protocol)) return url.href;
  throw new Error('The service gave a sign-in address that is neither http nor https.');
}

export function openBrowser([program, ...args]: [string, ...string[]], url: string): void {
  const failed = (): void =>
    warn(`${program} did not open a browser. Open the address yourself, or start again with --no-browser.`);
  // The browser outlives this command, and has no use for an API key.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !name.startsWith('KEYLOFT_')),
  );
  spawn(program, [...args, url], { env, stdio: 'ignore', detached: true })
    .on('error', failed)
    .on('exit', (status) => {
      if (status) failed();
    })
    .unref();
}
