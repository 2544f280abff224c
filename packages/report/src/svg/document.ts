import { parseHTML } from 'linkedom';

/** What Plot makes its elements with. */
export const document: Document = parseHTML('<html></html>').document;
