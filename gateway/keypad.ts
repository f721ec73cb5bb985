const PAUSE_THAT_ENDS_AN_ENTRY_MS = 1200;
const LONGEST_ENTRY = 32;

/** Gathers key presses into entries, so that the model does not answer each digit of a number. */
export class Keypad {
  private digits = '';
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly onEntry: (digits: string) => void) {}

  press(digit: string): void {
    this.digits += digit;
    clearTimeout(this.timer);
    if (digit === '#' || this.digits.length >= LONGEST_ENTRY) this.flush();
    else this.timer = setTimeout(() => this.flush(), PAUSE_THAT_ENDS_AN_ENTRY_MS);
  }

  flush(): void {
    clearTimeout(this.timer);
    const { digits } = this;
    this.digits = '';
    if (digits) this.onEntry(digits);
  }
}
