import { fit } from "../arrays.ts";

/** A binary heap of frames that gives the one with the highest key. Operations are O(log n). */
export class FrameHeap {
  private size = 0;
  /** In heap order, from index 1: the children of `i` are `2i` and `2i + 1`. */
  private frames: Int32Array = new Int32Array(0);
  private keys: Int32Array = new Int32Array(0);
  /** For each frame, its index in the heap, or 0. */
  private indexOf: Int32Array = new Int32Array(0);

  /** The frame with the highest key. The heap must not be empty. */
  top(): number {
    return this.frames[1];
  }

  /** Adds a frame, or changes its key. */
  set(frame: number, key: number): void {
    if (frame >= this.indexOf.length) this.indexOf = fit(this.indexOf, frame);
    let index = this.indexOf[frame];
    if (index === 0) index = ++this.size;
    if (index >= this.frames.length) {
      this.frames = fit(this.frames, index);
      this.keys = fit(this.keys, index);
    }
    this.settle(index, frame, key);
  }

  /** Moves a gap at `index` up or down to where `key` belongs, and puts the frame in it. */
  private settle(index: number, frame: number, key: number): void {
    const { keys, size } = this;
    while (index > 1 && keys[index >> 1] < key) {
      this.put(index, this.frames[index >> 1], keys[index >> 1]);
      index >>= 1;
    }
    for (let child = index * 2; child <= size; index = child, child *= 2) {
      if (child < size && keys[child + 1] > keys[child]) child++;
      if (keys[child] <= key) break;
      this.put(index, this.frames[child], keys[child]);
    }
    this.put(index, frame, key);
  }

  private put(index: number, frame: number, key: number): void {
    this.frames[index] = frame;
    this.keys[index] = key;
    this.indexOf[frame] = index;
  }
}
