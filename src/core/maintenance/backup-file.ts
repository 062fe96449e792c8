import { randomBytes } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { SetupError } from '../../platform/errors/setup-error.js';
import { decrypt, encrypt } from '../../platform/sealing/aead.js';
import type { RootKey, RootKeys } from '../../platform/sealing/root-keys.js';
import { checkingBackup, damagedBackup, MAGIC, withChecksum } from './backup-checksum.js';

// A first line with the format's number, and then blocks, each after its length in four bytes: the header as plain
// JSON; the file's own key, sealed by the root key and bound to the header; the frames, each sealed by the file's key
// and bound to its number. An empty frame is the last.

const FIRST_LINE = `${MAGIC}1\n`;

export interface BackupHeader {
  createdAt: string;
  keyloftVersion: string;
  migrations: string[];
  /** The fingerprints needed, first that of the key which seals the file */
  rootKeys: string[];
}

export interface Frame {
  table: string;
  /** A JSON array, kept as text so that no number is rounded on the way */
  rows: string;
}

const frameContext = (index: number): string => `keyloft backup frame ${index}`;

function block(content: Buffer): Buffer {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(content.length);
  return Buffer.concat([length, content]);
}

export function encodeBackup(
  header: BackupHeader,
  root: RootKey,
  frames: AsyncIterable<Frame>,
): AsyncGenerator<Uint8Array> {
  async function* parts(): AsyncGenerator<Buffer> {
    const fileKey = randomBytes(32);
    const headerText = JSON.stringify(header);
    yield Buffer.concat([
      Buffer.from(FIRST_LINE),
      block(Buffer.from(headerText)),
      block(encrypt(root.key, FIRST_LINE + headerText, fileKey)),
    ]);
    let index = 0;
    for await (const { table, rows } of frames)
      yield block(encrypt(fileKey, frameContext(index++), await promisify(gzip)(`${table}\n${rows}`)));
    yield block(encrypt(fileKey, frameContext(index), Buffer.alloc(0)));
  }
  return withChecksum(parts());
}

interface OpenBackup {
  header: BackupHeader;
  /** Throws if a frame was changed, dropped or moved. */
  frames(rootKeys: RootKeys): AsyncGenerator<Frame>;
}

/** Checks the whole file first, so that damage is not mistaken for a wrong root key. */
export async function decodeBackup(file: FileHandle): Promise<OpenBackup> {
  let size = 0;
  for await (const part of checkingBackup(file.createReadStream({ autoClose: false }))) size += part.length;
  let position = 0;
  const read = async (length: number): Promise<Buffer> => {
    if (position + length > size) throw damagedBackup();
    const { buffer } = await file.read(Buffer.alloc(length), 0, length, position);
    position += length;
    return buffer;
  };
  const nextBlock = async (): Promise<Buffer> => read((await read(4)).readUInt32BE());

  if ((await read(FIRST_LINE.length)).toString() !== FIRST_LINE)
    throw new SetupError('The backup has a newer format than this Keyloft knows. Upgrade Keyloft.');
  const headerText = (await nextBlock()).toString();
  const header = JSON.parse(headerText) as BackupHeader;

  async function* frames(rootKeys: RootKeys): AsyncGenerator<Frame> {
    const root = rootKeys.require(header.rootKeys[0] ?? '', 'the backup');
    const fileKey = decrypt(root.key, FIRST_LINE + headerText, await nextBlock());
    for (let index = 0; ; index++) {
      const packed = fileKey && decrypt(fileKey, frameContext(index), await nextBlock());
      if (!packed) throw damagedBackup();
      if (packed.length === 0) return;
      const text = (await promisify(gunzip)(packed)).toString();
      const lineEnd = text.indexOf('\n');
      yield { table: text.slice(0, lineEnd), rows: text.slice(lineEnd + 1) };
    }
  }
  return { header, frames };
}
