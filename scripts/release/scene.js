/** For every grace and wait, so that nothing in the backup falls due. */
export const DECADES = 50 * 365 * 86_400;

/** Makes changes through the API, and notes what must be true of them later. */
export class Scene {
  /** By the owner's path, oldest first */
  keys = {};
  /** Calls of sign and verify, with their answers once the keys have their last states */
  tokens = [];
  callers = [];

  constructor(api) {
    this.api = api;
  }

  async register(kind, fields) {
    const path = `/v1/${kind}/${fields.name}`;
    await this.api.post(`/v1/${kind}`, fields);
    this.keys[path] = [];
    if (!fields.public) await this.noteKey(path, fields);
    return path;
  }

  async noteKey(path, { secret, disableOthers } = {}) {
    const keys = this.keys[path];
    if (disableOthers) for (const key of keys) key.leaked = true;
    const version = keys.length + 1;
    const revealed = await this.api.post(`${path}/keys/${version}/reveal`).catch((error) => {
      if (error.cause?.code === 'not_exportable') return {};
      throw error;
    });
    keys.push({ version, origin: secret ? 'imported' : 'generated', leaked: false, secret: revealed.secret });
  }

  /** `how` is `keys` to stage the key, or `rotate` to make it the primary. */
  async addKey(path, how, fields = {}) {
    await this.api.post(`${path}/${how}`, fields);
    await this.noteKey(path, fields);
  }

  async sign(path, fields, verifyFields = fields) {
    const { token } = await this.api.post(`${path}/sign`, fields);
    this.tokens.push({ path, input: { ...verifyFields, token } });
  }
}
