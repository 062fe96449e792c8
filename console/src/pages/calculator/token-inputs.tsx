import type { ReactNode } from 'react';
import type { Field } from '../../../../src/presentation/fields.js';
import { Inputs } from '../../ui/inputs.js';

const COMMON = 2;

/** The first fields are those that nearly every token has. The rest fold away. */
export function TokenInputs({ fields }: { fields: readonly Field[] }): ReactNode {
  if (fields.length <= COMMON + 1) return <Inputs fields={fields} />;
  return (
    <>
      <Inputs fields={fields.slice(0, COMMON)} />
      <details>
        <summary>More fields</summary>
        <div className="stack">
          <Inputs fields={fields.slice(COMMON)} />
        </div>
      </details>
    </>
  );
}
