// Messages are written for the core profile. The others leave out what would mislead their programs.

export const withoutCoreAdvice = (text: string): string =>
  text
    .replace(': it was removed from the core profile', '')
    .replace('was removed from the core profile', 'is not a primitive mode here')
    .replace('an internal format of the core profile', 'an internal format')
    .replace('the core profile reads this data only from buffers', 'here this data must come from a buffer');

/** OpenGL ES has no direct state access, which its `create` commands for more than one object came with. */
export const forEmbedded = (text: string): string =>
  withoutCoreAdvice(text).replace(/(, or make it with| or) create[A-Z]\w+s\b/, '');
