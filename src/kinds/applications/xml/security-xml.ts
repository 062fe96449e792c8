import { MAX_SECRET_BYTES } from '../../../core/keyrings/secret-input.js';
import { Secret } from '../../../formats/secret.js';
import { childrenOf, type XmlFile } from './xml-file.js';

/** The keys in their order, untrimmed. */
export function readSecurityXml(file: XmlFile): Secret[] {
  file.allowOnly(file.root, 'secret-key');
  const elements = childrenOf(file.root);
  if (elements.length === 0) throw file.fault(file.root, '<security> holds no <secret-key>.');
  return elements.map((element) => {
    if (childrenOf(element).length > 0)
      throw file.fault(element, '<secret-key> may hold only text. Write "<" as "&lt;".');
    if (element.text === '') throw file.fault(element, '<secret-key> is empty.');
    if (Buffer.byteLength(element.text) > MAX_SECRET_BYTES)
      throw file.fault(element, '<secret-key> is longer than 1,024 bytes.');
    return Secret.from(element.text);
  });
}
