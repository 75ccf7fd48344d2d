/** The traces that the viewer offers. Each `file` is in traces/. */
export const SAMPLES: readonly {
  name: string;
  label: string;
  file: string;
  policy?: string;
  frames: number;
}[] = [
  { name: "demo", label: "A tour of paging", file: "demo.txt", frames: 16 },
  { name: "textbook", label: "The textbook string", file: "textbook.txt", frames: 3 },
  { name: "belady", label: "Belady's anomaly", file: "belady.txt", policy: "fifo", frames: 3 },
  { name: "rows", label: "A matrix by rows", file: "rows.txt.gz", frames: 16 },
  { name: "columns", label: "A matrix by columns", file: "columns.txt.gz", frames: 16 },
  { name: "search", label: "Binary search", file: "search.txt.gz", frames: 16 },
  { name: "scan", label: "Search by scanning", file: "scan.txt.gz", frames: 16 },
];
