// Collects text that arrives in millions of small pieces.

const capacity = 4096;

/** Joining strings leaves a node on the heap for every piece, which costs more than printing does. */
export class TextBuffer {
  private readonly units = new Array<number>(capacity).fill(0);
  private used = 0;
  private text = "";

  get length(): number {
    return this.text.length + this.used;
  }

  writeUnit(unit: number): void {
    if (this.used === capacity) this.flush();
    this.units[this.used++] = unit;
  }

  write(piece: string): void {
    const { units, used } = this;
    const { length } = piece;
    if (used + length > capacity) {
      this.flush();
      this.text += piece;
      return;
    }
    for (let index = 0; index < length; index++) units[used + index] = piece.charCodeAt(index);
    this.used = used + length;
  }

  toString(): string {
    this.flush();
    return this.text;
  }

  private flush(): void {
    this.text += Reflect.apply(String.fromCharCode, undefined, this.units).slice(0, this.used);
    this.used = 0;
  }
}
