import { randomUUID } from 'node:crypto';
import { expect } from 'vitest';
import { SyncDesk } from '../../src/core/holders/sync/sync-desk.js';
import { addApplication, addCaller } from './owners.js';
import { steppedNode } from './schedule.js';

/** A program that speaks the sync route by hand, one step at a time. */
export function program(api, { label }, fields = {}) {
  const word = { owner: label, holder: 'agent', ...fields };
  const self = {
    word,
    process: randomUUID(),
    /** The latest delivery, applied or not */
    given: undefined,
    async call(body = {}, over = {}) {
      const owners = [{ ...word, ...over }];
      const answer = await api.call('POST', '/v1/sync', {
        process: self.process,
        waitSeconds: 0,
        owners,
        ...body,
      });
      self.given = answer.body.owners?.[0] ?? self.given;
      return answer;
    },
    outcome: async (body?, over?) => {
      const { status, body: answer } = await self.call(body, over);
      return [status, answer.code].filter(Boolean).join(' ');
    },
    /** Takes the latest delivery into use, and says nothing yet. */
    apply({ revision, keys } = self.given) {
      const signsWith = word.signs ? keys.find(({ state }) => state === 'primary').id : null;
      Object.assign(word, { revision, has: keys.map(({ id }) => id), signsWith });
    },
    /** Fetches, applies and confirms, until nothing is new. */
    async level() {
      while ((await self.call()).body.owners.length > 0) self.apply();
      return self;
    },
  };
  return self;
}

export const holdersOf = async (api, { path }) => (await api.get(`${path}/holders?limit=1000`)).items;

/** An owner with one program that is level with it. */
export async function synced(add = addApplication, fields = {}, node = undefined) {
  node ??= await steppedNode();
  const owner = await add(node.api);
  const caller = await addCaller(node.api, ['hold'], owner.label);
  const agent = await program(caller.api, owner, fields).level();
  node.clock.advance?.(1);
  const post = (route, body?) => node.api.outcome('POST', `${owner.path}/${route}`, body);
  const waiting = (count) => expect.poll(() => node.app.get(SyncDesk).waitingCalls).toBe(count);
  return { ...node, ...owner, owner, caller, agent, post, waiting };
}
