import { describe, expect, it } from 'vitest';
import { ACTIONS } from '../../src/formats/grants.js';
import { grantsText } from '../../src/presentation/audit-changes.js';
import {
  callerWords,
  grantSentence,
  grantWords,
  limitTexts,
  scopeText,
} from '../../src/presentation/grants.js';

describe('a grant in plain words', () => {
  it.each([
    ['*', 'every owner'],
    ['portals/*', 'every portal'],
    ['portals/shop', 'the portal shop'],
    ['portals/shop-*', 'every portal whose name starts with "shop-"'],
    ['*/shop-*', 'every owner whose name starts with "shop-"'],
  ])('names the scope %s', (on, text) => {
    expect(scopeText(on)).toBe(text);
  });

  it('has other words for each action', () => {
    const texts = ACTIONS.map((action) => grantSentence({ actions: [action], on: '*/shop-*' }));
    expect(new Set(texts).size).toBe(ACTIONS.length);
    expect(texts[ACTIONS.indexOf('delegate')]).toContain('the callers whose names start with "shop-"');
  });

  it('says each limit, and what silence forbids', () => {
    const where = { subject: ['orders'], audience: ['mail-*', '*.example'], type: ['*'], ttlSeconds: 300 };
    expect(grantWords({ actions: ['sign', 'verify'], on: 'issuers/api', where })).toEqual({
      summary: 'On the issuer api, it may sign tokens; verify tokens. Signing has limits:',
      limits: [
        'The subject must be "orders".',
        'Each audience must start with "mail-", or end with ".example".',
        'The type may be anything, but must be given.',
        'No extra claims are allowed.',
        'No extra header fields are allowed.',
        'A token lasts at most 5m.',
      ],
      unknown: false,
    });
    expect(limitTexts({ on: 'portals/*', where: {} })).toEqual(['No roles are allowed.']);
    expect(limitTexts({ on: 'portals/*', where: { roles: ['*'] } })).toEqual(['Any roles are allowed.']);
    expect(grantSentence({ actions: ['sign'], on: 'portals/a' })).toContain('Signing has no limits.');
  });

  it.each([
    [{ actions: ['sign', 'seal'] }, 'the action "seal"'],
    [{ on: 'portals/*-de' }, 'the scope "portals/*-de"'],
    [{ where: { user: ['a'], hour: ['9'] } }, 'the limit "hour"'],
    [{ until: 'noon' }, 'the field "until"'],
  ])('does not guess at %j', (part, named) => {
    const { summary, unknown } = grantWords({ actions: ['sign'], on: 'portals/a', ...part });
    expect(unknown).toBe(true);
    expect(summary).toContain(`has ${named}, which this version does not know`);
  });

  it("keeps the limits in the audit log's sentences", () => {
    expect(grantsText([{ actions: ['sign'], on: 'portals/a', where: { user: ['x'] } }])).toBe(
      'sign on portals/a within limits (user=x)',
    );
  });

  it('says first that a caller has expired', () => {
    const grants = [{ actions: ['read'], on: '*' }];
    expect(callerWords({ grants })).toHaveLength(1);
    expect(callerWords({ grants, expired: true, expiresAt: '2020-01-01T00:00:00Z' })[0]?.summary).toMatch(
      /^It expired/,
    );
  });
});
