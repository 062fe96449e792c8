import type { BodyOf, Kind } from '../../client/index.js';
import type { Field, FieldsOf } from '../fields.js';

/** What the command line and the console need to know of a kind. */
export interface KindView {
  kind: Kind;
  noun: string;
  title: string;
  format: string;
  exampleName: string;
  settings: readonly Field[];
  sign: readonly Field[];
  verify: readonly Field[];
  /** The fields of sign's answer that hold links */
  links: readonly { name: string; label: string }[];
  /** What must happen between staging a key and promoting it */
  handOver: string;
  /** Who makes the secrets, if a generated one is of no use */
  secretIssuer?: string;
  /** For the command line: what must follow each change to the keys */
  afterKeyChange?: string;
}

interface CheckedView<K extends Kind> extends KindView {
  kind: K;
  settings: FieldsOf<BodyOf<`${K}.register`>>;
  sign: FieldsOf<BodyOf<`${K}.sign`>>;
  verify: FieldsOf<BodyOf<`${K}.verify`>>;
}

const SITE = { name: 'siteDomain', label: 'Site domain', example: 'shop.example.com' } as const;

const components: CheckedView<'components'> = {
  kind: 'components',
  noun: 'component',
  title: 'Components',
  format: 'Oracle remote-component tokens',
  exampleName: 'widget',
  settings: [
    { ...SITE, help: 'The site that gets the first instance', required: true, fixed: true },
    {
      name: 'renderUrl',
      label: 'Render URL',
      help: 'Where a page loads the component',
      required: true,
      example: 'https://example.com/render',
    },
    {
      name: 'settingsUrl',
      label: 'Settings URL',
      help: 'Where an editor loads its settings',
      required: true,
      example: 'https://example.com/settings',
    },
    {
      name: 'instanceId',
      label: 'Instance ID',
      help: 'An existing ID to keep; generated unless given',
      fixed: true,
    },
    {
      name: 'signedOver',
      label: 'Signed over',
      help: 'What the HMAC covers; json unless given',
      choices: ['json', 'base64'],
    },
    {
      name: 'maxAgeSeconds',
      label: 'Max age',
      help: 'The greatest age of any token; no limit unless given',
      type: 'duration',
      nullable: true,
    },
    {
      name: 'editMaxAgeSeconds',
      label: 'Max age in edit mode',
      help: 'The greatest age of an edit token; 12h unless given',
      type: 'duration',
      nullable: true,
    },
  ],
  sign: [
    { ...SITE, help: "The site to sign for; the component's own unless given" },
    {
      name: 'mode',
      label: 'Mode',
      help: 'Only edit opens the settings; runtime unless given',
      choices: ['runtime', 'edit', 'preview'],
    },
  ],
  verify: [
    {
      name: 'endpoint',
      label: 'Endpoint',
      help: 'Where the token arrived; required with a URL, else render',
      choices: ['render', 'settings'],
    },
    { ...SITE, help: 'If given, the token must be for this site' },
  ],
  links: [
    { name: 'renderUrl', label: 'Render link' },
    { name: 'settingsUrl', label: 'Settings link' },
  ],
  handOver:
    "If the component's server verifies with its own copy of the secret, it must accept the new one first.",
};

const PORTAL_CLAIM = [
  {
    name: 'user',
    label: 'User',
    inUrl: true,
    help: 'Who is logged in; required for a private portal',
    example: 'ada',
  },
  { name: 'roles', label: 'Roles', inUrl: true, help: 'Comma-separated; the order counts', type: 'list' },
  { name: 'filterLang', label: 'Language filter', inUrl: true, help: 'Two-letter codes joined with |' },
  { name: 'filterCountry', label: 'Country filter', inUrl: true, help: 'Two-letter codes joined with |' },
  {
    name: 'uri',
    label: 'Service URI',
    help: 'Ties the token to one service, such as /service/json/portal/news',
  },
  {
    name: 'expires',
    label: 'Day number',
    help: 'The UTC day of the token in five digits, counted from 1970; not a duration',
    type: 'integer',
  },
] as const;

const portals: CheckedView<'portals'> = {
  kind: 'portals',
  noun: 'portal',
  title: 'Portals',
  format: 'OXOMI portal tokens',
  exampleName: 'shop',
  settings: [
    {
      name: 'portalId',
      label: 'Portal ID',
      help: "The portal's ID at OXOMI",
      required: true,
      example: '12345',
    },
    {
      name: 'public',
      label: 'Public',
      help: 'A public portal has no secret and no users',
      type: 'switch',
      fixed: true,
    },
    {
      name: 'toleranceDays',
      label: 'Tolerance in days',
      help: 'How far from today a token may be; 1 unless given',
      type: 'integer',
    },
    { name: 'baseUrl', label: 'Base URL', help: 'Where links point; https://oxomi.com unless given' },
    { name: 'filters', label: 'Filters', help: 'Allow language and country filters', type: 'switch' },
    {
      name: 'strictRoles',
      label: 'Strict roles',
      help: 'Refuse roles that could be read as other fields',
      type: 'switch',
      onByDefault: true,
    },
    {
      name: 'strictUsers',
      label: 'Strict users',
      help: 'Refuse users that hold or run into a day number; for sites where people choose their names',
      type: 'switch',
    },
  ],
  sign: [
    ...PORTAL_CLAIM,
    { name: 'path', label: 'Path', help: 'Where in the portal the link leads; it is not signed' },
  ],
  verify: PORTAL_CLAIM,
  links: [{ name: 'url', label: 'Link' }],
  handOver: 'OXOMI issues the secret. Promote it at the moment OXOMI starts to accept it.',
  secretIssuer: 'OXOMI',
};

const ENDPOINT = {
  name: 'endpoint',
  label: 'Endpoint',
  inUrl: true,
  help: "The endpoint's name",
  example: 'order',
} as const;
const APPLICATION_CLAIM = [
  {
    name: 'parameters',
    label: 'Parameters',
    inUrl: true,
    help: 'Each as name=value',
    type: 'pairs',
    example: 'id=42',
  },
  {
    name: 'environment',
    label: 'Environment',
    inUrl: true,
    help: 'live unless given',
    choices: ['live', 'preview'],
  },
] as const;

const applications: CheckedView<'applications'> = {
  kind: 'applications',
  noun: 'application',
  title: 'Applications',
  format: 'OpenEndpoints hashes',
  exampleName: 'forms',
  settings: [
    {
      name: 'baseUrl',
      label: 'Base URL',
      help: "Where OpenEndpoints runs, without the application's name; needed for links",
      nullable: true,
      example: 'https://endpoints.example.com',
    },
  ],
  sign: [{ ...ENDPOINT, required: true }, ...APPLICATION_CLAIM],
  verify: [ENDPOINT, ...APPLICATION_CLAIM],
  links: [{ name: 'url', label: 'Link' }],
  handOver: 'Deploy a security.xml that holds the old key and the new one before you promote.',
  afterKeyChange:
    'OpenEndpoints goes by its security.xml. Write it afresh with "keyloft application export", and deploy it.',
};

export const KIND_VIEWS: Record<Kind, KindView> = { components, portals, applications };

/** By either of its names, as in `portals` or `portal`. */
export function findKind(name: string): KindView | undefined {
  return Object.values(KIND_VIEWS).find(({ kind, noun }) => name === kind || name === noun);
}
