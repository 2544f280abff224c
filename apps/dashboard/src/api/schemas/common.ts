// The schemas type the routes and the pages. A test checks real answers against them.

import type { Static, TArray, TNull, TOptional, TSchema, TString } from '@sinclair/typebox';
import { type TUnion, type TUnsafe, Type } from '@sinclair/typebox';

export const { Array: list, Object: object, Optional: optional } = Type;
export const [text, count, number, flag] = [
  Type.String(),
  Type.Integer(),
  Type.Number(),
  Type.Boolean(),
];

type Frozen<T> = T extends object ? { readonly [Key in keyof T]: Frozen<T[Key]> } : T;

/** The values that fit a schema. */
export type Data<Schema extends TSchema> = Frozen<Static<Schema>>;

export function choices<const T extends string>(
  values: readonly T[],
  description?: string,
): TUnsafe<T> {
  return Type.Unsafe<T>({ type: 'string', enum: values, description });
}

export function orNull<Schema extends TSchema>(schema: Schema): TUnion<[Schema, TNull]> {
  return Type.Union([schema, Type.Null()]);
}

export function byKey<Schema extends TSchema>(
  values: Schema,
): TUnsafe<Record<string, Static<Schema>>> {
  return Type.Unsafe({ type: 'object', additionalProperties: values });
}

export const pair = Type.Unsafe<[number, number]>(list(number, { minItems: 2, maxItems: 2 }));

export const about = (description: string): TOptional<TString> =>
  optional(Type.String({ description }));
export const repeatable = (description: string): TOptional<TArray<TString>> =>
  optional(list(text, { description }));
