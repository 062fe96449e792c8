const script = new URL(import.meta.url).pathname;

/** What a proxy has put before Keyloft's own paths, such as `/keyloft`. This script's address shows it. */
export const PREFIX = script.slice(0, script.lastIndexOf('/console/'));
