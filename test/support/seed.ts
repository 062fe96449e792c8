import fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.KEYLOFT_TEST_SEED ?? 7380), numRuns: 100 });
