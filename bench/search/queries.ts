/** In no sentence of the corpus, so that every block is read to its end. */
export const ABSENT_KEYWORDS = ['xylophonist', 'the purple submarine', 'there was a teleporter'];
/** From words in nearly every block to phrases in a few. */
export const PRESENT_KEYWORDS = ['the', 'government', 'united states', 'tariff', 'of the people'];

/** Short, as people type them. Their neighbours are further off than a whole sentence's. */
export const TOPICS = [
  'the cost of health insurance',
  'who pays for the schools?',
  'ships lost at sea',
  'a quarrel between neighbours',
  'taxes are too high',
  'losing your job',
  'how is the harvest this year?',
  'clean water',
  'he was very angry',
  'building railways',
  'cooking dinner',
  'a peace agreement',
  'borrowing money from a bank',
  'feeling ill',
  'delivering the mail',
  'caring for old soldiers',
  'bad weather',
  'playing music',
  'crime in cities',
  'buying a house',
];
