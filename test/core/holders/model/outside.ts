import { createHmac, randomUUID } from 'node:crypto';

// What programs and partners really have and sign with, as secrets. Nothing here reads Keyloft's records of holders.

/** A program that keeps to the protocol, over a network that loses and delays both words and answers. */
export class Program {
  process = randomUUID();
  /** The delivery that is in use */
  applied;
  /** One that waits for a reload */
  received;
  lateWords = [];
  lateAnswers = [];
  /** For how many of its turns it reaches nobody */
  cutOff = 0;

  constructor(world, name, role) {
    Object.assign(this, { world, name, ...role });
  }

  get has() {
    return this.applied?.keys.map(({ secret }) => secret);
  }

  get signsWith() {
    return this.signs ? this.applied?.keys[0].secret : undefined;
  }

  word() {
    const { name: holder, verifies, signs, applied, received } = this;
    const has = applied?.keys.map(({ id }) => id) ?? [];
    const revisions = { revision: applied?.revision ?? null, received: received?.revision ?? null };
    return {
      owner: this.world.label,
      holder,
      verifies,
      signs,
      has,
      signsWith: (signs && has[0]) || null,
      ...revisions,
    };
  }

  async send(word = this.word()) {
    const answer = await this.world.request('sync', 'POST', '/v1/sync', {
      process: this.process,
      waitSeconds: 0,
      owners: [word],
    });
    return answer.owners?.[0];
  }

  receive(delivery) {
    if (delivery && (delivery.goBack || delivery.revision > ((this.received ?? this.applied)?.revision ?? 0)))
      this.received = delivery;
  }

  reload() {
    [this.applied, this.received] = [this.received ?? this.applied, undefined];
  }

  async round() {
    this.receive(await this.send());
    this.reload();
    this.receive(await this.send());
  }

  async reloadUnheard() {
    const before = this.signsWith;
    this.receive(await this.send());
    this.reload();
    if (this.signsWith !== before) this.cutOff = 5;
  }

  steps({ pick }) {
    if (this.cutOff > 0) return [[1, 'is cut off', () => this.cutOff--]];
    return [
      [this.signs ? 6 : 1, 'reloads, and does not get to say so', () => this.reloadUnheard()],
      [5, 'a whole round', () => this.round()],
      [2, 'calls', async () => this.receive(await this.send())],
      [2, 'reloads', () => this.reload()],
      [1, 'loses an answer', () => this.send()],
      [1, 'has an answer delayed', async () => this.lateAnswers.push(await this.send())],
      [1, 'gets a late answer', () => this.receive(pick(this.lateAnswers))],
      [1, 'has a word delayed', () => this.lateWords.push(this.word())],
      [1, 'has a late word arrive', () => this.send(pick(this.lateWords))],
      [1, 'forgets what it has not loaded', () => (this.received = undefined)],
    ];
  }
}

/** A partner whose keys a person changes as the owner's page advises. The person tells the truth, but may do so late. */
export class Partner {
  has;
  signsWith;

  constructor(world, name, role) {
    Object.assign(this, { world, name, ...role });
  }

  async declare() {
    await this.world.request('declare', 'PUT', `${this.world.path}/holders/${this.name}`, {
      verifies: this.verifies,
    });
  }

  async join() {
    await this.declare();
    this.install();
    this.move();
    await this.confirm();
  }

  install() {
    const live = this.world.keys().filter(({ state }) => state !== 'disabled');
    this.has = [...new Set([...(this.has ?? []), ...live.map(({ secret }) => secret)])];
  }

  tidy() {
    const live = this.world.keys().filter(({ state }) => state !== 'disabled');
    this.has = this.has.filter((own) => live.some(({ secret }) => secret === own));
  }

  move() {
    const { secret } = this.world.keys().find(({ state }) => state === 'primary');
    if (this.signs && this.has.includes(secret)) this.signsWith = secret;
  }

  confirm() {
    const known = this.world.keys().filter(({ secret }) => this.has.includes(secret));
    return this.world.request('confirm', 'POST', `${this.world.path}/holders/${this.name}/confirm`, {
      has: known.map(({ version }) => version),
      signsWith: known.find(({ secret }) => secret === this.signsWith)?.version ?? null,
    });
  }

  steps() {
    // After a restore, people leave the partner alone until they have put things in order.
    if (this.world.inDoubt) return [[1, 'confirms', () => this.confirm()]];
    return [
      [3, 'installs and confirms', () => (this.install(), this.confirm())],
      [1, 'installs', () => this.install()],
      [2, 'removes disabled keys', () => this.tidy()],
      [3, 'moves to the primary', () => this.move()],
      [1, 'confirms', () => this.confirm()],
    ];
  }
}

const hex = (secret, text) => createHmac('sha256', secret).update(text).digest('hex');

/** The headers of an empty JSON body, and whether a secret verifies a signature header. */
export const FORMATS = {
  github: {
    headers: (secret) => ({ 'x-hub-signature-256': `sha256=${hex(secret, '{}')}` }),
    accepts: (secret, token) => token === `sha256=${hex(secret, '{}')}`,
  },
  stripe: {
    headers: (secret, time) => ({ 'stripe-signature': `t=${time},v1=${hex(secret, `${time}.{}`)}` }),
    accepts: (secret, token, time) => token.split(',').includes(`v1=${hex(secret, `${time}.{}`)}`),
  },
};
