/** Must equal TILE in ../workspace.ts. */
export const TILE: i32 = 256;
export const TILE_BYTES: usize = 1024;
