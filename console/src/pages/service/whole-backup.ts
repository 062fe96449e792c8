const CHECKSUM_BYTES = 32;

/** A backup's bytes, if its closing SHA-256 holds. A proxy can end a cut download as if nothing were wrong. */
export async function wholeBackup(download: AsyncIterable<Uint8Array>): Promise<Blob> {
  const parts: BlobPart[] = [];
  for await (const part of download) parts.push(new Blob([new Uint8Array(part)]));
  const backup = new Blob(parts);
  const content = await backup.slice(0, -CHECKSUM_BYTES).arrayBuffer();
  const computed = new Uint8Array(await crypto.subtle.digest('SHA-256', content));
  const stated = new Uint8Array(await backup.slice(-CHECKSUM_BYTES).arrayBuffer());
  if (content.byteLength === 0 || computed.some((byte, index) => byte !== stated[index]))
    throw new Error('The backup arrived damaged or cut short.');
  return backup;
}
