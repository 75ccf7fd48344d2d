/** The larger of two keys, without a branch: a processor cannot predict which it is. */
function larger(a: number, b: number): number {
  return a - (a - b & (a - b) >> 31) | 0;
}

/**
 * Finds the frame with the highest key in O(log n). The keys, from 0 to 2^31 - 1, are the leaves of
 * a binary tree in which every other node holds the larger of its children, `2i` and `2i + 1`.
 */
export class Tournament {
  private readonly nodes: Int32Array;

  constructor(private readonly frameCount: number) {
    this.nodes = new Int32Array(2 * frameCount);
  }

  set(frame: number, key: number): void {
    const { nodes } = this;
    let node = this.frameCount + frame;
    for (nodes[node] = key; node > 1; node >>= 1) {
      nodes[node >> 1] = key = larger(key, nodes[node ^ 1]);
    }
  }

  winner(): number {
    const { nodes } = this;
    let node = 1;
    while (node < this.frameCount) node = 2 * node + ((nodes[2 * node] - nodes[1]) >>> 31);
    return node - this.frameCount;
  }
}
