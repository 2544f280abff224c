// What an action did, and the question that comes before some.

import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

const SHOWN_MS = 10_000;

interface Question {
  readonly text: string;
  readonly yes: string;
  readonly no: string;
  answer(isYes: boolean): void;
}

const message = signal<{ text: string; isFailure: boolean }>();
const question = signal<Question>();

/** A failure stays until it is dismissed. */
export function tell(text: string, isFailure = false): void {
  const own = { text, isFailure };
  message.value = own;
  setTimeout(() => {
    if (message.value === own && !isFailure) message.value = undefined;
  }, SHOWN_MS);
}

export function ask(asked: Omit<Question, 'answer'>): Promise<boolean> {
  return new Promise((answer) => {
    question.value = { ...asked, answer };
  });
}

export function Messages(): VNode {
  const dismiss = (): void => {
    message.value = undefined;
  };
  return (
    <aside aria-label="Messages">
      <div role="status">
        {message.value && (
          <p class={message.value.isFailure ? 'toast failure' : 'toast'}>
            <span>{message.value.text}</span>
            <button type="button" onClick={dismiss}>
              Dismiss
            </button>
          </p>
        )}
      </div>
      {question.value && <Dialog key={question.value.text} {...question.value} />}
    </aside>
  );
}

function Dialog({ text, yes, no, answer }: Question): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  function onClose(): void {
    question.value = undefined;
    answer(dialog.current?.returnValue === 'yes');
  }
  return (
    <dialog ref={dialog} aria-labelledby="question" onClose={onClose}>
      <p id="question">{text}</p>
      <form method="dialog" class="row">
        <button type="submit" value="no">
          {no}
        </button>
        <button type="submit" value="yes" class="danger">
          {yes}
        </button>
      </form>
    </dialog>
  );
}
