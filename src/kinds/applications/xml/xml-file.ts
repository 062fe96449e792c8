import {
  parseXml,
  XmlDocumentType,
  XmlElement,
  XmlError,
  type XmlDocument,
  type XmlNode,
} from '@rgrove/parse-xml';
import { MAX_NESTING } from '../../../formats/json.js';
import { quote, type KeyloftError } from '../../../platform/errors/keyloft-error.js';
import { decodeXml, invalidXml, lineAt } from './decode.js';

const TOO_DEEP = `Elements nest deeper than ${MAX_NESTING} levels.`;
const DOCTYPE = 'A DOCTYPE is not allowed.';

/** Without its namespace prefix */
export const nameOf = (element: XmlElement): string => element.name.slice(element.name.indexOf(':') + 1);

export function childrenOf(parent: XmlElement, name?: string): XmlElement[] {
  return parent.children.filter(
    (child): child is XmlElement =>
      child instanceof XmlElement && (name === undefined || nameOf(child) === name),
  );
}

function parse(text: string): XmlDocument {
  try {
    return parseXml(text, { includeOffsets: true, preserveDocumentType: true });
  } catch (error) {
    if (error instanceof RangeError) throw invalidXml(TOO_DEEP);
    if (!(error instanceof XmlError)) throw error;
    const doctype = text.indexOf('<!DOCTYPE');
    if (doctype >= 0 && doctype < error.pos) throw invalidXml(DOCTYPE, lineAt(text, doctype));
    // The parser goes on to quote the file, where a stray "&" or "<" may be followed by part of a secret.
    const cause = error.message.split(/:| \(line | for element /)[0] ?? '';
    throw invalidXml(`The XML is broken at column ${error.column}: ${cause}.`, error.line);
  }
}

/** A well-formed XML file that has no DOCTYPE, and can say on which line a fault is. */
export class XmlFile {
  readonly root: XmlElement;
  private readonly text: string;

  constructor(bytes: Buffer) {
    this.text = decodeXml(bytes).replace(/\r\n?/g, '\n');
    const document = parse(this.text);
    const doctype = document.children.find((node) => node instanceof XmlDocumentType);
    if (doctype) throw this.fault(doctype, DOCTYPE);
    if (!document.root) throw invalidXml('The file has no root element.');
    this.root = document.root;
    this.checkDepth(this.root, 1);
  }

  fault(node: XmlNode, cause: string): KeyloftError {
    return invalidXml(cause, lineAt(this.text, node.start));
  }

  /** Refuses any other child, since a misspelt one would silently drop a key or an endpoint. */
  allowOnly(parent: XmlElement, ...names: string[]): void {
    const other = childrenOf(parent).find((child) => !names.includes(nameOf(child)));
    if (other)
      throw this.fault(
        other,
        `<${nameOf(parent)}> may hold ${names.map((name) => `<${name}>`).join(', ')}, but not ${quote(other.name)}.`,
      );
  }

  nameAttribute(element: XmlElement): string {
    const { name } = element.attributes;
    if (!name) throw this.fault(element, `<${nameOf(element)}> needs a name attribute.`);
    return name;
  }

  private checkDepth(element: XmlElement, depth: number): void {
    if (depth > MAX_NESTING) throw this.fault(element, TOO_DEEP);
    for (const child of element.children) if (child instanceof XmlElement) this.checkDepth(child, depth + 1);
  }
}
