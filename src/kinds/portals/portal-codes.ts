export const PORTAL_REFUSALS = {
  ambiguous_fields: 'The fields could be read in another way. Signing them says which.',
};

export const PORTAL_CAUSES = [
  'day_outside_tolerance',
  'day_in_seconds',
  'roles_left_out',
  'roles_order',
  'single_md5',
] as const;

export type PortalCause = (typeof PORTAL_CAUSES)[number];
