/** An error that has a code, and no stack: nobody reads one, and taking it would cost more than the rest of an answer. */
export class CodedError<Code extends string> extends Error {
  declare readonly code: Code;

  constructor(code: Code, detail: string) {
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(detail);
    Error.stackTraceLimit = stackTraceLimit;
    this.code = code;
  }
}

/** What a verifier throws for a request that it cannot judge. A bad token is a verdict instead. */
export class InputError extends CodedError<'invalid_request' | 'token_refused'> {}

export const badInput = (detail: string): InputError => new InputError('invalid_request', detail);

/** A user's text for a message: quoted, cut short, and with nothing that a terminal or Postgres would act on. */
export function quote(text: string): string {
  const short = text.length > 80 ? `${text.slice(0, 80)}…` : text;
  return JSON.stringify(short.toWellFormed().replace(/klk_[\w-]+/g, 'klk_…')).replace(
    /[\p{Cc}\p{Cf}]/gu,
    '\uFFFD',
  );
}
