import type { VNode } from 'preact';
import type { Watched } from '../../api/schemas/farm.ts';

/** The fields that a view can have above it, beside the filters. */
export type FieldName =
  'state' | 'at' | 'by' | 'measure' | 'against' | 'target' | 'range' | 'yRange';

/** A tab of an experiment's page. */
export interface View {
  /** The value of the parameter `analysis`. */
  readonly name: string;
  readonly title: string;
  /** Without this, it has no filters either. */
  readonly fields?: () => readonly FieldName[];
  /** A count beside its title that calls for attention. */
  readonly badge?: (experiments: readonly Watched[]) => number;
  /** It gets the status of the page's experiment, and of those that it is compared with. */
  readonly Body: (props: { readonly experiments: readonly Watched[] }) => VNode;
}
