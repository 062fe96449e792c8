import { ADMIN_KEY } from './api.js';
import { keyloft } from './processes.js';

/** Runs the command line against a node. A string is split at its spaces. */
export function cliFor(node) {
  const run = (command, { env = {}, ...options } = {}) =>
    keyloft(
      typeof command === 'string' ? command.split(' ') : command,
      { KEYLOFT_URL: node.url, KEYLOFT_API_KEY: ADMIN_KEY, ...env },
      options,
    ).ended;
  /** The output of a command that must succeed */
  const output = async (command, options?) => {
    const { status, stdout, stderr } = await run(command, options);
    if (status !== 0) throw new Error(`keyloft ${command} ended with ${status}:\n${stdout}${stderr}`);
    return stdout.replace(/\n$/, '');
  };
  return {
    run,
    output,
    json: async (command, options?) => JSON.parse(await output(`${command} --json`, options)),
  };
}

export const COMPONENT_FLAGS =
  '--site-domain shop.example.com --render-url https://example.com/render --settings-url https://example.com/settings';
