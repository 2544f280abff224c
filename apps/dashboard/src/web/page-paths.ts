/** The server gives the same document for each, and the script shows the page. */
export const PAGE_PATHS = ['/', '/experiment', '/cell', '/run', '/workers'] as const;
