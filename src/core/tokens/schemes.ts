import { Injectable } from '@nestjs/common';
import { ExplainRoute } from './explain/explain.js';
import { ForwardAuthRoute } from './forward-auth.js';
import type { Scheme } from './scheme.js';
import { TokenRoutes } from './token-routes.js';

/** Where a kind hands in its scheme, and gets every token route for it. */
@Injectable()
export class Schemes {
  constructor(
    private readonly tokens: TokenRoutes,
    private readonly forwardAuth: ForwardAuthRoute,
    private readonly explain: ExplainRoute,
  ) {}

  serve(scheme: Scheme): void {
    for (const routes of [this.tokens, this.forwardAuth, this.explain]) routes.serve(scheme);
  }
}
