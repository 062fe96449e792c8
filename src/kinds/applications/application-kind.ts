import { SHARED_SECRET } from '../../core/keyrings/shared-secret.js';
import type { OwnerKind } from '../../core/registration/owner-kind.js';
import { APPLICATION_CAUSES, APPLICATION_REFUSALS } from './application-codes.js';
import { ApplicationSettings, ChangeApplicationDto, RegisterApplicationDto } from './applications.dto.js';

export const APPLICATIONS: OwnerKind<ApplicationSettings, RegisterApplicationDto> = {
  name: 'applications',
  title: 'Application',
  registerDto: RegisterApplicationDto,
  changeDto: ChangeApplicationDto,
  settingsSchema: ApplicationSettings.properties,
  refusals: APPLICATION_REFUSALS,
  causes: APPLICATION_CAUSES,
  keyRules: () => ({ material: SHARED_SECRET }),
};
