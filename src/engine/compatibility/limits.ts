/** The limits that only the compatibility profile has. */
export const OLD_LIMITS = {
  MAX_LIGHTS: 8,
  MAX_TEXTURE_UNITS: 8,
  MAX_TEXTURE_COORDS: 8,
  MAX_MODELVIEW_STACK_DEPTH: 32,
  MAX_PROJECTION_STACK_DEPTH: 32,
  MAX_TEXTURE_STACK_DEPTH: 10,
} as const;

export const listOf = <Item>(length: number, make: (index: number) => Item): Item[] =>
  Array.from({ length }, (_, index) => make(index));
