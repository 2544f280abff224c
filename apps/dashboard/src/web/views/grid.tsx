import type { VNode } from 'preact';
import { params } from '../address.ts';
import { Loaded } from '../farm/loaded.tsx';
import { useAnswer } from '../live/use-answer.ts';
import type { View } from './view.ts';

export const grid: View = {
  name: 'grid',
  title: 'Grid',
  Body: () => (
    <>
      {params('name').map((name) => (
        <Grid key={name} name={name} />
      ))}
    </>
  ),
};

function Grid({ name }: { readonly name: string }): VNode {
  return (
    <Loaded answer={useAnswer('GET /api/experiment', { name })}>
      {({ grid: text }) =>
        text ? <pre>{text}</pre> : <p>The runs of {name} were imported, and have no grid.</p>
      }
    </Loaded>
  );
}
