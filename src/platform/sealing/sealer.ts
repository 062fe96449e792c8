import { createHmac } from 'node:crypto';
import { sameBytes } from '../../formats/encodings.js';
import { decrypt, encrypt } from './aead.js';
import type { Keyset } from './keyset.js';

// A sealed value is one byte for this format, four for its keyset's generation, and then the AES-GCM box.
const FORMAT = 1;
const HEADER_BYTES = 5;

const macOf = (keyset: Keyset, text: string): Buffer =>
  createHmac('sha256', keyset.macKey).update(text).digest();

/** Seals with the current keyset, and opens with any that the database held when this was loaded. */
export class Sealer {
  constructor(
    readonly current: Keyset,
    readonly earlier: readonly Keyset[],
  ) {}

  /** The root keys that the stored keysets need, the current one first. */
  get rootFingerprints(): string[] {
    return [...new Set([this.current, ...this.earlier].map(({ root }) => root.fingerprint))];
  }

  /** `context` says where the value belongs. It opens nowhere else. */
  seal(context: string, plain: Uint8Array): Buffer {
    const header = Buffer.alloc(HEADER_BYTES, FORMAT);
    header.writeUInt32BE(this.current.generation, 1);
    return Buffer.concat([header, encrypt(this.current.dataKey, context, plain)]);
  }

  open(context: string, sealed: Buffer): Buffer | undefined {
    const keyset = this.keysetOf(sealed);
    return keyset && decrypt(keyset.dataKey, context, sealed.subarray(HEADER_BYTES));
  }

  isCurrent(sealed: Buffer): boolean {
    return this.keysetOf(sealed) === this.current;
  }

  mac(text: string): Buffer {
    return macOf(this.current, text);
  }

  /**
   * One of 65,536 buckets, to find a sealed value by. It goes by the first audit key, which every later keyset keeps, and
   * is too short to confirm a guess.
   */
  bucketOf(context: string, plain: Uint8Array): number {
    const key = this.current.auditKeys[0]?.key ?? this.current.macKey;
    return createHmac('sha256', key)
      .update(`keyloft bucket ${context} `)
      .update(plain)
      .digest()
      .readUInt16BE();
  }

  macHolds(text: string, mac: Buffer): boolean {
    return [this.current, ...this.earlier].some((keyset) => sameBytes(mac, macOf(keyset, text)));
  }

  private keysetOf(sealed: Buffer): Keyset | undefined {
    if (sealed.length < HEADER_BYTES || sealed[0] !== FORMAT) return undefined;
    const generation = sealed.readUInt32BE(1);
    return generation === this.current.generation
      ? this.current
      : this.earlier.find((keyset) => keyset.generation === generation);
  }
}
