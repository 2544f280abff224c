import { hidePassword, InputError, messageOf } from '@octs/core';
import { type Db, MongoClient } from 'mongodb';
import { guarded, unreachable } from './errors.ts';

/** The URI may set others, as for a distant server. */
const TIMEOUTS = {
  serverSelectionTimeoutMS: 3000,
  connectTimeoutMS: 3000,
  socketTimeoutMS: 60_000,
};
/** Our deadline is this much later than the driver's time-out, whose error gives the reason. */
const GRACE_MS = 600;
const URI =
  /^mongodb(?:\+srv)?:\/\/(?:[^@/?]*@)?[^@/?]+(?:\/(?<database>[^@/?]*))?(?<query>\?.*)?$/;
const FORM = 'mongodb://user:password@host:27017/octs';
/**
 * A server that belongs to no replica set would answer a write for a majority before its journal
 * has it: it leaves that wait to replication (`waitForWriteConcern` in MongoDB's source).
 */
const STANDALONE_WRITES = { w: 1, journal: true };

/**
 * Connects and authenticates. Whatever the URI says, a write counts once a majority has journalled
 * it, and reads see only such writes: a record that an election may undo must not count as stored.
 */
export async function connect(uri: string, connections?: number): Promise<Db> {
  const client = createClient(uri, connections);
  const location = hidePassword(uri);
  let timer: NodeJS.Timeout | undefined;
  // Name look-ups and the login are outside the driver's time-outs.
  const deadline = new Promise<never>((_, reject) => {
    const limit = (client.options.serverSelectionTimeoutMS || TIMEOUTS.socketTimeoutMS) + GRACE_MS;
    timer = setTimeout(() => reject(unreachable(location, 'no answer')), limit);
  });
  const probe = guarded(location, async () => {
    await client.connect();
    const database = client.db();
    await database.collection('experiments').findOne({}, { projection: { _id: 1 } });
    const { setName, msg } = await database.command({ hello: 1 });
    const isStandalone = !setName && msg !== 'isdbgrid';
    return isStandalone ? client.db(undefined, { writeConcern: STANDALONE_WRITES }) : database;
  });
  try {
    return await Promise.race([probe, deadline]);
  } catch (error) {
    client.close().catch(() => {});
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

/** Checks the URI, and contacts nothing. */
export function createClient(uri: string, connections?: number): MongoClient {
  const parts = URI.exec(uri)?.groups;
  if (!parts) throw malformed();
  const { database, query = '' } = parts;
  // An @ this late may end a password, and the driver's messages would quote pieces of it.
  const quotable = !query.includes('@');
  if (!database) {
    if (!quotable) throw malformed();
    throw new InputError(
      `OCTS_MONGODB_URI names no database: ${hidePassword(uri)}. Add one, as in ${FORM}.`,
    );
  }
  const timeouts = Object.entries(TIMEOUTS).filter(
    ([name]) => !query.toLowerCase().includes(name.toLowerCase()),
  );
  try {
    const client = new MongoClient(withoutConcerns(uri, query), {
      ...Object.fromEntries(timeouts),
      ...(connections && !/poolsize=/i.test(query) && { maxPoolSize: connections }),
      writeConcern: { w: 'majority', journal: true },
      readConcern: { level: 'majority' },
      readPreference: 'primary',
      ignoreUndefined: true,
    });
    if (/[\\. "$]/.test(client.db().databaseName)) throw new Error('not a name for a database');
    return client;
  } catch (error) {
    throw malformed(quotable ? ` (${hidePassword(messageOf(error))})` : '');
  }
}

/** The driver would let these options of the URI override the store's. */
function withoutConcerns(uri: string, query: string): string {
  const kept = query
    .split(/^\?|&/)
    .filter((option) => option && !/^(w|j|journal|fsync|readConcernLevel)=/i.test(option));
  return uri.slice(0, uri.length - query.length) + (kept.length > 0 ? `?${kept.join('&')}` : '');
}

/** It does not show the URI, for there is no telling where the password is in a malformed one. */
function malformed(reason = ''): InputError {
  return new InputError(
    `OCTS_MONGODB_URI is not a MongoDB address${reason}. Write it as ${FORM}, with any @ : / ? # % in the password percent-encoded.`,
  );
}
