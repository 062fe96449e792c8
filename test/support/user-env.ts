// npm needs the user's registry settings, but not those that `npm run` has added for this checkout.
export const USER_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(?!config_(registry|cache|userconfig)$)|KEYLOFT_|NODE_ENV$|VITEST|INIT_CWD$)/.test(name),
  ),
);
USER_ENV.PATH = USER_ENV.PATH.split(':')
  .filter((folder) => !folder.includes('node_modules'))
  .join(':');
