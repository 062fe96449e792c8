export const COMPONENT_REFUSALS = {
  revoked: "The token's instance is revoked.",
  unknown_instance: 'Keyloft knows no such instance for that domain.',
};

export const COMPONENT_CAUSES = ['signed_over_base64', 'signed_over_json', 'parts_swapped'] as const;

export type ComponentCause = (typeof COMPONENT_CAUSES)[number];
