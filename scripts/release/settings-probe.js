// Prints the default of each variable: node settings-probe.js <URL of the settings module> <variable>...
// A default is the value that changes nothing when it is set, so the names inside the module are free to change.
const [module, ...variables] = process.argv.slice(2);
const { readSettings } = await import(module);

// With a database named, no data folder is looked at. Nothing connects to it.
const BASE = { KEYLOFT_DATABASE_URL: 'postgres://127.0.0.1/keyloft' };

const MACHINES = {
  'a user on Linux': { platform: 'linux', getuid: () => 1000 },
  'root on Linux': { platform: 'linux', getuid: () => 0 },
  macOS: { platform: 'darwin', getuid: () => 501 },
};

const outcome = (env) => readSettings({ ...BASE, ...env }).then(JSON.stringify, () => 'refused');

const leavesOf = (value) =>
  typeof value === 'object' ? Object.values(value ?? {}).flatMap(leavesOf) : [String(value)];

async function defaultOf(name) {
  const unset = await outcome({});
  // Not a setting, or one that counts only beside another.
  if ((await outcome({ [name]: 'true' })) === unset && (await outcome({ [name]: '0' })) === unset) return;
  for (const value of leavesOf(JSON.parse(unset)))
    if ((await outcome({ [name]: value })) === unset) return value;
}

const defaults = {};
for (const name of variables.filter((name) => !(name in BASE) && !/_(COMMAND|FILE|DIR|HOME)$/.test(name)))
  defaults[name] = await defaultOf(name);

for (const [machine, facts] of Object.entries(MACHINES)) {
  for (const [fact, value] of Object.entries(facts)) Object.defineProperty(process, fact, { value });
  defaults[`KEYLOFT_DATA_DIR for ${machine}`] = await defaultOf('KEYLOFT_DATA_DIR');
}
console.log(JSON.stringify(defaults));
