import type { OwnerKind } from '../../core/registration/owner-kind.js';
import {
  ChangeComponentDto,
  ComponentSettings,
  InstanceView,
  RegisterComponentDto,
} from './components.dto.js';
import { provision } from './provisioning.js';

export const COMPONENTS: OwnerKind<ComponentSettings, RegisterComponentDto> = {
  name: 'components',
  title: 'Component',
  registerDto: RegisterComponentDto,
  changeDto: ChangeComponentDto,
  settingsSchema: ComponentSettings.properties,
  keys: {
    onGrace: {
      code: 'saved_tokens',
      detail:
        'Pages keep their runtime tokens for years. Those not reissued will stop working when the grace ends.',
    },
  },
  settingsOf: ({
    renderUrl,
    settingsUrl,
    siteDomain,
    signedOver = 'json',
    maxAgeSeconds = null,
    editMaxAgeSeconds = 43_200,
  }) => ({
    renderUrl,
    settingsUrl,
    siteDomain: siteDomain.toLowerCase(),
    signedOver,
    maxAgeSeconds,
    editMaxAgeSeconds,
  }),
  afterRegistration: {
    schema: { instance: InstanceView },
    run: async (change, owner, { siteDomain, instanceId }) => ({
      instance: (await provision(change, owner, siteDomain, { instanceId })).instance,
    }),
  },
};
