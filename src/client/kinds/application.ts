import type { Page, PageQuery, QueryOf, Schemas } from '../contract.js';
import { OwnerClient } from '../owner.js';

export class ApplicationClient extends OwnerClient<'applications'> {
  putEndpoint(endpoint: string, body: Schemas['EndpointChange']): Promise<Schemas['Endpoint']> {
    return this.api.json('applications.putEndpoint', { path: { ...this.path, endpoint }, body });
  }

  getEndpoint(endpoint: string): Promise<Schemas['Endpoint']> {
    return this.api.json('applications.getEndpoint', { path: { ...this.path, endpoint } });
  }

  listEndpoints(query?: PageQuery): Promise<Page<Schemas['Endpoint']>> {
    return this.api.json('applications.listEndpoints', { path: this.path, query });
  }

  deleteEndpoint(endpoint: string): Promise<void> {
    return this.api.json('applications.deleteEndpoint', { path: { ...this.path, endpoint } });
  }

  /**
   * Takes security.xml or endpoints.xml as bytes, since the file declares its own encoding.
   *
   * @example
   * await keyloft.application('forms').import(await readFile('security.xml'), { dryRun: true });
   */
  import(xml: Uint8Array, query?: QueryOf<'applications.import'>): Promise<Schemas['ImportReport']> {
    return this.api.json('applications.import', {
      path: this.path,
      query,
      bytes: xml,
      headers: { 'content-type': 'application/xml' },
    });
  }

  /** The keys that verify, as the text of a security.xml. */
  exportKeys(): Promise<string> {
    return this.api.text('applications.exportKeys', { path: this.path });
  }
}
