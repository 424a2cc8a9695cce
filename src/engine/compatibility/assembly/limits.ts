/** The same for both targets, but that a fragment program has no address register. */
export const ASSEMBLY_LIMITS = {
  INSTRUCTIONS: 4096,
  TEMPORARIES: 256,
  PARAMETERS: 768,
  ATTRIBS: 16,
  ADDRESS_REGISTERS: 1,
  ENV_PARAMETERS: 256,
  LOCAL_PARAMETERS: 256,
  MATRICES: 8,
  MATRIX_STACK_DEPTH: 4,
  BYTES: 1 << 20,
} as const;
