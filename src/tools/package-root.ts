/** The folder of package.json: two up from this file in the sources, and from every file of dist/cjs. */
export const PACKAGE_ROOT: URL = new URL('../../', import.meta.url);

/** The folder that holds all of our own code, whose stack frames users do not want to see. */
export const CODE_ROOT: URL = new URL('../', import.meta.url);
