/** The standard rotated grid, which GPUs and other software rasterizers share. The Rust core has the same table. */
export const SAMPLE_POSITIONS: readonly (readonly [x: number, y: number])[] = [
  [0.375, 0.125],
  [0.875, 0.375],
  [0.125, 0.625],
  [0.625, 0.875],
];
