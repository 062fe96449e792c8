import { Type, type Static } from '@sinclair/typebox';
import { Registers, type Registration } from '../../core/registration/owner-kind.js';
import { Dto } from '../../platform/http/dto.js';
import { Flag, HttpUrl, Integer, TextOrInteger } from '../../platform/http/fields.js';
import { DescribedDto } from '../../platform/http/labels.js';
import { string } from '../../platform/http/schemas.js';

const PORTAL_ID = {
  pattern: /^(?!\.\.?$)[^/\\\x00-\x1f\x7f]{1,128}$/,
  says: 'up to 128 characters, with no slash or control character',
};

@Dto('PortalChange', [], { toleranceDays: 2 })
export class ChangePortalDto extends DescribedDto {
  @TextOrInteger({ description: "The portal's ID at OXOMI.", rule: PORTAL_ID, example: '12345' })
  portalId?: string;

  @Integer(0, 30, { description: 'How many days before and after today a token may be for.', initial: 1 })
  toleranceDays?: number;

  @HttpUrl({
    description: 'Where links point.',
    initial: 'https://oxomi.com',
    example: 'https://oxomi.com',
  })
  baseUrl?: string;

  @Flag({ description: 'Allow the language and country filters.', initial: false })
  filters?: boolean;

  @Flag({ description: 'Refuse roles that could be read as other fields.', initial: true })
  strictRoles?: boolean;

  @Flag({
    description:
      'Refuse users that hold a day number, or whose last digits run into one. Turn it on where people choose their own names.',
    initial: false,
  })
  strictUsers?: boolean;
}

@Dto('PortalRegistration', ['name', 'portalId'], {
  name: 'shop',
  portalId: '12345',
  secret: 'the secret that OXOMI issued',
})
@Registers('shop')
export class RegisterPortalDto extends ChangePortalDto implements Registration {
  declare name: string;
  declare portalId: string;

  @Flag({ description: 'A public portal has no secret and no users. It cannot be changed.', default: false })
  public = false;
}

export const PortalSettings = Type.Object({
  portalId: string('12345'),
  public: Type.Boolean(),
  toleranceDays: Type.Integer(),
  baseUrl: string('https://oxomi.com'),
  filters: Type.Boolean(),
  strictRoles: Type.Boolean({ examples: [true] }),
  strictUsers: Type.Boolean(),
});
export type PortalSettings = Static<typeof PortalSettings>;
