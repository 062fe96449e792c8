// Loaded before a checkout's `keyloft` command. Notes its commands, and the variables that it reads, in PROBE_FILE.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const file = process.env.PROBE_FILE;
const variables = new Set();
let program;

process.env = new Proxy(process.env, {
  get(env, name) {
    if (String(name).startsWith('KEYLOFT_')) variables.add(name);
    return env[name];
  },
});

const { prototype } = createRequire(process.argv[1])('commander').Command;
const { parseAsync } = prototype;
prototype.parseAsync = function (...args) {
  program ??= this;
  return parseAsync.apply(this, args);
};

function describe(command) {
  const flags = command.options.flatMap((option) => {
    const value = option.required ? ' <value>' : option.optional ? ' [value]' : '';
    const names = [option.short, option.long].filter(Boolean);
    const choices = (option.argChoices ?? []).map((choice) => `${names.at(-1)} ${choice}`);
    return [...names.map((name) => name + value), ...choices];
  });
  const positional = command.registeredArguments.map((argument) => {
    const name = (argument.argChoices?.join('|') ?? argument.name()) + (argument.variadic ? '...' : '');
    return argument.required ? `<${name}>` : `[${name}]`;
  });
  const requiredFlags = command.options.filter(({ mandatory }) => mandatory).map(({ long }) => long);
  const parts = { aliases: command.aliases(), arguments: positional, flags, requiredFlags };
  return Object.fromEntries(Object.entries(parts).filter(([, list]) => list.length > 0));
}

function commandsUnder(command, words) {
  return [
    [words, describe(command)],
    ...command.commands.flatMap((child) => commandsUnder(child, `${words} ${child.name()}`)),
  ];
}

process.on('exit', () => {
  const commands = Object.fromEntries(commandsUnder(program, program.name()));
  writeFileSync(file, JSON.stringify({ commands, variables: [...variables] }));
});
