/**
 * A virtual address has 48 bits. With 4 KiB pages they divide like this:
 *
 *      47     39 38     30 29     21 20     12 11         0
 *     +---------+---------+---------+---------+------------+
 *     | level 4 | level 3 | level 2 | level 1 |   offset   |
 *     +---------+---------+---------+---------+------------+
 *      \___________ the page number _________/
 *
 * Each 9-bit index picks one of the 512 entries of a node. A larger page has a longer offset: the
 * indices move left, and the top ones lose bits.
 */

/** The size of a process's address space in bytes. */
export const ADDRESS_SPACE = 2 ** 48;
export const LEVELS = 4;
export const INDEX_BITS = 9;
export const ENTRIES_PER_NODE = 1 << INDEX_BITS;
export const INDEX_MASK = ENTRIES_PER_NODE - 1;
export const MIN_PAGE_SIZE = 4096;
const MAX_PAGE_SIZE = 2 ** 30;

const PAGES_PER_ENTRY = [0, 1, 2 ** 9, 2 ** 18, 2 ** 27];

/** How many pages lie below one entry of a node at `level`. */
export function pagesPerEntry(level: number): number {
  return PAGES_PER_ENTRY[level];
}

/** The entry that leads to `page` in a node at `level`. */
export function indexAt(level: number, page: number): number {
  return Math.floor(page / pagesPerEntry(level)) & INDEX_MASK;
}

/** Joins an address's 32-bit halves. Exact below 2^53, and so for every valid address. */
export function joinHalves(high: number, low: number): number {
  return (high >>> 0) * 2 ** 32 + (low >>> 0);
}

/** Returns `pageSize`, or throws a RangeError if pages cannot have that size. */
export function checkedPageSize(pageSize: number = MIN_PAGE_SIZE): number {
  const inRange = Number.isInteger(pageSize) && pageSize >= MIN_PAGE_SIZE &&
    pageSize <= MAX_PAGE_SIZE;
  if (inRange && (pageSize & (pageSize - 1)) === 0) return pageSize;
  throw new RangeError(
    `expected a page size that is a power of two from 4K to 1G, found ${pageSize}`,
  );
}
