/** A turn that we commit ourselves can get another id than the one announced when it began. */
export class CallerItems {
  private uncommittedId: string | null = null;
  private renamed: { itemId: string; turnId: string } | null = null;

  speechStarted(itemId: string): void {
    this.uncommittedId = itemId;
  }

  committed(itemId: string): void {
    if (this.uncommittedId) this.renamed = { itemId, turnId: this.uncommittedId };
    this.uncommittedId = null;
  }

  turnOf(itemId: string): string {
    return this.renamed?.itemId === itemId ? this.renamed.turnId : itemId;
  }
}
