/** The file of every case: three whole chunks and a part of one. */
export const SIZE = 3_500_000;
export const CHUNK_SIZE = 1_000_000;
export const HALF_WAY = 1_700_000;
export const LAST_CHUNK = 3_000_000;
