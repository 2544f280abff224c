import {
  type Collection,
  type Document,
  MongoBulkWriteError,
  type OptionalUnlessRequiredId,
} from 'mongodb';

export const DUPLICATE_KEY = 11000;

/** Inserts the documents whose `_id` is free, leaves the others alone, and counts the new ones. */
export async function insertNew<Stored extends Document>(
  collection: Collection<Stored>,
  documents: ReadonlyArray<OptionalUnlessRequiredId<Stored>>,
): Promise<number> {
  if (documents.length === 0) return 0;
  try {
    return (await collection.insertMany(documents, { ordered: false })).insertedCount;
  } catch (error) {
    // A lost connection comes as this error too, so every document must be accounted for.
    if (!(error instanceof MongoBulkWriteError) || error.result.getWriteConcernError()) throw error;
    const duplicates = error.result.getWriteErrors().filter(({ code }) => code === DUPLICATE_KEY);
    if (error.insertedCount + duplicates.length < documents.length) throw error;
    return error.insertedCount;
  }
}
