import { DEFAULT_MODELS } from '../../domain/model-catalogue.js';
import { hintLanguages, hintTerms } from '../audio/heard-text.js';
import type { TranscriptionRequest } from '../transcriber.js';

export interface Hints {
  fields: { prompt?: string; languages?: string[]; keywords?: string[] };
  /** The words that the model could read back. */
  text: string;
}

const LANGUAGE_NAMES = new Intl.DisplayNames('en', { type: 'language' });

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];
const TWO_LETTER_CODES = LETTERS.flatMap((first) => LETTERS.map((second) => first + second));

/** The ISO 639-1 code of a language that is given by its English name, or by that code. */
export function languageCode(language: string): string | undefined {
  const name = language.toLowerCase();
  if (name.length <= 2) return name || undefined;
  const code = TWO_LETTER_CODES.find((each) => LANGUAGE_NAMES.of(each)?.toLowerCase() === name);
  return code && Intl.getCanonicalLocales(code)[0];
}

/** Never sets `language`, which would force one on a caller who speaks another. */
export function hintsFor(model: string, request: TranscriptionRequest): Hints {
  const languages = hintLanguages(request.languages);
  const terms = hintTerms(request.vocabulary);
  if (model === DEFAULT_MODELS.diarization) return { fields: {}, text: '' };
  if (model.startsWith(DEFAULT_MODELS.transcription)) {
    const fields = {
      ...(languages.length > 0 && { languages }),
      ...(terms.length > 0 && { keywords: terms }),
    };
    return { fields, text: terms.join(', ') };
  }
  const names = languages.map((code) => LANGUAGE_NAMES.of(code));
  const prompt = [
    names.length > 0 ? `A phone call, probably in ${names.join(' or ')}.` : '',
    terms.length > 0 ? `Words that may come up: ${terms.join(', ')}.` : '',
  ]
    .join(' ')
    .trim();
  return { fields: prompt ? { prompt } : {}, text: prompt };
}
