const GSM_SINGLE = /^[\n\r -Z_a-z¡£¤¥§¿ÄÅÆÉÑÖØÜßàäåæÇèéìñòöøùüΓΔΘΛΞΠΣΦΨΩ]$/;
const GSM_DOUBLE = /^[\^{}\\[\]~€|\f]$/;

export function countSegments(body: string): number {
  const characters = Array.from(body);
  const gsm = characters.every((one) => GSM_SINGLE.test(one) || GSM_DOUBLE.test(one));
  const sizes = characters.map((one) => (gsm && GSM_DOUBLE.test(one) ? 2 : one.length));
  const [alone, whenSplit] = gsm ? [160, 153] : [70, 67];
  if (sizes.reduce((sum, size) => sum + size, 0) <= alone) return 1;

  let segments = 1;
  let used = 0;
  for (const size of sizes) {
    if (used + size > whenSplit) {
      segments++;
      used = 0;
    }
    used += size;
  }
  return segments;
}
