import { Fifo } from "./fifo.ts";
import type { PolicyView } from "./policy.ts";

/** Least recently used: FIFO, except that every hit sends its page to the back. */
export class Lru extends Fifo {
  hit(frame: number): void {
    this.queue.moveToBack(frame);
  }

  override reason(): string {
    return "it was the page used longest ago";
  }

  override view(): PolicyView {
    const caption = "Every access moves its page to the back, and the front one is evicted.";
    return { caption, queues: [{ label: "Least recent first", frames: this.queue }] };
  }
}
