import type { Schemas } from '../../client/index.js';
import { messageOf } from '../../platform/errors/setup-error.js';
import { InputError } from '../../presentation/input-error.js';
import { print, warn } from '../terminal.js';
import { FILE_FORMATS, type FormatName } from './file-formats.js';
import { KeptFile } from './kept-file.js';
import { blankState, readState, type State } from './state.js';

type Delivery = Schemas['Delivery'];

const MAX_ERROR_LENGTH = 300;

export interface CopySettings {
  owner: string;
  to: string;
  state: string | undefined;
  format: FormatName;
  signs: boolean;
  reload: (() => Promise<void>) | undefined;
}

/** A holder's copy of the keys: the file, its reader, and the record of what the reader has loaded. */
export class Copy {
  /** Why the latest delivery is not in use */
  private error: string | null = null;
  private wanted: Delivery | undefined;
  private state: State;
  /** Counts the fresh starts, so that a reload which began before one is not recorded after it */
  private era = 0;
  /** True until this file has had a state. What it holds may then exist nowhere else. */
  isNew: boolean;

  private constructor(
    readonly settings: CopySettings,
    private readonly file: KeptFile,
    private readonly stateFile: KeptFile,
    stored: State | undefined,
  ) {
    this.state = stored ?? blankState(settings.owner);
    this.isNew = !stored;
  }

  /** Finds bad paths before the first call, which makes a holder that would hold rotations back. */
  static async open(settings: CopySettings): Promise<Copy> {
    const file = new KeptFile(settings.to);
    const stateFile = new KeptFile(settings.state ?? file.beside('keyloft-state'));
    if ((await file.prepare()) === (await stateFile.prepare()))
      throw new InputError('--state and --to must name different files.');
    return new Copy(settings, file, stateFile, await readState(stateFile.path, settings.owner));
  }

  /** False after a restart, since the state has no secret. */
  get hasKeys(): boolean {
    return this.wanted !== undefined;
  }

  /** The latest revision that it knows of */
  get seen(): number | null {
    return this.wanted?.revision ?? this.state.received ?? this.state.revision;
  }

  get word(): Omit<Schemas['SyncWord'], 'owner' | 'holder'> {
    const { revision, has } = this.state;
    const { signs, format } = this.settings;
    return {
      ...{ verifies: FILE_FORMATS[format].verifies, signs, revision, has, error: this.error },
      received: this.seen === revision ? null : this.seen,
      signsWith: (signs ? has[0] : null) ?? null,
    };
  }

  /** The file stays as it is. */
  forget(): void {
    this.state = blankState(this.settings.owner);
    this.wanted = undefined;
    this.era++;
  }

  take(delivery: Delivery): void {
    if (delivery.goBack) this.forget();
    if (delivery.revision < (this.seen ?? 0))
      throw new Error('Keyloft answered with older keys than this holder has.');
    this.wanted = delivery;
  }

  /** Brings the file and its reader level with the latest delivery. It does nothing where they are. */
  async level(): Promise<void> {
    try {
      if (this.wanted) await this.apply(this.wanted);
      this.error = null;
    } catch (error) {
      // The end of a long text names the cause, and its start is a path.
      this.error = messageOf(error)
        .replace(/\p{Cc}/gu, ' ')
        .slice(-MAX_ERROR_LENGTH)
        .toWellFormed();
      throw error;
    }
  }

  private async apply({ revision, keys }: Delivery): Promise<void> {
    const { owner, format, reload } = this.settings;
    const { file, era } = this;
    const save = async (state: State): Promise<void> => {
      if (era === this.era) await this.stateFile.write(`${JSON.stringify(state)}\n`);
      if (era === this.era) this.state = state;
      this.isNew = false;
    };
    const content = Buffer.from(FILE_FORMATS[format].write(keys, owner));
    const has = keys.map(({ id }) => id);
    const right = await file.holds(content);
    // A file that someone else brought up to date may not have been loaded.
    const loaded = right && this.state.received === null && String(has) === String(this.state.has);
    if (loaded && revision === this.state.revision) return;
    if (!loaded) {
      const earlier = file.beside('before-keyloft');
      if (!right && this.isNew && (await file.copyTo(earlier)))
        warn(`${file.path} held something else, which is now in ${earlier}. Delete that once all is well.`);
      await save({ ...this.state, received: revision });
      if (!right) {
        await file.write(content);
        const versions = keys.map(({ version }) => version).join(', ');
        print(process.stdout, [`Wrote ${file.path}, with ${keys.length > 1 ? 'keys' : 'key'} ${versions}.`]);
      }
      if (reload) {
        await reload();
        if (!(await file.holds(content))) throw new Error(`${file.path} was changed during the reload.`);
        print(process.stdout, ['Reloaded.']);
      }
    }
    await save({ owner, revision, has, received: null });
  }
}
