import { Flag } from '../../platform/http/fields.js';
import { PageQuery } from '../../platform/http/paging.js';

export class OwnerQuery extends PageQuery {
  @Flag({ description: "Add each owner's `activity`.", default: false })
  activity = false;
}
