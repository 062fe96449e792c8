import { Type, type TObject } from '@sinclair/typebox';
import { SHARED_REFUSALS } from '../../formats/verifiers/verdict.js';
import { named, oneOf, string, WARNINGS } from '../../platform/http/schemas.js';
import { SHARED_CAUSES } from './explain/mistakes.js';

/** The codes that a kind adds to the shared ones. */
export interface OwnCodes {
  /** Verify's, each with its meaning */
  refusals: Record<string, string>;
  /** Explain's */
  causes: readonly string[];
}

/** The codes of all kinds together, which the API lists as one set. */
export class TokenCodes {
  readonly refused: TObject;
  readonly cause: TObject;
  private readonly meanings: Record<string, string> = { ...SHARED_REFUSALS };

  constructor(kinds: readonly OwnCodes[]) {
    for (const { refusals } of kinds) Object.assign(this.meanings, refusals);
    this.refused = named('Refused', {
      valid: Type.Literal(false),
      code: oneOf(Object.keys(this.meanings), { title: 'VerifyCode', 'x-enumDescriptions': this.meanings }),
      ...WARNINGS,
    });
    this.cause = named('Cause', {
      code: oneOf([...new Set([...SHARED_CAUSES, ...kinds.flatMap(({ causes }) => causes)])]),
      detail: string("The issuer's secret has a trailing newline."),
    });
  }

  meaningOf(code: string): string {
    return this.meanings[code] ?? code;
  }
}
