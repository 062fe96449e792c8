import type { OwnerKind } from '../../core/registration/owner-kind.js';
import { ApplicationSettings, ChangeApplicationDto, RegisterApplicationDto } from './applications.dto.js';

export const APPLICATIONS: OwnerKind<ApplicationSettings, RegisterApplicationDto> = {
  name: 'applications',
  title: 'Application',
  registerDto: RegisterApplicationDto,
  changeDto: ChangeApplicationDto,
  settingsSchema: ApplicationSettings.properties,
  keys: {},
  settingsOf: ({ baseUrl = null }) => ({ baseUrl }),
};
