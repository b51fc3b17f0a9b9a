// Collects text that arrives in millions of small pieces.

const capacity = 1024;
const zero = 48;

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

  /** One that is not negative. */
  writeNumber(value: number): void {
    if ((value | 0) !== value) {
      this.write(`${value}`);
      return;
    }
    let width = 1;
    for (let rest = value | 0; rest >= 10; rest = (rest / 10) | 0) width++;
    if (this.used + width > capacity) this.flush();
    for (let rest = value | 0, end = width; end > 0; rest = (rest / 10) | 0)
      this.units[this.used + --end] = zero + (rest % 10);
    this.used += width;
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
