// Looks up the same keys in a sorted table, by binary search or by a scan.
//
// The table is 64 pages. A search reads a few of them, and its first probes
// are the same every time, so those pages stay resident. A scan reads half the
// table on average, and pushes out its first pages before the next scan starts.
#include <string.h>
#include <sys/mman.h>

enum { RECORDS = 512, LOOKUPS = 100 };

// volatile keeps the compiler from dropping the reads.
typedef volatile struct {
  int key;
  char payload[508];
} Record;

static int search(Record *table, int key) {
  int low = 0, high = RECORDS - 1;
  while (low < high) {
    int middle = (low + high) / 2;
    if (table[middle].key < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

static int scan(Record *table, int key) {
  int index = 0;
  while (table[index].key < key) index++;
  return index;
}

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  size_t size = RECORDS * sizeof(Record);
  void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) return 1;
  Record *table = memory;
  for (int index = 0; index < RECORDS; index++) table[index].key = index;

  int binary = strcmp(argv[1], "search") == 0;
  unsigned random = 1;
  for (int lookup = 0; lookup < LOOKUPS; lookup++) {
    random = random * 1664525 + 1013904223;
    int key = (random >> 16) % RECORDS;
    if ((binary ? search(table, key) : scan(table, key)) != key) return 1;
  }
  return munmap(memory, size);
}
