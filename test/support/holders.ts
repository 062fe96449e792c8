import { randomUUID } from 'node:crypto';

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
