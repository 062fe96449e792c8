import { defineConfig } from 'vite';

export default defineConfig(({ command }) => ({
  // Built files name each other by relative paths, so that they work under any prefix.
  base: command === 'build' ? './' : '/console/',
  build: {
    outDir: '../dist/console',
    emptyOutDir: true,
    modulePreload: false,
    license: { fileName: 'licences.md' },
    // The service serves these by name.
    rolldownOptions: {
      output: { entryFileNames: 'console.js', assetFileNames: 'console[extname]' },
      // The client loads this for hold() alone, which needs Node.
      external: [/\/hold\/start\.js$/],
      checks: { moduleLevelDirective: false },
    },
  },
  server: { proxy: { '/v1': 'http://127.0.0.1:7380' } },
}));
