import type { Frames } from "../paging/frames.ts";
import { Fifo } from "./fifo.ts";
import type { PolicyView } from "./policy.ts";
import { afterSparing } from "./reasons.ts";

/** FIFO, except that a page with its accessed bit set loses the bit and goes to the back. */
export class SecondChance extends Fifo {
  private spared = 0;

  constructor(private readonly frames: Frames) {
    super();
  }

  override victim(): number {
    for (this.spared = 0;; this.spared++) {
      const frame = this.queue.shift();
      if (!this.frames.isAccessed(frame)) return frame;
      this.frames.clearAccessed(frame);
      this.queue.push(frame);
    }
  }

  override reason(): string {
    return `it was first in the queue with its accessed bit clear${afterSparing(this.spared)}`;
  }

  override view(): PolicyView {
    const caption = "The front page is evicted, unless its accessed bit sends it to the back.";
    return { caption, queues: [{ label: "Front first", frames: this.queue }] };
  }
}
