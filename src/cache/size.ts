const OBJECT_BYTES = 56;
const SLOT_BYTES = 16;
const STRING_BYTES = 24;
const BUFFER_BYTES = 200;
/** A buffer's bytes are outside the heap, and so take less resident memory than as many bytes in it. */
const BUFFER_WEIGHT = 0.8;

/** Estimates the size of plain data in V8's heap. It prefers to overestimate. */
export function sizeOf(value: unknown): number {
  if (typeof value === 'string') {
    // One character beyond Latin-1 makes the whole string two bytes a character.
    return STRING_BYTES + value.length * (Buffer.byteLength(value) === value.length ? 1 : 2);
  }
  if (value === null || typeof value !== 'object') return 0;
  if (value instanceof Uint8Array) return BUFFER_BYTES + value.byteLength * BUFFER_WEIGHT;
  let size = OBJECT_BYTES;
  for (const member of Object.values(value)) size += SLOT_BYTES + sizeOf(member);
  return size;
}
