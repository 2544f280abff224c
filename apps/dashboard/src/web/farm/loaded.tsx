import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { hrefWith } from '../address.ts';
import { isStoreAway } from '../live/farm-state.ts';
import type { RequestError } from '../live/request.ts';
import type { Answer } from '../live/use-answer.ts';
import { faultyField } from './field.tsx';

interface Props<Data> {
  readonly answer: Answer<Data>;
  /** What is being done meanwhile. */
  readonly waiting?: string;
  /** Another part of the page shows the same errors. */
  readonly isQuiet?: boolean;
  readonly children: (data: Data) => ComponentChildren;
}

/** An answer, or why there is none. While the next one loads, the last is dimmed. */
export function Loaded<Data>({
  answer,
  waiting = 'Loading…',
  isQuiet,
  children,
}: Props<Data>): VNode | null {
  const { data, error, isLoading } = answer;
  if (error) return isQuiet ? null : <Refusal error={error} />;
  if (isLoading && isStoreAway.value)
    return <p class="small">This shows once the outage is over.</p>;
  if (data === undefined)
    return (
      <p class="small" aria-busy="true">
        {waiting}
      </p>
    );
  return <div aria-busy={isLoading}>{children(data)}</div>;
}

function Refusal({ error: { message, option } }: { readonly error: RequestError }): VNode {
  useEffect(() => {
    faultyField.value = option;
    return () => {
      faultyField.value = undefined;
    };
  }, [option]);
  return (
    <p class="error" role="alert">
      {message} {option && <a href={hrefWith({ [option]: undefined })}>Clear it</a>}
    </p>
  );
}
