import type { Field } from '../../../src/presentation/fields.js';
import { nameField } from '../../../src/presentation/forms.js';

/** The input for a new name, with the result of `namesHint`. */
export function ownNameField(example: string, hint: string | undefined): Field {
  const field = nameField(example);
  return hint ? { ...field, help: `${hint}. ${field.help}`, example: undefined } : field;
}
