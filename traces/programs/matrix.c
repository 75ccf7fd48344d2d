// Fills a matrix by rows or by columns: the same writes in a different order.
//
// A row is one page. By rows, each page is finished before the next is
// touched. By columns, every write is to another page, and a page is long
// evicted when the next column comes back to it.
#include <string.h>
#include <sys/mman.h>

enum { ROWS = 48, COLUMNS = 512 };

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  size_t size = sizeof(double[ROWS][COLUMNS]);
  void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) return 1;
  // volatile keeps the compiler from reordering or dropping the writes.
  volatile double (*matrix)[COLUMNS] = memory;

  if (strcmp(argv[1], "rows") == 0) {
    for (int row = 0; row < ROWS; row++)
      for (int column = 0; column < COLUMNS; column++)
        matrix[row][column] = row + column;
  } else {
    for (int column = 0; column < COLUMNS; column++)
      for (int row = 0; row < ROWS; row++)
        matrix[row][column] = row + column;
  }
  return munmap(memory, size);
}
