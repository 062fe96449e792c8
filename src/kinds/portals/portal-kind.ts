import type { OwnerKind } from '../../core/registration/owner-kind.js';
import { ChangePortalDto, PortalSettings, RegisterPortalDto } from './portals.dto.js';

const FILTERS_ON = {
  code: 'ambiguous_fields',
  detail:
    'With filters on, a token for the user "deadmin" also verifies as filterLang "de" and user "admin".',
};

export const PORTALS: OwnerKind<PortalSettings, RegisterPortalDto> = {
  name: 'portals',
  title: 'Portal',
  registerDto: RegisterPortalDto,
  changeDto: ChangePortalDto,
  settingsSchema: PortalSettings.properties,
  keys: {
    issuedElsewhere: () => true,
    onGenerated: {
      code: 'secret_not_shared',
      detail:
        "OXOMI issues a portal's secret itself, and refuses tokens under one that Keyloft generates. Import OXOMI's instead.",
    },
  },
  settingsOf: (dto) => ({
    portalId: dto.portalId,
    public: dto.public,
    toleranceDays: dto.toleranceDays ?? 1,
    baseUrl: dto.baseUrl ?? 'https://oxomi.com',
    filters: dto.filters ?? false,
    strictRoles: dto.strictRoles ?? true,
    strictUsers: dto.strictUsers ?? false,
  }),
  hasKeyring: (settings) => !settings.public,
  review: (settings) => (settings.filters && !settings.public ? [FILTERS_ON] : []),
};
