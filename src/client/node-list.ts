import { KeyloftError } from './client-error.js';
import { checkedBaseUrl } from './request-url.js';

/** The nodes' URLs. Calls go to one of them until it fails, so that a dead node delays only the calls that find it so. */
export class NodeList {
  readonly first: string;
  current: string;
  private readonly urls: string[];

  constructor(given: string | readonly string[]) {
    this.urls = [...new Set([given].flat().map(checkedBaseUrl))];
    const [first] = this.urls;
    if (first === undefined) throw new KeyloftError('invalid_request', 'url must list at least one node.');
    this.first = this.current = first;
  }

  /** Many calls may report the same node, and move the list on only once. */
  leave(url: string): void {
    if (url === this.current) this.current = this.urls[this.urls.indexOf(url) + 1] ?? this.first;
  }

  untried(tried: readonly string[]): string | undefined {
    return [this.current, ...this.urls].find((url) => !tried.includes(url));
  }
}
