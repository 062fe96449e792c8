#!/usr/bin/env node
import { codeOf } from '../platform/errors/setup-error.js';
import { EXIT } from './command.js';
import { reportFailure } from './failure.js';
import { buildProgram } from './program.js';

// A reader such as `head` may leave early, and a log reader that goes away must not take a node with it.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') process.exitCode = EXIT.service;
  });
}

await buildProgram()
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = reportFailure(error)));
