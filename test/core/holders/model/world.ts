import { createHash } from 'node:crypto';
import { OwnerDirectory } from '../../../../src/core/tokens/owner-directory.js';
import { WebhookScheme } from '../../../../src/kinds/webhooks/webhook-scheme.js';
import { FORMATS, Partner, Program } from './outside.js';

const VERIFIER = { verifies: true, signs: false };
const SIGNER = { verifies: false, signs: true };
const BOTH = { verifies: true, signs: true };

/** Small casts, since each further holder can hide a missing rule by holding the same step back. */
const CASTS = [
  [[Program, VERIFIER]],
  [[Partner, VERIFIER]],
  [[Program, BOTH]],
  [[Partner, BOTH]],
  [
    [Program, VERIFIER],
    [Program, SIGNER],
  ],
  [
    [Partner, VERIFIER],
    [Program, SIGNER],
  ],
  [
    [Program, VERIFIER],
    [Partner, SIGNER],
  ],
];

export const WORLDS = CASTS.flatMap((cast) => Object.keys(FORMATS).map((format) => ({ cast, format })));

export function chance(seed) {
  let count = 0;
  const below = (limit) => createHash('sha256').update(`${seed} ${count++}`).digest().readUInt32BE() % limit;
  const pick = (items) => items[below(items.length || 1)];
  return { below, pick, weighted: (steps) => pick(steps.flatMap((step) => Array(step[0]).fill(step))) };
}

/** One owner, its admin and the places that hold its keys. `service.node` changes with each restore. */
export class World {
  history = [];
  holders = [];
  /** From a restore until people have put things in order */
  inDoubt = false;
  /** The pairs that the restore itself has parted */
  excused = new Set();

  constructor(service, name, { cast, format }, dice) {
    Object.assign(this, {
      service,
      name,
      format,
      dice,
      label: `webhooks/${name}`,
      path: `/v1/webhooks/${name}`,
    });
    this.waiting = cast.map(
      ([Sort, role], index) => new Sort(this, `${Sort.name}-${index}`.toLowerCase(), role),
    );
  }

  async request(what, method, path, body?) {
    const { status, body: answer } = await this.service.node.api.call(method, path, body);
    const outcome = `${what} ${answer?.code ?? 'ok'}`;
    this.history.push(`    ${outcome} ${what === 'confirm' ? JSON.stringify(body) : ''}`);
    this.service.outcomes[outcome] = (this.service.outcomes[outcome] ?? 0) + 1;
    if (status >= 300 && status !== 409) throw new Error(`${method} ${path}: ${status} ${answer.detail}`);
    return answer;
  }

  /** Tokens go straight to the scheme: a counted use would hold keys back too, and so hide a missing rule. */
  call() {
    const { app, clock } = this.service.node;
    return {
      owner: app.get(OwnerDirectory).require('webhooks', this.name),
      now: clock.now(),
      keyTime: clock.now(),
    };
  }

  /** As the owner's page and reveal show them */
  keys() {
    const { owner, now } = this.call();
    return owner.keys.map(({ version, state, until, secret }) => ({
      version,
      state: until <= now ? 'disabled' : state,
      secret: secret.expose().toString(),
    }));
  }

  adminSteps() {
    const { pick } = this.dice;
    const graceSeconds = pick([null, null, 0, 3, 10]);
    const onKey = (weight, verb, states, body?) => {
      const key = pick(this.keys().filter(({ state }) => states.includes(state)));
      const path = `${this.path}/keys/${key?.version}`;
      const run = () =>
        verb === 'destroy'
          ? this.request(verb, 'DELETE', path)
          : this.request(verb, 'POST', `${path}/${verb}`, body);
      return [key ? weight : 0, `${verb} ${key?.version} ${JSON.stringify(body ?? {})}`, run];
    };
    const at = new Date(this.call().now + 4000).toISOString();
    const policy = pick([{}, { promoteAfterSeconds: 2, graceSeconds }, { retireAfterIdleSeconds: 3 }]);
    const room = this.keys().filter(({ state }) => state !== 'disabled').length < 3 ? 2 : 0;
    return [
      [room, 'stage', () => this.request('stage', 'POST', `${this.path}/keys`)],
      [
        room,
        `rotate ${graceSeconds}`,
        () => this.request('rotate', 'POST', `${this.path}/rotate`, { graceSeconds }),
      ],
      [
        1,
        `policy ${JSON.stringify(policy)}`,
        () => this.request('policy', 'PUT', `${this.path}/rotation-policy`, policy),
      ],
      onKey(7, 'promote', ['staged', 'retiring'], { graceSeconds }),
      onKey(1, 'promote', ['staged', 'retiring'], { graceSeconds, at }),
      onKey(4, 'disable', ['staged', 'retiring', 'retiring']),
      onKey(3, 'enable', ['disabled']),
      onKey(1, 'destroy', ['disabled']),
    ];
  }

  async step() {
    const { below, pick, weighted } = this.dice;
    if (!this.inDoubt && this.waiting.length > 0 && (this.holders.length === 0 || below(8) === 0)) {
      const holder = this.waiting.shift();
      this.history.push(`${holder.name} joins`);
      this.holders.push(holder);
      return holder instanceof Partner ? this.admit(holder) : holder.receive(await holder.send());
    }
    const actor = below(2) === 0 ? undefined : pick(this.holders);
    const [, what, run] = weighted(actor?.steps(this.dice) ?? this.adminSteps());
    this.history.push(`${actor?.name ?? 'admin'}: ${what}`);
    await run();
  }

  /** A person starts a partner signing only with a key that every verifier has. */
  async admit(partner) {
    if (partner.signs) for (const other of this.holders) if (other instanceof Program) await other.round();
    await partner.join();
  }

  /** Each signer and verifier between which a token fails now. */
  failures() {
    const [call, scheme, format] = [this.call(), new WebhookScheme(), FORMATS[this.format]];
    const time = Math.floor(call.now / 1000);
    const { token } = scheme.sign(call, { body: '{}' });
    const verifiers = this.holders.filter(({ verifies, has }) => verifies && has);
    const failed = verifiers
      .filter(({ has }) => !has.some((secret) => format.accepts(secret, token, time)))
      .map(({ name }) => `keyloft to ${name}`);
    for (const { name, signsWith } of this.holders.filter((holder) => holder.signsWith)) {
      if (!scheme.verify(call, { body: '{}', headers: format.headers(signsWith, time) }).valid)
        failed.push(`${name} to keyloft`);
      for (const other of verifiers)
        if (!other.has.includes(signsWith)) failed.push(`${name} to ${other.name}`);
    }
    return failed;
  }

  check() {
    const failed = this.failures().filter(
      (pair) => !this.excused.has(pair) && !pair.split(' to ').some((name) => this.excused.has(name)),
    );
    const keys = this.keys().map(({ version, state }) => `${version} ${state}`);
    if (failed.length > 0)
      throw new Error(
        `${this.label} (${this.format}): tokens fail from ${failed.join(', ')}. Keys: ${keys.join(', ')}.\n${this.history.slice(-45).join('\n')}`,
      );
  }

  backedUp() {
    this.history.push('BACKUP');
    this.saved = this.holders.filter(({ has }) => has).map(({ name }) => name);
  }

  /**
   * Keyloft cannot help what the lost changes did: a holder may have dropped the restored primary, sign with a lost key,
   * or be unknown. Nothing else may fail from here on. People confirm their partners again, as the manual says.
   */
  async restored() {
    this.history.push('RESTORE');
    this.inDoubt = true;
    for (const holder of this.holders) {
      if (holder instanceof Partner) await holder.declare().then(() => holder.confirm());
      else Object.assign(holder, { lateWords: [], lateAnswers: [] }).reload();
    }
    const primary = this.keys().find(({ state }) => state === 'primary').secret;
    const lost = this.holders.filter(
      ({ name, verifies, has }) => !this.saved.includes(name) || (verifies && !has.includes(primary)),
    );
    this.excused = new Set([...this.failures(), ...lost.map(({ name }) => name)]);
  }

  /** People accept that the programs go back, and bring the partners level. Then nothing is excused. */
  async recover() {
    this.history.push('RECOVER');
    for (let turn = 0; turn < 2; turn++)
      for (const holder of this.holders) {
        if (holder instanceof Partner) await holder.join();
        else {
          holder.receive(await holder.send());
          await this.service.node.api.call('POST', `${this.path}/holders/${holder.name}/accept`);
          await holder.round();
          Object.assign(holder, { lateWords: [], lateAnswers: [] });
        }
      }
    Object.assign(this, { inDoubt: false, excused: new Set() });
  }
}
