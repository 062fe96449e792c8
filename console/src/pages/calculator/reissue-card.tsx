import type { ReactNode } from 'react';
import type { AnswerOf } from '../../../../src/client/index.js';
import { verdictText } from '../../../../src/presentation/tokens.js';
import { useSession } from '../../session/session.js';
import { Copyable } from '../../ui/copyable.js';
import { Form } from '../../ui/form.js';
import { Labelled, PLAIN_TEXT, textIn } from '../../ui/inputs.js';
import { Card } from '../../ui/layout.js';
import { Notice } from '../../ui/states.js';
import { useAnswer } from '../../ui/use-answer.js';

const HELP = 'An edit token from a page that is being saved, or a saved token under an old key';

export function ReissueCard({ component }: { component: string }): ReactNode {
  const { keyloft } = useSession();
  const { value: answer, edited, follow } = useAnswer<AnswerOf<'components.reissue'>>();
  async function submit(form: FormData): Promise<void> {
    edited();
    await follow(keyloft.component(component).reissue({ token: textIn(form, 'token') }));
  }
  return (
    <Card title="Reissue">
      <Form submitLabel="Reissue" submit={submit}>
        <Labelled label="Token to replace" help={HELP}>
          {(props) => <textarea {...props} {...PLAIN_TEXT} name="token" rows={3} required onInput={edited} />}
        </Labelled>
      </Form>
      <div className="stack" aria-live="polite">
        {answer?.valid === true && <Copyable label="Runtime token" value={answer.token} />}
        {answer?.valid === false && <Notice tone="bad">{verdictText(answer)}</Notice>}
      </div>
    </Card>
  );
}
