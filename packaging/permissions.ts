/** All that an installed pagewalk may do: read traces, write what it is asked to, record, and serve. */
export const PERMISSIONS: readonly string[] = [
  "--allow-read",
  "--allow-write",
  "--allow-run=valgrind",
  "--allow-net=127.0.0.1",
];
